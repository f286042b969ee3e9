// What the typed fields of Parquet and Arrow mean as the columns of a table.
import type { DenseMatrix } from "@submax/core";
import { range } from "@submax/core/internal";
import { ID_HEADER } from "../decoding/_cells.ts";
import { type Grid, type RowNames, SAMPLE, type Trait } from "../decoding/_grid.ts";
import type { Source } from "../decoding/_source.ts";
import { vectorText } from "../decoding/_vectors.ts";
import { LIMITS } from "../decoding/limits.ts";
import { gridOfColumns, type StoredColumn } from "../tables/_stored_columns.ts";
import { type Field, listText, textOf } from "./_field.ts";
import { pandasIndex, UNNAMED } from "./_pandas_index.ts";
import { isSparseStruct, sparseColumn } from "./_sparse_vectors.ts";

/** Bytes in a row. The limit for fingerprints has room for what the format adds to each. */
const MOST_BYTES = { digest: 32, fingerprint: 4200 };
const NOT_TEXT = /\ufffd|[^\P{Cc}\s]/u;
const BITS = /^[01]+$/;
const DIGITS = /^\d+$/;

/** Whether the field holds whole files, such as images, which are never read. Hugging Face calls those `bytes`. */
export function holdsFiles({ path, type, depth, bytes }: Field, rows: number): boolean {
  if (type.kind !== "bytes") return false;
  return depth > 0 || (path.length > 1 && path.at(-1) === "bytes") || bytes > MOST_BYTES.fingerprint * rows;
}

/** Older writers do not mark text, so bytes are text if the first rows read as such. */
function asText(field: Field, rows: number): Field {
  if (field.type.kind !== "bytes" || holdsFiles(field, rows)) return field;
  const decoder = new TextDecoder();
  const convert = (bytes: unknown): string => decoder.decode((bytes ?? undefined) as Uint8Array | undefined);
  const binary = range(Math.min(rows, SAMPLE)).some((row) => NOT_TEXT.test(convert(field.at(row))));
  return binary ? field : { ...field, type: { kind: "string", convert } };
}

function nameOf({ path }: Field): string {
  return path.join(".").replace(UNNAMED, (_, level) => +level ? `index_${level}` : "index");
}

/** Whether whole numbers are ids: they are stored as text, or are too long for a quantity. */
function holdsIds(field: Field, rows: number, typed: boolean): boolean {
  const { kind, single } = field.type;
  if (single || !(kind === "number" || (kind === "string" && typed))) return false;
  const values = range(Math.min(rows, SAMPLE)).map(field.at).filter((value) => value !== null);
  if (kind === "number" && values.some((value) => typeof value === "number")) return false;
  const cells = values.map((value) => textOf(value, field.type)).filter(Boolean);
  if (kind === "string") return cells.every((cell) => DIGITS.test(cell)) && !cells.every((cell) => BITS.test(cell));
  return cells.every((cell) => /^-?\d+$/.test(cell)) &&
    2 * cells.filter((cell) => !Number.isSafeInteger(+cell)).length > cells.length;
}

function plainColumn(field: Field, rows: number, typed: boolean): StoredColumn {
  const { type } = field;
  const column = { name: nameOf(field), cell: (row: number): string => textOf(field.at(row), type) };
  if (type.kind === "span") return { ...column, aside: true };
  if (type.kind === "bytes") {
    const first = range(Math.min(rows, SAMPLE)).map(field.at) as (Uint8Array | null)[];
    const long = first.some((bytes) => (bytes?.length ?? 0) > MOST_BYTES.digest);
    return { ...column, aside: true, bytes: true, lost: long ? "bytes" : undefined };
  }
  if (holdsIds(field, rows, typed)) return { ...column, aside: true, id: true };
  return type.kind === "number" || type.kind === "boolean" ? { ...column, numbers: field.numbers } : column;
}

function listColumn(field: Field, siblings: readonly Field[]): StoredColumn {
  const { type, depth } = field;
  const has = (name: string): boolean => siblings.some(({ path }) => path.length > 1 && path.at(-1) === name);
  const numeric = type.kind === "number";
  const weights = has("key") && siblings.every((sibling) => sibling.type.kind === "number");
  const sound = numeric && has("sampling_rate");
  const lost = sound ? "sound" : numeric && depth > 1 ? "lists of lists" : weights ? "maps" : undefined;
  let matrix: DenseMatrix | undefined;
  return {
    name: nameOf(field),
    lost,
    aside: sound || type.kind === "span" || has("key"),
    lists: (rows) =>
      matrix && depth === 1
        ? rows.map((i) => vectorText(matrix!, i))
        : field.lists(rows).map((list) => listText(list, type, depth)),
    vectors(length, title): DenseMatrix {
      matrix = field.vectors(length, title);
      return matrix;
    },
  };
}

function unreadColumn(field: Field, rows: number): StoredColumn | undefined {
  const files = holdsFiles(field, rows);
  if (!files && field.type.kind !== "unread") return undefined;
  const unread = files ? "images or other files" : `the type ${field.type.name}`;
  const trait: Trait = { aside: true, unread, lost: files ? unread : undefined };
  const text = `(${field.type.name?.toLowerCase() ?? "binary"})`;
  return { name: nameOf(field), ...trait, cell: () => text };
}

/** The first column of ids that tells the first rows apart. */
function idNames(columns: readonly StoredColumn[], rows: number): RowNames | undefined {
  const first = range(Math.min(rows, SAMPLE));
  const ids = columns.flatMap((column) => column.id && "cell" in column ? [column] : []);
  const found = ids.find(({ cell }) => new Set(first.map(cell)).size === first.length);
  return found && { title: found.name, counted: !ID_HEADER.test(found.name), of: found.cell };
}

/** A struct gives a column for each of its fields. `pandas` is the metadata of that name. */
export function gridOfFields(source: Source, fields: readonly Field[], rows: number, pandas?: string): Grid {
  if (!(rows > 0) || !fields.length) throw source.error("there is no data in it");
  if (rows > LIMITS.rows || fields.length > LIMITS.columns) {
    throw source.error(`it is over the limit of ${LIMITS.rows} rows or ${LIMITS.columns} columns`);
  }
  const { levels, names } = pandasIndex(fields, rows, pandas);
  // Where even the numbers are stored as text, being text says nothing.
  const typed = fields.some((field) => field.type.kind === "number" && !levels.includes(field));
  const parentOf = ({ path }: Field): string => JSON.stringify(path.slice(0, -1));
  const structs = new Map<string, Field[]>(fields.map((field) => [parentOf(field), []]));
  for (const field of fields) structs.get(parentOf(field))!.push(field);
  const columns = fields.flatMap((field): StoredColumn[] => {
    const siblings = structs.get(parentOf(field))!;
    if (isSparseStruct(siblings)) return field === siblings[0] ? [sparseColumn(source, siblings, rows)] : [];
    const column = unreadColumn(field, rows) ??
      (field.depth ? listColumn(field, siblings) : plainColumn(asText(field, rows), rows, typed));
    return [levels.includes(field) ? { ...column, aside: true, index: true, id: false, lost: undefined } : column];
  });
  return { ...gridOfColumns(source, columns, rows), names: names ?? idNames(columns, rows) };
}
