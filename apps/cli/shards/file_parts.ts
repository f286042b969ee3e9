// Files as parts that the readers take only as much of as they need.
import { InputError } from "@submax/core";
import { messageOf } from "@submax/core/internal";
import type { FilePart } from "@submax/formats";
import { closeSync, openSync, readSync, statSync } from "node:fs";

const MOST_AT_ONCE = 2 ** 26;

function readRange(path: string, from: number, to: number): Uint8Array {
  const bytes = new Uint8Array(to - from);
  const file = openSync(path, "r");
  try {
    for (let at = 0; at < bytes.length;) {
      const count = readSync(file, bytes, at, Math.min(bytes.length - at, MOST_AT_ONCE), from + at);
      if (!count) throw new Error("it shrank while it was read");
      at += count;
    }
  } finally {
    closeSync(file);
  }
  return bytes;
}

/** Nothing unless the path is a plain file. */
export function partAt(path: string, name: string): FilePart | undefined {
  const attempt = <T>(step: () => T): T => {
    try {
      return step();
    } catch (error) {
      throw new InputError(`Cannot read ${name}: ${messageOf(error)}`);
    }
  };
  const stats = attempt(() => statSync(path, { throwIfNoEntry: false }));
  if (!stats?.isFile()) return undefined;
  return { name, size: stats.size, read: (from, to) => attempt(() => readRange(path, from, to)) };
}

/** Whether the file may be Parquet, of which the readers need only some columns. */
export function isReadInPlace({ size, read }: FilePart): boolean {
  return String.fromCharCode(...read(0, Math.min(size, 4))) === "PAR1";
}
