import { realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import process from "node:process";

/** What tells one file from another. A file that does not exist yet has only a path. */
export interface FileMarks {
  readonly realPath: string;
  readonly stats?: Readonly<Record<"dev" | "ino" | "size" | "mtimeMs" | "birthtimeMs", bigint>>;
}

function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return dirname(path) === path ? path : join(realPathOf(dirname(path)), basename(path));
  }
}

export function marksOf(path: string): FileMarks {
  return { realPath: realPathOf(resolve(path)), stats: statSync(path, { bigint: true, throwIfNoEntry: false }) };
}

/** Whether two paths lead to one file, even through a link. */
export function isSameFile(one: FileMarks, other: FileMarks, platform: string = process.platform): boolean {
  const spelling = ({ realPath }: FileMarks): string => platform === "win32" ? realPath.toLowerCase() : realPath;
  if (spelling(one) === spelling(other)) return true;
  const [a, b] = [one.stats, other.stats];
  // Some file systems and runtimes give every file the inode 0.
  if (!a?.ino || !b || a.ino !== b.ino || a.dev !== b.dev) return false;
  // A larger one may have been rounded on its way here, or cut from the 128 bits that ReFS has.
  if (Number.isSafeInteger(Number(a.ino)) && a.ino > 0n) return true;
  return a.size === b.size && a.mtimeMs === b.mtimeMs && a.birthtimeMs === b.birthtimeMs;
}
