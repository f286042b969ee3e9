// Finds the rows in a JSON document: a list, a service's reply, or any `orient` of pandas' to_json.
import { describe, range } from "@submax/core/internal";
import { type Fail, type Member, membersOf, valuesIn } from "../decoding/_json_text.ts";
import type { Source } from "../decoding/_source.ts";
import { counts } from "../tables/_table_shape.ts";
import type { TableOptions } from "../tables/table.ts";
import { cellOf, type Fields, fieldsOf, holdsRows, isArray, isObject, recordOf } from "./_records.ts";

export interface Rows {
  /** Each with the offset at which it starts. */
  readonly rows: [offset: number, fields: () => Fields][];
  /** The fields that hold pandas' index. */
  readonly index?: string[];
}

type Column = [name: string, cells: Member[]];

const YEAR = /^(19|20)\d\d$/;

const keysOf = (members: Member[]): string[] => members.map(({ key }) => key);
const named = (members: Member[], name: string): Member | undefined => members.find(({ key }) => key === name);
const keyAsCell = ({ key, offset }: Member): Member => ({ key, offset, text: JSON.stringify(key) });
const indexName = (taken: string[]): string => taken.includes("index") ? "(index)" : "index";

function asRows(values: Member[], fail: Fail): Rows {
  return { rows: values.map((value) => [value.offset, () => fieldsOf(value, fail)]) };
}

function fromColumns(columns: Column[], fail: Fail): Rows {
  const [, vectors] = columns.find(([, cells]) => isArray(cells[0])) ?? columns[0];
  const fieldsAt = (i: number): Fields => recordOf(columns.map(([key, cells]) => ({ ...cells[i], key })), fail);
  return { rows: vectors.map(({ offset }, i) => [offset, () => fieldsAt(i)]) };
}

/** A table that is saved as `{ "ids": […], "vectors": […] }`. */
function fromLists(lists: Member[], fail: Fail): Rows {
  const first = lists.find(holdsRows)!;
  if (lists.length === 1) return asRows(membersOf(first, fail), fail);
  const height = membersOf(first, fail).length;
  const columns = lists.map((list): Column => [list.key, membersOf(list, fail)]);
  const uneven = lists.find((list, j) => holdsRows(list) && columns[j][1].length !== height);
  if (uneven) fail(`${describe(uneven.key)} does not have ${height} rows, as the list before it has`, uneven.offset);
  return fromColumns(columns.filter(([, cells]) => cells.length === height), fail);
}

