import type { PartSpec } from "@submax/problems";
import { Buffer } from "node:buffer";
import { createHash, type Hash } from "node:crypto";
import { closeSync, openSync, readSync, statSync } from "node:fs";
import { warn } from "../terminal.ts";
import { headOf } from "./code_files.ts";
import { commandCode } from "./command_code.ts";

const CHUNK_BYTES = 2 ** 20;
const DIGEST_LENGTH = 24;

/** Text is hashed without carriage returns, so that a checkout on Windows is the same code. */
function addContent(hash: Hash, path: string): void {
  const chunk = Buffer.alloc(CHUNK_BYTES);
  const file = openSync(path, "r");
  try {
    let binary = false;
    for (let size = readSync(file, chunk); size > 0; size = readSync(file, chunk)) {
      const bytes = chunk.subarray(0, size);
      binary ||= bytes.includes(0);
      hash.update(binary ? bytes : Buffer.from(bytes.toString("latin1").replaceAll("\r", ""), "latin1"));
    }
  } finally {
    closeSync(file);
  }
}

function digestOf(paths: readonly string[]): string | undefined {
  const hash = createHash("sha256");
  try {
    for (const path of paths) addContent(hash.update("\0"), path);
  } catch {
    // A program may be run without leave to read it.
    return undefined;
  }
  return hash.digest("hex").slice(0, DIGEST_LENGTH);
}

/** A journal without digests is trusted. A newer file may have been rebuilt or only touched, which the user knows. */
function warnIfNewer(code: ReadonlyMap<string, string[]>, journal: string): void {
  const [header, firstEntry] = headOf(journal, CHUNK_BYTES).toString().split("\n", 2);
  if (!firstEntry || !header.includes('"submax-journal"') || header.includes('"code":')) return;
  const written = statSync(journal).mtimeMs;
  for (const [name, paths] of code) {
    if (paths.every((path) => statSync(path).mtimeMs <= written)) continue;
    warn(`${name} is newer than the journal ${journal}. If its values have changed, name another journal`);
  }
}

/** Digests of a command's code, for a journal to tell when it is rebuilt. An `id` leaves that to the user. */
export function codeDigests(spec: PartSpec, folder: string, journal: string): Record<string, string> | undefined {
  if (spec.type === "worst-case") {
    const parts = spec.parts as { objective: PartSpec }[];
    return Object.assign({}, ...parts.map(({ objective }) => codeDigests(objective, folder, journal)));
  }
  if (spec.type !== "command" || spec.id) return undefined;
  const code = commandCode(spec.argv as string[], folder);
  warnIfNewer(code, journal);
  const digests = [...code].map(([name, paths]) => [name, digestOf(paths)]);
  return Object.fromEntries(digests.filter(([, digest]) => digest));
}
