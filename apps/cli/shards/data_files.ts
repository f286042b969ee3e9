// The files that some arguments stand for: themselves, those in a folder, or those that fit a pattern.
import { InputError } from "@submax/core";
import { messageOf } from "@submax/core/internal";
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { userPath } from "../flags.ts";

/** Hidden files, and what jobs leave beside their shards, such as `_SUCCESS`. */
const NO_DATA = /^[._]/;
/** What Spark and Hugging Face write beside the shards, also where a shell's * has named it. */
const SIDECAR = new RegExp(
  "^(_SUCCESS|_(common_)?metadata|_(started|committed)_.*|.*\\.crc|" +
    "(dataset_infos?|dataset_dict|state)\\.json|cache-[\\da-f]+(_\\d+_of_\\d+)?\\.arrow)$",
);
const NOTICE = /^(readme|licen[cs]e)(\.(md|txt|rst))?$/i;
export const DOCUMENT = /\.(txt|md|markdown|rst)$/i;
const WILDCARD = /[*?]/;
/** More digits than any number in a file's name has. */
const DIGITS = 40;

function isFolder(path: string): boolean {
  return !!statSync(path, { throwIfNoEntry: false })?.isDirectory();
}

/** By name, with part-2 before part-10, and the same on every machine. */
function entriesOf(folder: string): string[] {
  const keyOf = (name: string): string => name.replace(/\d+/g, (digits) => digits.padStart(DIGITS, "0")) + name;
  const names = readdirSync(folder).filter((name) => !NO_DATA.test(name));
  return names.sort((a, b) => keyOf(a) < keyOf(b) ? -1 : 1).map((name) => join(folder, name));
}

function matches(pattern: string): string[] {
  if (existsSync(pattern)) return [pattern];
  if (!WILDCARD.test(pattern)) return [];
  const source = basename(pattern).replace(/[^\w*?]/g, "\\$&").replaceAll("?", ".").replaceAll("*", ".*");
  const fits = new RegExp(`^${source}$`, "s");
  return matches(dirname(pattern)).filter(isFolder).flatMap(entriesOf).filter((path) => fits.test(basename(path)));
}

export function filesIn(path: string): string[] {
  return isFolder(path) ? entriesOf(path).flatMap(filesIn) : [path];
}

/** Whether the path is a folder or a pattern. */
export function standsForFiles(path: string): boolean {
  return isFolder(path) || (WILDCARD.test(path) && !existsSync(path));
}

/** The folder in which a pattern starts, or the path itself if it has no wildcard. */
export function rootOf(path: string): string {
  return WILDCARD.test(path) && !existsSync(path) ? rootOf(dirname(path)) : path;
}

function hasRemovals(log: string): boolean {
  return readdirSync(log).some((name) =>
    name.includes("checkpoint") ||
    (name.endsWith(".json") && /^\{"remove"/m.test(readFileSync(join(log, name), "utf8")))
  );
}

function filesFor(given: string): string[] {
  const path = userPath(given);
  try {
    if (!standsForFiles(path)) return [path];
    if (isFolder(path) && existsSync(join(path, "_delta_log")) && hasRemovals(join(path, "_delta_log"))) {
      throw new Error("it is a Delta table whose folder may hold rows that were deleted; export it as Parquet");
    }
    const found = matches(path).flatMap(filesIn);
    if (!found.length) throw new Error(isFolder(path) ? "it is a folder with no data files" : "no file fits it");
    return found;
  } catch (error) {
    throw new InputError(`Cannot read ${given}: ${messageOf(error)}`);
  }
}

export function dataFiles(given: readonly string[]): string[] {
  const all = given.flatMap(filesFor);
  if (all.length === 1) return all;
  const data = all.filter((path) => !SIDECAR.test(basename(path)));
  const hasTables = data.some((path) => !DOCUMENT.test(path) && !NOTICE.test(basename(path)));
  const paths = hasTables ? data.filter((path) => !NOTICE.test(basename(path))) : data;
  if (!paths.length) throw new InputError(`Cannot read ${given[0]}: there are no data files`);
  const seen = new Set<string>();
  for (const path of paths.filter((one) => existsSync(one))) {
    if (seen.has(realpathSync(path))) throw new InputError(`${path} is given twice`);
    seen.add(realpathSync(path));
  }
  return paths;
}
