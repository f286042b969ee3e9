import { describe, messageOf, standInOf } from "@submax/core/internal";
import { declaredEncoding, decoderLabel, foreignWord, readingsOf } from "./_legacy_text.ts";
import type { FileContent, FilePart } from "./file_content.ts";
import { FormatError } from "./format_error.ts";
import { LIMITS } from "./limits.ts";
import type { ReadOptions } from "./read_options.ts";

/** The first bytes of formats that are not read, so that they can be named. */
const FOREIGN: [start: string, what: string][] = [
  ["\xd0\xcf\x11\xe0", "an .xls or password-protected workbook; save it as .xlsx or CSV"],
  ["FEA1\0", "a Feather file of version 1; save it with version 2"],
  ["\x89HDF", "an HDF5 file; save it as CSV or .npy"],
  ["\x80\x04\x95", "a Python pickle; save it as CSV or .npy"],
  ["\x80\x05\x95", "a Python pickle; save it as CSV or .npy"],
  ["BZh91AY", "compressed with bzip2; decompress it, or use gzip"],
  ["\xfd7zXZ", "compressed with xz; decompress it, or use gzip"],
  ["\x28\xb5\x2f\xfd", "compressed with zstd; decompress it, or use gzip"],
  ["\xff\xfe\0\0", "UTF-32 text; save it as UTF-8"],
  ["\0\0\xfe\xff", "UTF-32 text; save it as UTF-8"],
];
const CHUNK = 2 ** 16;

/** Text may start with these letters too, but not with a page after them, nor end with them as well. */
export function isParquet(file: Omit<FilePart, "name">): boolean {
  const five = (from: number): string => String.fromCharCode(...file.read(from, from + 5));
  return file.size > 5 && five(0).startsWith("PAR1") && (five(0) === "PAR1\x15" || five(file.size - 5) === "\0PAR1");
}

/** A file on its way through the one path from bytes to text, which also collects how it was read. */
export class Source {
  readonly options: ReadOptions;
  readonly notes: string[] = [];
  readonly warnings: string[] = [];
  /** Its content. It is empty for shards, and for Parquet that is left on the disk. */
  bytes: Uint8Array;
  /** The files that it consists of, unless it is one. */
  shards?: readonly Source[];
  /** For shards, the one that has a row of the whole, and the row's line there. */
  locate?: (row: number) => { shard: Source; line?: number };
  /** Set by formats whose rows are not lines. Errors then name the row, and the line that this gives for it. */
  lineOfRow?: (row: number) => number | undefined;
  #encoding?: string;
  #file?: FilePart;

  constructor(bytes: Uint8Array, options: ReadOptions) {
    this.options = options;
    this.bytes = bytes;
  }

