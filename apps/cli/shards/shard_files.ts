// Cuts files into shards, and reads those.
import { InputError } from "@submax/core";
import { checkMemory, range } from "@submax/core/internal";
import { cutTable, type FileContent, LIMITS, type OpenFile, type TableOptions, unpackedSize } from "@submax/formats";
import type { Shard } from "@submax/problems/internal";
import { createHash } from "node:crypto";
import { statSync } from "node:fs";
import { basename, dirname, relative, sep } from "node:path";
import { readBytes, readInto } from "../files.ts";
import { warn } from "../terminal.ts";
import { partAt } from "./file_parts.ts";

/** A file is known by its size and by so many bytes at each end, since hashing all would be another pass. */
const HASHED_BYTES = 2 ** 16;

function opened(path: string): OpenFile {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) throw new InputError(`Cannot read ${basename(path)}: there is no file ${path}`);
  if (!stats.isFile()) throw new InputError(`Shards are read several times, so ${path} must be a plain file`);
  return { size: stats.size, read: (from, to) => readInto(new Uint8Array(to - from), path, from) };
}

/** Names the data, wherever a machine keeps it. A run and a worker meet only if they agree on it. */
export async function dataId(paths: readonly string[]): Promise<string> {
  const hash = createHash("sha256");
  for (const { size, read } of paths.map(opened)) {
    const length = Math.min(size, HASHED_BYTES);
    hash.update(`${size}\n`).update(await read(0, length)).update(await read(size - length, size));
  }
  return `shards-1-${hash.digest("hex").slice(0, 16)}`;
}

/** The shortest names that tell the files apart: their paths from the folder that holds them all. */
function namesOf(paths: readonly string[]): string[] {
  let folder = dirname(paths[0]);
  const isOutside = (path: string): boolean => relative(folder, path).startsWith("..");
  while (paths.some(isOutside) && folder !== dirname(folder)) folder = dirname(folder);
  return paths.map((path) => relative(folder, path));
}

/** Each file that is not empty, in `count` parts. */
export async function shardsOf(paths: readonly string[], count: number, options: TableOptions): Promise<Shard[]> {
  const shards: Shard[][] = [];
  for (const [file, name] of namesOf(paths).entries()) {
    const source = opened(paths[file]);
    if (!source.size) continue;
    if (count === 1) {
      shards.push([{ name, file }]);
      continue;
    }
    const pieces = await cutTable(source, count, { ...options, name });
    if (!pieces) {
      warn(`${name} cannot be read in parts, so each shard reads all of it. Several files would save memory`);
    }
    shards.push(
      pieces?.map((piece, place) => (
        {
          name: piece.before ? `${name} without its first ${piece.before} rows` : name,
          file,
          piece,
          continues: place < pieces.length - 1,
        }
      )) ?? range(count).map((place) => ({ name, file, slice: { place, count } })),
    );
  }
  return shards.flat();
}

export async function readShardBytes(paths: readonly string[], shard: Shard, maxMemory: number): Promise<FileContent> {
  const { name, file, piece } = shard;
  if (!Number.isInteger(file) || !paths[file]) throw new InputError(`${name} is not among the files here`);
  if (!piece) {
    const part = partAt(paths[file], name.replaceAll(sep, "/"));
    if (!part) return await readBytes(paths[file], name, maxMemory);
    checkMemory(name, 2 * await unpackedSize([part]), maxMemory, "write smaller files");
    return [part];
  }
  const { head, from, to } = piece;
  const size = head.length + to - from;
  if (size > LIMITS.bytes) throw new InputError(`A shard of ${size} bytes is too large to read; raise --shards`);
  checkMemory("A shard", 2 * size, maxMemory, "raise --shards");
  const bytes = new Uint8Array(size);
  bytes.set(head);
  await readInto(bytes.subarray(head.length), paths[file], from);
  return bytes;
}
