import { describe } from "@submax/core/internal";
import { isText } from "../decoding/_cells.ts";
import type { Grid, Line } from "../decoding/_grid.ts";
import { type Fail, type Member, membersOf, unquote, valuesIn, withoutComments } from "../decoding/_json_text.ts";
import type { Source } from "../decoding/_source.ts";
import { LIMITS } from "../decoding/limits.ts";

/** One row: an object's fields by name, or an array's entries. */
interface Row {
  readonly line: number;
  readonly fields: Map<string, string> | string[];
}

/** Records may lack this many fields for each one that they have. */
const MOST_ABSENT = 20;

const isArray = ({ text }: Member): boolean => text[0] === "[";
const isObject = ({ text }: Member): boolean => text[0] === "{";
const holdsRows = ({ text }: Member): boolean => /^\[\s*[[{]/.test(text);

function cellOf(value: Member, fail: Fail): string {
  if (value.text[0] === '"') return unquote(value, fail).trim();
  return value.text === "null" ? "" : value.text;
}

/** Adds a value to a record. An object within it gives fields with names like `metadata.year`. */
function addField(fields: Map<string, string>, name: string, value: Member, fail: Fail): void {
  if (isObject(value)) {
    for (const member of membersOf(value, fail)) addField(fields, `${name}.${member.key}`, member, fail);
  } else if (fields.has(name)) fail(`${describe(name)} is given twice`, value.offset);
  else fields.set(name, cellOf(value, fail));
}

function recordOf(members: Member[], fail: Fail): Map<string, string> {
  const fields = new Map<string, string>();
  for (const member of members) addField(fields, member.key, member, fail);
  return fields;
}

function fieldsOf(value: Member, fail: Fail): Row["fields"] {
  if (isObject(value)) return recordOf(membersOf(value, fail), fail);
  return isArray(value) ? membersOf(value, fail).map((entry) => cellOf(entry, fail)) : [cellOf(value, fail)];
}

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
      if (value) yield { line, fields: fieldsOf(value, fail) };
    }
  }
}

/** The columns of a table that is saved as `{ "ids": […], "vectors": […] }`, or as pandas does by default. */
function columnsOf(members: Member[], fail: Fail): [name: string, cells: Member[]][] | undefined {
  const lists = members.filter(isArray);
  if (lists.some(holdsRows)) {
    const height = membersOf(lists.find(holdsRows)!, fail).length;
    const columns = lists.map((list): [string, Member[]] => [list.key, membersOf(list, fail)]);
    const uneven = lists.find((list, j) => holdsRows(list) && columns[j][1].length !== height);
    if (uneven) fail(`${describe(uneven.key)} does not have ${height} rows, as the list before it has`, uneven.offset);
    return columns.filter(([, cells]) => cells.length === height);
  }
  if (!members.length || !members.every(isObject)) return undefined;
  const columns = members.map((member): [string, Member[]] => [member.key, membersOf(member, fail)]);
  const keys = columns.map(([, cells]) => cells.map(({ key }) => key).join());
  return /^[\d,]+$/.test(keys[0]) && keys.every((own) => own === keys[0]) ? columns : undefined;
}

/** The rows of a document, each with the offset at which it starts. */
function documentRows(text: string, fail: Fail): [offset: number, fields: () => Row["fields"]][] {
  const asRows = (values: Member[]): [number, () => Row["fields"]][] =>
    values.map((value) => [value.offset, () => fieldsOf(value, fail)]);
  const values = [...valuesIn(text, fail)];
  if (values.length !== 1) return asRows(values);
  const members = membersOf(values[0], fail);
  if (isArray(values[0])) return asRows(members);
  const lists = members.filter(isArray);
  if (lists.length === 1 && holdsRows(lists[0])) return asRows(membersOf(lists[0], fail));
  const columns = columnsOf(members, fail);
  if (columns) {
    const [, vectors] = columns.find(([, cells]) => isArray(cells[0])) ?? columns[0];
    const fieldsAt = (i: number): Row["fields"] =>
      recordOf(columns.map(([key, cells]) => ({ ...cells[i], key })), fail);
    return vectors.map(({ offset }, i) => [offset, () => fieldsAt(i)]);
  }
  if (members.length < 2 || !members.every((member) => isArray(member) || isObject(member))) return asRows(values);
  return fail("this object may hold rows or columns; save a list of records, or a list of rows", 0);
}

/** Rows are counted, since one line may hold them all. */
function rowsOfDocument(source: Source): () => Generator<Row> {
  const text = withoutComments(source.text().replaceAll("\r\r\n", "\n"));
  const lineAt = (offset: number): number => {
    let line = 1;
    for (const breaks = /\r\n?|\n/g; breaks.test(text) && breaks.lastIndex <= offset;) line++;
    return line;
  };
  const rows = documentRows(text, (cause, offset) => {
    source.lineOfRow = undefined;
    throw source.error(cause, lineAt(offset));
  });
  source.lineOfRow = (row) => lineAt(rows[row - 1][0]);
  return function* (): Generator<Row> {
    for (const [i, [, fields]] of rows.entries()) yield { line: i + 1, fields: fields() };
  };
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
  const read = byLine ? () => rowsOfLines(source) : rowsOfDocument(source);
  const names = new Set<string>();
  let first: Row | undefined;
  let maxRows = 0;
  let filled = 0;
  for (const row of read()) {
    const { line, fields } = row;
    first ??= row;
    if (Array.isArray(fields) !== Array.isArray(first.fields)) throw source.error("records and lists are mixed", line);
    if (!Array.isArray(fields)) { for (const name of fields.keys()) names.add(name); }
    const width = Array.isArray(fields) ? fields.length : fields.size;
    if (Math.max(width, names.size) > LIMITS.columns) {
      throw source.error(`it is over the limit of ${LIMITS.columns} columns`, line);
    }
    if (!width) throw source.error("this row is empty", line);
    filled += width;
    maxRows++;
  }
  if (!first) throw source.error("there is no data in it");
  const widest = Array.isArray(first.fields) ? first.fields.length : names.size;
  if (maxRows * widest > LIMITS.emptyRows + MOST_ABSENT * filled) throw source.error("the rows are almost all empty");
  source.notes.push(byLine ? "JSON Lines" : "JSON");
  const header = [...names];
  return {
    header: Array.isArray(first.fields)
      ? source.options.header ?? (widest > 1 && first.fields.every((cell) => isText(cell) && cell[0] !== "["))
      : true,
    maxRows,
    doubtful: [],
    *rows(): Generator<Line> {
      if (header.length) yield { line: 0, cells: header };
      for (const { line, fields } of read()) {
        yield { line, cells: Array.isArray(fields) ? fields : header.map((name) => fields.get(name) ?? "") };
      }
    },
  };
}
