import { FormatError } from "../decoding/format_error.ts";
import { readTable } from "../tables/read_table.ts";
import type { Table, TableOptions } from "../tables/table.ts";
import type { OpenFile, Piece } from "./piece.ts";

const LINE_FEED = 10;
const QUOTE = 34;
const SPACE = 32;
const CHUNK = 2 ** 22;
/** The first records show how many of them are the header. */
const SAMPLED_RECORDS = 200;

/** Where a record ends, and how many lines lie before that. */
interface End {
  readonly at: number;
  readonly lines: number;
}

/**
 * Goes through the ends of the records that are not blank, until `visit` returns true. A quote opens a cell only after
 * one of `delimiters`, so that a mark for inches opens none. Without delimiters, as in JSON Lines, every line ends one.
 */
async function scan(file: OpenFile, delimiters: string, visit: (end: End) => boolean): Promise<void> {
  const separates = new Uint8Array(256);
  for (const letter of delimiters) separates[letter.charCodeAt(0)] = 1;
  let quoted = false;
  let mayOpen = !!delimiters;
  let blank = true;
  let lines = 0;
  for (let start = 0; start < file.size; start += CHUNK) {
    const bytes = await file.read(start, Math.min(file.size, start + CHUNK));
    for (let k = 0; k < bytes.length; k++) {
      const byte = bytes[k];
      if (byte === LINE_FEED) lines++;
      if (byte === QUOTE && (quoted || mayOpen)) {
        // Right after it closes, a quote opens again: that is how a doubled one is written.
        quoted = !quoted;
        mayOpen = true;
      } else if (byte === LINE_FEED && !quoted) {
        if (!blank && visit({ at: start + k + 1, lines })) return;
        mayOpen = !!delimiters;
        blank = true;
      } else if (byte !== SPACE) mayOpen = separates[byte] === 1;
      if (byte > SPACE) blank = false;
    }
  }
}

function tableIn(parts: Uint8Array[], options: TableOptions): Promise<Table | undefined> {
  const bytes = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  parts.reduce((at, part) => (bytes.set(part, at), at + part.length), 0);
  return readTable(bytes, { ...options, mixed: true, totals: false }).catch((error) => {
    if (!(error instanceof FormatError)) throw error;
    return undefined;
  });
}

/** Nothing unless the first records, with a header or without, read as one row each. */
export async function textPieces(
  file: OpenFile,
  count: number,
  jsonLines: boolean,
  options: TableOptions,
): Promise<Piece[] | undefined> {
  const first: End[] = [{ at: 0, lines: 0 }];
  await scan(file, jsonLines ? "" : ",;\t|", (end) => first.push(end) > SAMPLED_RECORDS);
  const sample = await file.read(0, first.at(-1)!.at);
  const table = await tableIn([sample], options);
  const headRecords = first.length - 1 - (table?.matrix.rows ?? Infinity);
  if (!table || headRecords < 0 || !("data" in table.matrix) || sample.includes(0)) return undefined;
  const top = first[headRecords];
  const head = sample.slice(0, top.at);
  // A comment among the rows would make a row pass for a part of the header.
  if (headRecords && await tableIn([head], { ...options, header: !!table.header })) return undefined;

  const ends = [top];
  await scan(file, jsonLines ? "" : table.delimiter ?? " \t", (end) => {
    if (end.at - top.at >= ends.length * (file.size - top.at) / count && end.at < file.size) ends.push(end);
    return ends.length === count;
  });
  return ends.map(({ at, lines }, k) => ({
    head,
    from: at,
    to: ends[k + 1]?.at ?? file.size,
    before: lines - top.lines,
  }));
}
