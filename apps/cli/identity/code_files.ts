// Looks at files that may be a command's code. One that cannot be read counts as absent.
import { Buffer } from "node:buffer";
import { closeSync, openSync, readdirSync, readSync, statSync } from "node:fs";
import { join } from "node:path";

/** How scripts, and ELF, Windows, Mach-O, Java and WebAssembly binaries begin, in hexadecimal. */
const MAGIC = /^(2321|7f454c46|4d5a(90|78|50)00|c[ef]faedfe|cafebabe|0061736d)/;
const MAGIC_BYTES = 4;
/** A package is read this many folders deep. */
const DEEPEST = 8;

export function kindOf(path: string): "file" | "folder" | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() ? "file" : stats.isDirectory() ? "folder" : undefined;
  } catch {
    return undefined;
  }
}

/** The first bytes of a regular file. */
export function headOf(path: string, length: number): Buffer {
  const head = Buffer.alloc(length);
  let file: number | undefined;
  try {
    if (kindOf(path) === "file") file = openSync(path, "r");
    return head.subarray(0, file === undefined ? 0 : readSync(file, head, 0, length, 0));
  } catch {
    return head.subarray(0, 0);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** Judged by content, since some file systems mark every file as executable. */
export function isProgram(path: string): boolean {
  return MAGIC.test(headOf(path, MAGIC_BYTES).toString("hex"));
}

/** The files under a folder whose names match, in a fixed order. */
export function filesUnder(folder: string, names: RegExp, depth: number = DEEPEST): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.name.startsWith(".")) return [];
      if (entry.isDirectory()) return depth ? filesUnder(path, names, depth - 1) : [];
      return names.test(entry.name) && kindOf(path) === "file" ? [path] : [];
    }).sort();
  } catch {
    return [];
  }
}
