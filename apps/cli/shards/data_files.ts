// The files that some arguments stand for: themselves, those in a folder, or those that fit a pattern.
import { InputError } from "@submax/core";
import { messageOf } from "@submax/core/internal";
import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { userPath } from "../flags.ts";

/** Hidden files, and what jobs leave beside their shards, such as `_SUCCESS`. */
const NO_DATA = /^[._]/;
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

function filesFor(given: string): string[] {
  const path = userPath(given);
  try {
    if (!isFolder(path) && (existsSync(path) || !WILDCARD.test(path))) return [path];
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
  // A shell's * takes this one too.
  const paths = all.filter((path) => basename(path) !== "_SUCCESS");
  const seen = new Set<string>();
  for (const path of paths.filter((one) => existsSync(one))) {
    if (seen.has(realpathSync(path))) throw new InputError(`${path} is given twice`);
    seen.add(realpathSync(path));
  }
  return paths;
}