/** `orient="split"`. A name or an index of several levels is a list. */
function fromSplit(members: Member[], fail: Fail): Rows | undefined {
  const [columns, index, data] = ["columns", "index", "data"].map((name) => named(members, name));
  if (!columns || !data || !members.every(isArray) || members.length !== (index ? 3 : 2)) return undefined;
  if (!/^\[\s*\[/.test(data.text) || /^\[\s*\{/.test(columns.text)) return undefined;
  const joined = (value: Member): string =>
    (isArray(value) ? membersOf(value, fail) : [value]).map((part) => cellOf(part, fail)).join(" ");
  const names = membersOf(columns, fail).map(joined);
  const rows = membersOf(data, fail);
  const labels = index && membersOf(index, fail);
  if (labels && labels.length !== rows.length) fail(`"index" does not name all ${rows.length} rows`, index.offset);
  const fieldsAt = (i: number): Fields => {
    const cells = isArray(rows[i]) ? membersOf(rows[i], fail) : [];
    if (cells.length !== names.length) {
      fail(`this row has ${cells.length} cells, but "columns" names ${names.length}`, rows[i].offset);
    }
    const label = labels ? [{ ...labels[i], key: indexName(names), text: JSON.stringify(joined(labels[i])) }] : [];
    return recordOf([...label, ...cells.map((cell, j) => ({ ...cell, key: names[j] }))], fail);
  };
  return { rows: rows.map(({ offset }, i) => [offset, () => fieldsAt(i)]), index: labels && [indexName(names)] };
}

/** The index that `orient="table"` declares. */
function primaryKey(members: Member[], fail: Fail): string[] | undefined {
  const schema = named(members, "schema");
  const key = schema && isObject(schema) ? named(membersOf(schema, fail), "primaryKey") : undefined;
  return key && (isArray(key) ? membersOf(key, fail) : [key]).map((name) => cellOf(name, fail));
}

/** Whether each of these lines has values of one type, as a column has. */
function areUniform(lines: Member[][]): boolean {
  const typeOf = ({ text }: Member): string => /^["[{]/.exec(text)?.[0] ?? (/^[tf]/.test(text) ? "t" : "0");
  return lines.every((cells) => new Set(cells.filter(({ text }) => text !== "null").map(typeOf)).size < 2);
}

/** Whether an object of objects has a row under each key, as with `orient="index"`, or a column, as by default. */
function isByRow(source: Source, outer: string[], cells: Member[][], fail: Fail): boolean {
  const inner = keysOf(cells[0]);
  const isNumbered = (keys: string[]): boolean => keys.every((key) => /^(-?\d+$|\d{4}-\d\d-\d\dT)/.test(key));
  if (isNumbered(inner) && !isNumbered(outer)) return false;
  const byColumn = areUniform(cells);
  if (byColumn !== areUniform(range(inner.length).map((j) => cells.map((line) => line[j])))) return !byColumn;
  const taller = outer.length > inner.length;
  if (isNumbered(inner) && !taller) return false;
  const { index }: TableOptions = source.options;
  if (index !== undefined) return index;
  if (cells[0].some(isArray)) return taller;
  const doubt = `if ${describe(outer[0])} names a row, set index to true, and if a column, set index to false`;
  const mayBeColumns = counts(outer, 0) || outer.every((key) => YEAR.test(key));
  if (isNumbered(inner) && mayBeColumns) {
    source.warn(`each key is read as a column; ${doubt}`);
    return false;
  }
  if (!isNumbered(outer) || (mayBeColumns && !taller)) fail(`this object may hold rows or columns; ${doubt}`, 0);
  if (mayBeColumns || isNumbered(inner)) source.warn(`each key is read as a row; ${doubt}`);
  return true;
}

/** An object of objects that all have the same keys. */
function fromKeyed(source: Source, members: Member[], fail: Fail): Rows | undefined {
  if (!members.length || !members.every(isObject)) return undefined;
  const cells = members.map((member) => membersOf(member, fail));
  const inner = keysOf(cells[0]);
  const joined = inner.join();
  if (!inner.length || cells.some((line) => keysOf(line).join() !== joined)) return undefined;
  if (members.length === 1 && !/^[\d,]+$/.test(joined) && !(inner.length > 1 && cells[0].every(isObject))) {
    return undefined;
  }
  if (members.length > 1 && isByRow(source, keysOf(members), cells, fail)) {
    const key = indexName(inner);
    const fieldsAt = (i: number): Fields => recordOf([{ ...keyAsCell(members[i]), key }, ...cells[i]], fail);
    return { rows: members.map(({ offset }, i) => [offset, () => fieldsAt(i)]), index: [key] };
  }
  const columns = members.map(({ key }, j): Column => [key, cells[j]]);
  if (counts(inner, 0)) return fromColumns(columns, fail);
  // It comes last, so that the file's columns keep their numbers.
  const name = indexName(keysOf(members));
  return { ...fromColumns([...columns, [name, cells[0].map(keyAsCell)]], fail), index: [name] };
}

/** The rows of an object, or nothing if it is one record. */
function rowsWithin(source: Source, whole: Member, fail: Fail): Rows | undefined {
  const members = membersOf(whole, fail);
  const { columns }: TableOptions = source.options;
  const split = columns?.includes("data") && !/"data"\s*[,\]]/.test(whole.text) ? undefined : fromSplit(members, fail);
  if (split) return split;
  const lists = members.filter(isArray);
  if (lists.some(holdsRows)) return { ...fromLists(lists, fail), index: primaryKey(members, fail) };
  const keyed = fromKeyed(source, members, fail);
  if (keyed) return keyed;
  // A reply wraps its rows, as in { "result": { "points": […] }, "status": "ok" }.
  const bulk = members.find((member) => isObject(member) && /\[\s*[[{]|\}\s*,\s*"[^"]*"\s*:\s*\{/.test(member.text));
  const rest = lists.filter(({ text }) => /^\[\s*-?\d/.test(text));
  if (bulk && !rest.length) {
    const inner = membersOf(bulk, fail);
    const vectors = inner.filter(({ text }) => /^\[\s*\[/.test(text));
    const beside = vectors.length === 1 ? lists : [];
    if (beside.length) return fromLists([...beside, ...vectors], fail);
    const found = 2 * bulk.text.length > whole.text.length ? rowsWithin(source, bulk, fail) : undefined;
    if (found) return found;
  }
  if (members.length < 2 || !members.every((member) => isArray(member) || isObject(member))) return undefined;
  return fail("this object may hold rows or columns; save a list of records, or a list of rows", 0);
}

export function documentRows(source: Source, text: string, fail: Fail): Rows {
  const values = [...valuesIn(text, fail)];
  if (values.length !== 1) return asRows(values, fail);
  if (isArray(values[0])) return asRows(membersOf(values[0], fail), fail);
  return rowsWithin(source, values[0], fail) ?? asRows(values, fail);
}
