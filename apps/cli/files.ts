import { InputError } from "@submax/core";
import { checkMemory, messageOf } from "@submax/core/internal";
import { LIMITS } from "@submax/formats";
import { Buffer } from "node:buffer";
import { createReadStream } from "node:fs";
import { open, stat } from "node:fs/promises";
import process from "node:process";

/** A stream's size is not known beforehand, and it is held twice while its parts are joined. */
const MAX_STREAM = 1e9;
const MOST_AT_ONCE = 2 ** 26;

async function readStream(stream: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const part of stream) {
    if ((size += part.length) > MAX_STREAM) throw new Error(`a stream is limited to ${MAX_STREAM} bytes; use a file`);
    parts.push(part);
  }
  return Buffer.concat(parts);
}

/** Fills `bytes` from a file, starting at its byte `from`. */
export async function readInto(bytes: Uint8Array, path: string, from: number = 0): Promise<Uint8Array> {
  const file = await open(path);
  try {
    for (let at = 0; at < bytes.length;) {
      const { bytesRead } = await file.read(bytes, at, Math.min(bytes.length - at, MOST_AT_ONCE), from + at);
      if (!bytesRead) throw new Error("it shrank while it was read");
      at += bytesRead;
    }
  } finally {
    await file.close();
  }
  return bytes;
}

/** The bytes of a file, or of standard input for "-". */
export async function readBytes(path: string, name: string, maxMemory: number): Promise<Uint8Array> {
  try {
    if (path === "-") return await readStream(process.stdin);
    const stats = await stat(path);
    if (stats.isDirectory()) throw new Error("it is a folder");
    if (!stats.isFile()) return await readStream(createReadStream(path));
    if (stats.size > LIMITS.bytes) throw new Error(`its ${stats.size} bytes are over the limit of ${LIMITS.bytes}`);
    checkMemory("it", 2 * stats.size, maxMemory, "use fewer rows or columns, or float32 in .npy");
    return await readInto(new Uint8Array(stats.size), path);
  } catch (error) {
    const missing = (error as { code?: string }).code === "ENOENT";
    throw new InputError(`Cannot read ${name}: ${missing ? `there is no file ${path}` : messageOf(error)}`);
  }
}