  static async #openPart(part: FilePart, options: ReadOptions): Promise<Source> {
    if (!isParquet(part)) return await Source.open(part.read(0, part.size), options);
    const source = new Source(new Uint8Array(), options);
    source.#file = part;
    return source;
  }

  static async #openParts(parts: readonly FilePart[], options: ReadOptions): Promise<Source> {
    if (parts.length === 1 && !/=.*\//.test(parts[0].name)) return await Source.#openPart(parts[0], options);
    const shards: Source[] = [];
    for (const part of parts) if (part.size) shards.push(await Source.#openPart(part, { ...options, name: part.name }));
    return Object.assign(new Source(new Uint8Array(), options), { shards });
  }

  /** A `document` is free text, and no table or graph. */
  static async open(bytes: FileContent, options: ReadOptions, document: boolean = false): Promise<Source> {
    if (!ArrayBuffer.isView(bytes)) return await Source.#openParts(bytes, options);
    const source = new Source(bytes, options);
    if (bytes.length > LIMITS.bytes) throw source.error(`the file is over the limit of ${LIMITS.bytes} bytes`);
    if (source.startsWith("\x1f\x8b")) await source.#gunzip();
    for (const [start, what] of FOREIGN) if (source.startsWith(start)) throw source.error(`this is ${what}`);
    const standIn = standInOf(source.bytes, document);
    if (standIn) throw source.error(`this is ${standIn}`);
    return source;
  }

  get size(): number {
    return this.shards?.reduce((total, { size }) => total + size, 0) ?? this.#file?.size ?? this.bytes.length;
  }

  read(from: number, to: number): Uint8Array {
    return this.#file?.read(from, to) ?? this.bytes.subarray(from, to);
  }

  /** Known once some text has been read. */
  get encoding(): string | undefined {
    return this.#encoding;
  }

  error(cause: string, line?: number): FormatError {
    const place = line ? this.locate?.(line) : undefined;
    if (place) return place.shard.error(cause, place.line);
    const name = this.options.name ?? "input";
    if (!line || !this.lineOfRow) return new FormatError(name, line || undefined, cause);
    return new FormatError(name, this.lineOfRow(line), `in row ${line}, ${cause}`);
  }

  /** Records, once, a reading that may be wrong. Write an option that settles it as "set header to true". */
  warn(cause: string, line?: number): void {
    const { message } = this.error(cause, line);
    if (!this.warnings.includes(message)) this.warnings.push(message);
  }

  /** How the file was read, in one line. */
  summary(facts: string[]): string {
    return `${this.options.name ?? "input"}: ${[...facts, ...this.notes].join("; ")}`;
  }

  startsWith(magic: string): boolean {
    return [...magic].every((character, k) => this.bytes[k] === character.charCodeAt(0));
  }

  checkExpansion(packed: number, unpacked: number): void {
    if (unpacked <= Math.min(LIMITS.bytes, LIMITS.freeExpansion + LIMITS.expansion * packed)) return;
    throw this.error(
      `it expands past the limit of ${LIMITS.expansion} times its size or ${LIMITS.bytes} bytes; decompress it first`,
    );
  }

  async #gunzip(): Promise<void> {
    const { Inflate } = await import("pako"), parts: Uint8Array[] = [];
    let size = 0, fed = 0;
    // An inflater goes on to the next member by itself, unless one ends exactly where a slice does.
    while (this.bytes[fed] > 0) {
      const inflater = new Inflate({ chunkSize: CHUNK });
      inflater.onData = (part: Uint8Array): void => {
        this.checkExpansion(fed, size += part.length);
        parts.push(part);
      };
      while (!inflater.ended) inflater.push(this.bytes.subarray(fed, fed += CHUNK), fed >= this.bytes.length);
      if (inflater.err) throw this.error(`the gzip data is damaged or cut short (${inflater.msg})`);
    }
    this.bytes = new Uint8Array(size);
    parts.reduce((at, part) => (this.bytes.set(part, at), at + part.length), 0);
    this.notes.push("gzip");
  }

  *#decode(encoding: string): Generator<string> {
    const decoder = new TextDecoder(decoderLabel(encoding), { fatal: true });
    for (let at = 0; at < this.bytes.length; at += CHUNK) {
      yield decoder.decode(this.bytes.subarray(at, at + CHUNK), { stream: true });
    }
    yield decoder.decode();
  }

  #detectEncoding(): string {
    // Text without a byte order mark is UTF-16 if every other byte is 0.
    const head = this.bytes.subarray(0, 200), zeros = [0, 0];
    head.forEach((byte, k) => zeros[k & 1] += +(byte === 0));
    if (this.startsWith("\xff\xfe") || (zeros[1] > head.length / 4 && zeros[0] < zeros[1] / 4)) return "utf-16le";
    if (this.startsWith("\xfe\xff") || (zeros[0] > head.length / 4 && zeros[1] < zeros[0] / 4)) return "utf-16be";
    const declared = declaredEncoding(new TextDecoder().decode(this.bytes.subarray(0, CHUNK)));
    try {
      if (!this.startsWith("\xef\xbb\xbf")) { for (const _ of this.#decode("utf-8")); }
      return declared === "iso-2022-jp" ? declared : "utf-8";
    } catch {
      if (declared) return declared;
      this.#checkUnmixed();
      this.#checkWestern();
      return "windows-1252";
    }
  }

  #checkWestern(): void {
    // Binary data gets an error of its own.
    const foreign = this.bytes.includes(0) ? undefined : foreignWord(this.#decode("windows-1252"));
    if (!foreign) return;
    const line = this.bytes.subarray(0, foreign.at).reduce((count, byte) => count + Number(byte === 10), 1);
    const choices = [...readingsOf(this.bytes, foreign), `windows-1252 (${describe(foreign.word)})`].join(", ");
    throw this.error(`this is not UTF-8, nor spelled like Windows-1252; set encoding to one of ${choices}`, line);
  }

  /** Windows-1252 almost never spells valid UTF-8 by chance, so a file with much of that is damaged UTF-8. */
  #checkUnmixed(): void {
    const decoder = new TextDecoder();
    let balance = 0, line = 1, broken = false;
    for (let at = 0; at < this.bytes.length; at += CHUNK) {
      const text = decoder.decode(this.bytes.subarray(at, at + CHUNK), { stream: true }), parts = text.split("\ufffd");
      balance += text.replace(/\p{ASCII}+/gu, "").length - 2 * (parts.length - 1);
      if (!broken) line += parts[0].split("\n").length - 1;
      broken ||= parts.length > 1;
    }
    if (balance >= 0) throw this.error("this line is not UTF-8, but other text is; mend it, or set encoding", line);
  }

  /** The text in pieces, since a large file is too long for one string. */
  *chunks(): Generator<string> {
    if (!this.#encoding) {
      this.#encoding = this.options.encoding ?? this.#detectEncoding();
      if (this.#encoding !== "utf-8") this.notes.push(this.#encoding);
    }
    for (const chunks = this.#decode(this.#encoding);;) {
      let step: IteratorResult<string>;
      try {
        step = chunks.next();
      } catch (error) {
        throw this.error(`it cannot be read as ${this.#encoding} (${messageOf(error)}); set encoding`);
      }
      if (step.done) return;
      if (step.value.includes("\0")) throw this.error("this is not text, nor a binary format that submax reads");
      yield step.value;
    }
  }

  /** The first characters that are not white space. */
  head(length: number = 1000): string {
    for (const chunk of this.chunks()) if (chunk.trim()) return chunk.trimStart().slice(0, length);
    return "";
  }

  text(): string {
    if (this.bytes.length > LIMITS.line) {
      throw this.error(`the document is over the limit of ${LIMITS.line} characters`);
    }
    return [...this.chunks()].join("");
  }

  /** The lines in batches, whether they end in LF, CRLF, CR or CR CR LF. */
  *lines(): Generator<string[]> {
    let rest = "", returns = "", count = 0;
    for (const chunk of this.chunks()) {
      // The LF that goes with a last CR may be in the next chunk.
      const text = returns + chunk, held = text.endsWith("\r\r") ? 2 : +text.endsWith("\r");
      returns = text.slice(text.length - held);
      const lines = text.slice(0, text.length - held).split(text.includes("\r") ? /\r{0,2}\n|\r/ : "\n");
      lines[0] = rest + lines[0];
      rest = lines.pop()!;
      count += lines.length;
      if (rest.length > LIMITS.line) {
        throw this.error(`the line is over the limit of ${LIMITS.line} characters`, count + 1);
      }
      yield lines;
    }
    yield [rest];
  }

  /** Refuses a declared size that the file's entries come nowhere near to filling. */
  checkDeclared(what: string, size: number, entries: number, line?: number): void {
    const limit = Math.min(LIMITS.rows, LIMITS.emptyRows + 20 * entries);
    if (size > limit) throw this.error(`it declares ${size} ${what}, over the limit of ${limit} for its size`, line);
  }
}
