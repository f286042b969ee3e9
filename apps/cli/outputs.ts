import { InputError } from "@submax/core";
import { messageOf } from "@submax/core/internal";
import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { isSameFile, marksOf } from "./same_file.ts";

/** Fails before a run, rather than after it, if `path` cannot be written or is one of `taken`, even through a link. */
export function checkOutput(path: string, taken: Iterable<string>): void {
  try {
    if (fs.statSync(path, { throwIfNoEntry: false })?.isDirectory()) throw new Error("it is a folder");
    const output = marksOf(path);
    for (const other of taken) if (isSameFile(marksOf(other), output)) throw new Error(`that would overwrite ${other}`);
    fs.accessSync(dirname(path), fs.constants.W_OK);
  } catch (error) {
    throw new InputError(`Cannot write ${path}: ${messageOf(error)}`);
  }
}

/** Replaces a file in one step, so that a reader or a crash sees the old content or the new. */
export function replaceFile(path: string, content: string | Uint8Array, lastCheck?: () => void): void {
  const existing = fs.statSync(path, { throwIfNoEntry: false });
  // A device or a pipe, such as /dev/stdout, is to be written to and not replaced.
  if (existing && !existing.isFile()) return fs.writeFileSync(path, content);
  const target = existing ? fs.realpathSync(path) : path,
    draft = join(dirname(target), `.${basename(target)}.${randomUUID()}`);
  try {
    fs.writeFileSync(draft, content, { flag: "wx", mode: existing?.mode, flush: true });
    lastCheck?.();
    fs.renameSync(draft, target);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

/** Replaces a file that held `old`, unless someone else has written to it since. */
export function extendFile(path: string, old: Uint8Array, content: Uint8Array): void {
  try {
    if (fs.existsSync(path)) fs.accessSync(path, fs.constants.W_OK);
    replaceFile(path, content, () => {
      const unchanged = fs.existsSync(path) ? fs.readFileSync(path).equals(old) : !old.length;
      if (!unchanged) throw new Error("it has changed since it was read; ask again");
    });
  } catch (error) {
    throw new InputError(`Cannot add to ${path}: ${messageOf(error)}`);
  }
}
