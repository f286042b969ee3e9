// Turns a table that describes a black box's elements into rows of finite numbers.
import { InputError } from "@submax/core";
import { checkLength, checkMemory, range, sum } from "@submax/core/internal";
import { type Cell, fileOf, type FileSpec } from "../spec.ts";
import { readById } from "./_by_id.ts";
import { type Inputs, nameOf } from "./_inputs.ts";
import { columnOf } from "./_table_features.ts";

/** A missing cell is null. */
type Column = readonly Cell[];

function checkRows(name: string, rows: number, dimension: number): void {
  if (rows === dimension) return;
  throw new InputError(`${name} must have a row for each of the ${dimension} elements, found ${rows}`);
}

function inlineColumns(rows: Cell[][], dimension: number): Column[] {
  checkRows("features", rows.length, dimension);
  for (const [i, row] of rows.entries()) checkLength(`features[${i}]`, row.length, rows[0].length);
  return rows[0].map((_, c) => rows.map((row) => row[c]));
}

/** The row of each element. The ids are read as a file of `id row`, so that they match as any other file's do. */
async function rowsById(path: string, ids: readonly string[], dimension: number, inputs: Inputs): Promise<number[]> {
  const lines = ids.map((id, row) => `"${id.replaceAll('"', '""')}",${row}\n`);
  const bytes = new TextEncoder().encode(`id,row\n${lines.join("")}`);
  const options = { name: nameOf(path), header: true, delimiter: ",", label: 1, column: 2 };
  const column = await readById(bytes, options, { dimension, names: inputs.labels }, path);
  for (const warning of column.warnings ?? []) inputs.warn(warning);
  return column.numbers();
}

async function tableColumns(spec: FileSpec, dimension: number, inputs: Inputs): Promise<Column[]> {
  const { path } = fileOf(spec);
  const { matrix, labels, categories = [] } = await inputs.table(spec, { mixed: true, categories: true });
  const rows = labels ? await rowsById(path, labels, dimension, inputs) : range(matrix.rows);
  checkRows(`${nameOf(path)}: features`, rows.length, dimension);
  const dense = inputs.dense(matrix);
  const numbers = range(dense.columns).map((c) => Array.from(columnOf(dense, c), (x) => Number.isNaN(x) ? null : x));
  return [...numbers, ...categories.map(({ cells }) => cells)].map((column: Column) => rows.map((row) => column[row]));
}

function isText(column: Column): boolean {
  return column.some((cell) => typeof cell === "string");
}

function kindsIn(column: Column): Cell[] {
  return [...new Set(column)].filter((cell) => cell !== null);
}

function oneHot(column: Column): Column[] {
  return kindsIn(column).map((kind) => column.map((cell) => cell === null ? null : Number(cell === kind)));
}

function filled(column: Column): number[] {
  const present = column.filter((cell) => typeof cell === "number");
  const mean = sum(present.map((cell) => cell / present.length));
  return column.map((cell) => typeof cell === "number" ? cell : mean);
}

/** Text becomes a column of 0 or 1 for each value, and a missing cell gets the mean of its column. */
export async function readElementFeatures(
  spec: FileSpec | Cell[][],
  dimension: number,
  inputs: Inputs,
): Promise<Float64Array[]> {
  const inline = Array.isArray(spec);
  const name = inline ? "features" : nameOf(fileOf(spec).path);
  const columns = inline ? inlineColumns(spec, dimension) : await tableColumns(spec, dimension, inputs);
  const width = sum(columns.map((column) => isText(column) ? kindsIn(column).length : 1));
  const bytes = 3 * Float64Array.BYTES_PER_ELEMENT * dimension * width;
  checkMemory(`Making ${width} features of ${name}`, bytes, inputs.maxMemory, "leave out text with many values");
  const texts = columns.filter(isText).length;
  const missing = sum(columns.map((column) => column.filter((cell) => cell === null).length));
  if (texts) inputs.note(`${name}: columns of text (${texts}) became a feature of 0 or 1 for each value`);
  if (missing) inputs.note(`${name}: missing cells (${missing}) were given the mean of their column`);
  const features = columns.flatMap((column) => isText(column) ? oneHot(column) : [column]).map(filled);
  return range(dimension).map((i) => Float64Array.from(features, (column) => column[i]));
}
