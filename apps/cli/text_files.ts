// Tells documents from the shards of a table, both of which may be called .txt.
import { closeSync, openSync, readSync, statSync } from "node:fs";
import { dirname, relative, sep } from "node:path";
import { DOCUMENT, filesIn } from "./shards/data_files.ts";

const TABLE = /([\\/][^.\\/]*|\.(csv|tsv|parquet|pq|arrow|feather|npy|npz|jsonl?|ndjson|xlsx|gz|svm|mtx|dat|data))$/i;
/** So many files, and so many bytes of each, show what they are. */
const LOOKED_AT = { files: 9, bytes: 2 ** 16 };
const NUMBER = /^[-+]?[\d.]+(e[-+]?\d+)?$/i;
const LEAST_LINES = 3;

function firstLines(path: string): string[] {
  const bytes = new Uint8Array(LOOKED_AT.bytes);
  const file = openSync(path, "r");
  try {
    const size = readSync(file, bytes);
    // UTF-16 has a zero beside each digit.
    const lines = new TextDecoder().decode(bytes.subarray(0, size).filter(Boolean)).split(/[\r\n]+/);
    return lines.slice(0, size === bytes.length && lines.length > 1 ? -1 : undefined).filter((line) => line.trim());
  } finally {
    closeSync(file);
  }
}

/** Mostly numbers, or cut into as many cells on every line. */
function isTable(lines: readonly string[]): boolean {
  const cells = lines.slice(lines.length > 1 ? 1 : 0).join(" ").split(/[\s,;|:"[\]]+/).filter(Boolean);
  if (2 * cells.filter((cell) => NUMBER.test(cell)).length >= cells.length) return true;
  return lines.length >= LEAST_LINES && [/\t/g, /[,;|](?! )/g].some((delimiter) => {
    const counts = new Set(lines.map((line) => line.replace(/"[^"]*"/g, "x").match(delimiter)?.length ?? 0));
    return counts.size === 1 && !counts.has(0);
  });
}

/** The documents among these files, if they are more than the tables. */
export function documentsAmong(paths: readonly string[]): string[] | undefined {
  const named = paths.filter((path) => DOCUMENT.test(path) && statSync(path, { throwIfNoEntry: false })?.isFile());
  if (named.length <= paths.filter((path) => TABLE.test(path)).length) return undefined;
  const step = Math.ceil(named.length / LOOKED_AT.files);
  const some = named.filter((_, k) => k % step === 0).map(firstLines).filter((lines) => lines.length);
  return 2 * some.filter(isTable).length > some.length ? undefined : named;
}

export function namesWithin(folder: string, paths: readonly string[]): string[] {
  return paths.map((path) => relative(folder, path).replaceAll(sep, "/"));
}

/** The names of the documents in a folder, and of its other files. Nothing for a file, or a folder of tables. */
export function folderOfTexts(folder: string): { texts: string[]; others: string[] } | undefined {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return undefined;
  const all = filesIn(folder);
  const texts = documentsAmong(all);
  const taken = new Set(texts);
  const others = all.filter((path) => !taken.has(path));
  return texts && { texts: namesWithin(folder, texts), others: namesWithin(folder, others) };
}

/** Files as the folder that holds them all, and their names in it. */
export function inOneFolder(paths: readonly string[]): { path: string; files: string[] } {
  let folder = dirname(paths[0]);
  const holds = (path: string): boolean => !relative(folder, path).startsWith(`..${sep}`);
  while (!paths.every(holds) && folder !== dirname(folder)) folder = dirname(folder);
  return { path: folder, files: namesWithin(folder, paths) };
}
