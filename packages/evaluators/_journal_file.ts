import { InputError } from "@submax/core";
import { describe, standInOf } from "@submax/core/internal";
import { Buffer } from "node:buffer";
import * as fs from "node:fs";
import { join } from "node:path";
import { Appender } from "./_appender.ts";
import { lock } from "./_lock.ts";

/** What a journal's first line says about its function. */
export interface Identity {
  readonly id: string;
  readonly domain: string;
  readonly dimension: number;
  readonly noisy: boolean;
  readonly code?: Readonly<Record<string, string>>;
}

/** Takes in an entry, and says whether it is sound. */
type Take = (entry: Record<string, unknown>) => boolean;

const FORMAT = "submax-journal", VERSION = 1;
const CHUNK_BYTES = 2 ** 20;

function* linesOf(file: number): Generator<{ text: string; end: number; whole: boolean }> {
  const chunk = Buffer.alloc(CHUNK_BYTES);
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

/** The digests that the header should hold, if it lacks some. One that differs means that the values may too. */
function checkCode(path: string, found: Record<string, unknown>, { id, code = {} }: Identity): object | undefined {
  const recorded = new Map(Object.entries(found.code ?? {}));
  const names = Object.keys(code);
  const changed = names.find((name) => recorded.has(name) && recorded.get(name) !== code[name]);
  if (changed !== undefined) {
    throw new InputError(
      `${describe(changed)} has changed since the journal ${path} was written. Name another journal or, if the ` +
        `function still gives the same values, set its id to ${JSON.stringify(id)}`,
    );
  }
  return names.every((name) => recorded.has(name)) ? undefined : { ...Object.fromEntries(recorded), ...code };
}

/** Gives a journal another first line by way of a copy, so that a crash leaves one or the other whole. */
function replaceHeader(path: string, header: string, entriesStart: number): void {
  const draft = join(`${path}.lock`, "draft");
  const opened: number[] = [];
  try {
    opened.push(fs.openSync(path, "r"));
    opened.push(fs.openSync(draft, "w"));
    const [source, copy] = opened;
    const chunk = Buffer.alloc(CHUNK_BYTES);
    fs.chmodSync(draft, fs.fstatSync(source).mode);
    fs.writeFileSync(copy, `${header}\n`);
    for (let position = entriesStart;;) {
      const size = fs.readSync(source, chunk, 0, chunk.length, position);
      if (!size) break;
      fs.writeFileSync(copy, chunk.subarray(0, size));
      position += size;
    }
    fs.fdatasyncSync(copy);
    for (const file of opened.splice(0)) fs.closeSync(file);
    fs.renameSync(draft, path);
  } finally {
    for (const file of opened) fs.closeSync(file);
    fs.rmSync(draft, { force: true });
  }
}

/** Checks a journal and readies it for appending. Nothing is written until all of it is found sound. */
function prepare(path: string, realPath: string, identity: Identity, take: Take): void {
  const header = JSON.stringify({ format: FORMAT, version: VERSION, ...identity });
  const file = fs.openSync(realPath, "r");
  let update: { header: string; entriesStart: number } | undefined;
  let number = 0, kept = 0, ended = true;
  try {
    for (const { text, end, whole } of linesOf(file)) {
      const entry = parse(text);
      if (++number === 1 && (whole || !isTornHeader(text, identity))) {
        const standIn = standInOf(Buffer.from(text));
        if (standIn) throw new InputError(`${path} is ${standIn}`);
        checkHeader(path, entry, identity);
        const code = checkCode(path, entry!, identity);
        update = code && { header: JSON.stringify({ ...entry, code }), entriesStart: whole ? end : end + 1 };
      }
      if (!entry && !whole) break;
      if (number > 1 && text.trim() && !(entry && take(entry))) {
        throw new InputError(`The journal ${path} is damaged at line ${number}; remove that line to use the rest`);
      }
      [kept, ended] = [end, whole];
    }
  } finally {
    fs.closeSync(file);
  }
  if (kept < fs.statSync(realPath).size) fs.truncateSync(realPath, kept);
  if (!kept || !ended) fs.appendFileSync(realPath, kept ? "\n" : `${header}\n`);
  if (update) replaceHeader(realPath, update.header, update.entriesStart);
}

/** Whether some text is the start of this function's header, with whatever digests. */
function isTornHeader(text: string, identity: Identity): boolean {
  const start = JSON.stringify({ format: FORMAT, version: VERSION, ...identity, code: undefined }).slice(0, -1);
  return !parse(text) && (start.startsWith(text) || text.startsWith(start));
}

/** A locked journal that is open for appending. */
export class JournalFile {
  readonly #appender: Appender;
  readonly #release: () => void;

  /** Shows `take` each entry. */
  constructor(path: string, identity: Identity, take: Take) {
    if (fs.statSync(path, { throwIfNoEntry: false })?.isFile() === false) throw new InputError(`${path} is not a file`);
    fs.closeSync(fs.openSync(path, "a"));
    const realPath = fs.realpathSync(path);
    this.#release = lock(realPath);
    try {
      prepare(path, realPath, identity, take);
      this.#appender = new Appender(realPath);
    } catch (error) {
      this.#release();
      throw error;
    }
  }

  append(entry: object): void {
    this.#appender.append(`${JSON.stringify(entry)}\n`);
  }

  close(): void {
    try {
      this.#appender.close();
    } finally {
      this.#release();
    }
  }
}
