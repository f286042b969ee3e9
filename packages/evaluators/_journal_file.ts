import { InputError } from "@submax/core";
import { describe } from "@submax/core/internal";
import { Buffer } from "node:buffer";
import * as fs from "node:fs";
import { lock } from "./_lock.ts";

/** What a journal's first line says about its function. */
export interface Identity {
  readonly id: string;
  readonly domain: string;
  readonly dimension: number;
  readonly noisy: boolean;
}

const FORMAT = "submax-journal", VERSION = 1;
/** Each write reaches the system at once, which outlasts a kill. Against a power cut it is synced at this interval. */
const SYNC_MILLISECONDS = 1000;

function* linesOf(file: number): Generator<{ text: string; end: number; whole: boolean }> {
  const chunk = Buffer.alloc(2 ** 20);
  let rest = Buffer.alloc(0), end = 0;
  for (let size; (size = fs.readSync(file, chunk, 0, chunk.length, end + rest.length)) > 0;) {
    rest = Buffer.concat([rest, chunk.subarray(0, size)]);
    for (let stop; (stop = rest.indexOf(10)) >= 0; rest = rest.subarray(stop + 1)) {
      yield { text: rest.toString("utf8", 0, stop), end: end += stop + 1, whole: true };
    }
    // No header is this long.
    if (end === 0) break;
  }
  if (rest.length) yield { text: rest.toString(), end: end + rest.length, whole: false };
}

function parse(text: string): Record<string, unknown> | undefined {
  try {
    return JSON.parse(text.trim()) ?? undefined;
  } catch {
    return undefined;
  }
}

function checkHeader(path: string, found: Record<string, unknown> | undefined, identity: Identity): void {
  if (found?.format !== FORMAT) throw new InputError(`${path} is not a submax journal; name another file`);
  if (found.version !== VERSION) {
    throw new InputError(`The journal ${path} has format version ${describe(found.version)}; it needs a later submax`);
  }
  const field = (["domain", "dimension", "noisy", "id"] as const).find((name) => found[name] !== identity[name]);
  if (!field) return;
  const remedy = field === "id"
    ? `. If the function still gives the same values, set its id to ${JSON.stringify(found.id)}`
    : "";
  throw new InputError(
    `The journal ${path} belongs to another problem: its ${field} is ${describe(found[field])}, not ${
      describe(identity[field])
    }${remedy}`,
  );
}

/** A locked journal that is open for appending. */
export class JournalFile {
  readonly #file: number;
  readonly #release: () => void;
  #syncedAt = 0;

  /** Shows `take` each entry, which says whether it is sound. Nothing is written until all of them are. */
  constructor(path: string, identity: Identity, take: (entry: Record<string, unknown>) => boolean) {
    if (fs.statSync(path, { throwIfNoEntry: false })?.isFile() === false) throw new InputError(`${path} is not a file`);
    this.#file = fs.openSync(path, "a+");
    let release: (() => void) | undefined;
    try {
      this.#release = release = lock(fs.realpathSync(path));
      const header = JSON.stringify({ format: FORMAT, version: VERSION, ...identity });
      let number = 0, kept = 0, ended = true;
      for (const { text, end, whole } of linesOf(this.#file)) {
        const entry = parse(text);
        if (++number === 1 && (whole || !header.startsWith(text))) checkHeader(path, entry, identity);
        if (!entry && !whole) break;
        if (number > 1 && text.trim() && !(entry && take(entry))) {
          throw new InputError(`The journal ${path} is damaged at line ${number}; remove that line to use the rest`);
        }
        [kept, ended] = [end, whole];
      }
      if (kept < fs.fstatSync(this.#file).size) fs.truncateSync(path, kept);
      if (!kept || !ended) fs.writeFileSync(this.#file, kept ? "\n" : `${header}\n`);
    } catch (error) {
      fs.closeSync(this.#file);
      release?.();
      throw error;
    }
  }

  append(entry: object): void {
    fs.writeFileSync(this.#file, `${JSON.stringify(entry)}\n`);
    if (Date.now() < this.#syncedAt + SYNC_MILLISECONDS) return;
    fs.fdatasyncSync(this.#file);
    this.#syncedAt = Date.now();
  }

  close(): void {
    try {
      fs.fdatasyncSync(this.#file);
    } finally {
      fs.closeSync(this.#file);
      this.#release();
    }
  }
}
