import { isText } from "../decoding/_cells.ts";
import type { Grid, Line } from "../decoding/_grid.ts";
import { type Fail, valuesIn, withoutComments } from "../decoding/_json_text.ts";
import type { Source } from "../decoding/_source.ts";
import { LIMITS } from "../decoding/limits.ts";
import { documentRows } from "./_document_rows.ts";
import { cellOf, type Fields, fieldsOf, unnested } from "./_records.ts";

interface Row {
  readonly line: number;
  readonly fields: Fields;
  readonly fail: Fail;
}

/** Records may lack this many fields for each one that they have. */
const MOST_ABSENT = 20;

function* rowsOfLines(source: Source): Generator<Row> {
  let line = 0;
  const fail: Fail = (cause) => {
    throw source.error(cause, line);
  };
  for (const lines of source.lines()) {
    for (const text of lines) {
      if (++line <= (source.options.skip ?? 0)) continue;
      const [value, extra] = valuesIn(/^\s*[#/]/.test(text) ? withoutComments(text) : text, fail);
      if (extra) fail("this line holds more than one JSON value", 0);
      if (value) yield { line, fields: fieldsOf(value, fail), fail };
    }
  }
}

/** Rows are counted, since one line may hold them all. */
function rowsOfDocument(source: Source): { read(): Generator<Row>; index?: string[] } {
  const text = withoutComments(source.text().replaceAll("\r\r\n", "\n"));
  const lineAt = (offset: number): number => {
    let line = 1;
    for (const breaks = /\r\n?|\n/g; breaks.test(text) && breaks.lastIndex <= offset;) line++;
    return line;
  };
  const fail: Fail = (cause, offset) => {
    source.lineOfRow = undefined;
    throw source.error(cause, lineAt(offset));
  };
  const { rows, index } = documentRows(source, text, fail);
  source.lineOfRow = (row) => lineAt(rows[row - 1][0]);
  return {
    index,
    *read(): Generator<Row> {
      for (const [i, [, fields]] of rows.entries()) yield { line: i + 1, fields: fields(), fail };
    },
  };
}

function* withUnnested(rows: Iterable<Row>): Generator<Row> {
  for (const row of rows) for (const fields of unnested(row.fields, row.fail)) yield { ...row, fields };
}

/** The fields that are strings of digits in every record, in a file that writes its numbers without quotes. */
class QuotedDigits {
  readonly #quoted = new Map<string, boolean>();
  #hasBare = false;

  see(fields: Exclude<Fields, unknown[]>): void {
    for (const [name, { text }] of fields) {
      if (this.#quoted.get(name) === false && this.#hasBare) continue;
      this.#hasBare ||= /^[-[\s]*\d/.test(text);
      if (text !== "null") this.#quoted.set(name, this.#quoted.get(name) !== false && /^"\d+"$/.test(text));
    }
  }

  has(name: string): boolean {
    return this.#hasBare && this.#quoted.get(name) === true;
  }
}

/** Whether the first two lines that hold anything each start a value. */
function isLines(source: Source): boolean {
  const filled: string[] = [];
  for (const lines of source.lines()) {
    filled.push(...lines.filter((text) => withoutComments(text).trim()).slice(0, 2));
    if (filled.length > 1) return /[\]}]$/.test(filled[0].trimEnd()) && /^\s*[[{]/.test(filled[1]);
  }
  return false;
}

/** Reads JSON Lines, or a document that is a matrix, a list of records, or an object that holds one. */
export function readJsonGrid(source: Source): Grid {
  const byLine = isLines(source);
  const { read, index = [] } = byLine ? { read: () => rowsOfLines(source) } : rowsOfDocument(source);
  const digits = new QuotedDigits();
  const lines: number[] = [];
  const names = new Set<string>();
  let first: Row | undefined;
  let filled = 0;
  for (const row of withUnnested(read())) {
    const { line, fields } = row;
    first ??= row;
    if (Array.isArray(fields) !== Array.isArray(first.fields)) throw source.error("records and lists are mixed", line);
    if (!Array.isArray(fields)) {
      for (const name of fields.keys()) names.add(name);
      digits.see(fields);
    }
    const width = Array.isArray(fields) ? fields.length : fields.size;
    if (Math.max(width, names.size) > LIMITS.columns) {
      throw source.error(`it is over the limit of ${LIMITS.columns} columns`, line);
    }
    if (!width) throw source.error("this row is empty", line);
    filled += width;
    lines.push(line);
  }
  if (!first) throw source.error("there is no data in it");
  const maxRows = lines.length;
  const widest = Array.isArray(first.fields) ? first.fields.length : names.size;
  if (maxRows * widest > LIMITS.emptyRows + MOST_ABSENT * filled) throw source.error("the rows are almost all empty");
  source.notes.push(byLine ? "JSON Lines" : "JSON");
  // Where a line gives several rows, rows are counted.
  const counted = lines.some((line, i) => line === lines[i - 1]);
  const lineOf = source.lineOfRow ?? ((line: number): number => line);
  if (counted) source.lineOfRow = (row) => lineOf(lines[row - 1]);
  const header = [...names];
  const cellsOf = ({ fields, fail }: Row): string[] =>
    (Array.isArray(fields) ? fields : header.map((name) => fields.get(name))).map((value) => cellOf(value, fail));
  return {
    header: Array.isArray(first.fields)
      ? source.options.header ?? (widest > 1 && cellsOf(first).every((cell) => isText(cell) && cell[0] !== "["))
      : true,
    maxRows,
    doubtful: [],
    ids: header.flatMap((name, j) => index.includes(name) ? [j] : []),
    quoted: header.flatMap((name, j) => digits.has(name) ? [j] : []),
    *rows(): Generator<Line> {
      if (header.length) yield { line: 0, cells: header };
      let count = 0;
      for (const row of withUnnested(read())) yield { line: counted ? ++count : row.line, cells: cellsOf(row) };
    },
  };
}
