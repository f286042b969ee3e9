import type { DenseMatrix, SparseMatrix } from "@submax/core";
import { describe, range } from "@submax/core/internal";
import { findColumn, isNumeric, isText, listed, NumberReader } from "./_cells.ts";
import { type Grid, type Line, openGrid } from "./_grid.ts";
import { isMatrixMarket, readMatrixMarket } from "./_matrix_market.ts";
import { NPY, readNpy } from "./_npy.ts";
import { Source } from "./_source.ts";
import { rolesOf } from "./_table_columns.ts";
import { checkComments, checkWidth, counts, type Shape, shapeOf } from "./_table_shape.ts";
import { LIMITS } from "./limits.ts";
import type { ColumnName, ReadOptions } from "./read_options.ts";

/** Options for {@linkcode readTable}. */
export interface TableOptions extends ReadOptions {
  /** Whether the first column holds row names, as pandas and R write them. */
  readonly index?: boolean;
  /** The columns of the matrix. The default is all that hold numbers and are not ids. */
  readonly columns?: readonly ColumnName[];
  /** Columns to leave out. */
  readonly ignore?: readonly ColumnName[];
  /** The column that names the rows. */
  readonly label?: ColumnName;
  /** Columns to leave out of the matrix and return in `kept`, such as groups or costs. */
  readonly keep?: readonly ColumnName[];
  /** True when the matrix should be square, which settles doubts about a header or an index. */
  readonly square?: boolean;
}

/** A column that is not part of the matrix. */
export interface KeptColumn {
  /** Its cells. Throws at an empty one. */
  text(): string[];
  /** Its numbers. Throws at a cell that is none. */
  numbers(): number[];
}

/** A table of numbers. */
export interface Table {
  /** The numbers. Only Matrix Market gives a sparse matrix. */
  readonly matrix: DenseMatrix | SparseMatrix;
  /** The rows' names, where the file has any. */
  readonly labels?: string[];
  /** The columns that `keep` asked for. */
  readonly kept: KeptColumn[];
  /** How the file was read, in one line. */
  readonly summary: string;
  /** The names of all the file's columns, where it has any. */
  readonly header?: string[];
  /** The delimiter of a text file. */
  readonly delimiter?: string;
  /** All the cells of some rows, as the file has them. */
  cells(rows: readonly number[]): string[][];
}

/** A first column that counts this many rows is too unlikely to be data. */
const SURE_INDEX = 8;

function* rowsFrom(grid: Grid, first: number): Generator<Line> {
  for (const row of grid.rows()) if (row.line >= first) yield row;
}

function summarize(source: Source, rows: number, used: number, rest: string[] = []): string {
  const parts = [`${rows} rows, ${used} columns used`, ...rest, ...source.notes];
  return `${source.options.name ?? "input"}: ${parts.join("; ")}`;
}

/** Settles what pandas may have added without a trace: the header 0, 1, 2 and an unnamed index. */
function settle(source: Source, grid: Grid, shape: Shape, options: TableOptions, numbers: number[]): TableOptions {
  const [first, ...below] = shape.body, cellsOf = ({ cells }: Line): string[] => numbers.map((j) => cells[j] ?? "");
  const numbered = options.header === undefined && !shape.header && below.length > 0 && counts(cellsOf(first), 0);
  const names = shape.body.map(({ cells }) => cells[0]);
  const indexed = options.index === undefined && !options.columns && numbers[0] === 0 && numbers.length > 1 &&
    names.length > 1 && (counts(names, 0) || counts(names, 1));
  if (!numbered && !indexed) return {};
  let rows = 0;
  if (options.square) { for (const _ of rowsFrom(grid, first.line)) rows++; }
  if (options.square && rows === numbers.length) return {};
  if (numbered) {
    // pandas writes every float with a point, so a bare integer above a column of them is no float of its making.
    const pointed = numbers.filter((j) => below.every(({ cells }) => /[.,e]/i.test(cells[j] ?? ""))).length;
    const floats = pointed === numbers.length || (pointed > 0 && numbers.length > 2);
    if (floats || rows === numbers.length + 1) {
      return source.notes.push(`line ${first.line} is a header`), { header: true };
    }
    const doubt = `${describe(first.cells.join())} may be pandas' header or a row of data`;
    if (numbers.length > 2) throw source.error(`${doubt}; set header to true or false`, first.line);
    source.notes.push(`line ${first.line} is read as data; if it is pandas' header, set header`);
  }
  if (!indexed) return {};
  if (rows === numbers.length - 1) return { index: true };
  if (!shape.header && names.length >= SURE_INDEX) {
    throw source.error(
      "column 1 counts the rows, so it may be an index or data; set index to true or false",
      first.line,
    );
  }
  source.notes.push("column 1 counts the rows and is read as data; if it is an index, set index");
  return {};
}

function fromGrid(source: Source, grid: Grid, shape: Shape, options: TableOptions): Table {
  const { header, width, body } = shape, roles = rolesOf(source, shape, options), { numbers } = roles;
  const { header: numbered, index } = settle(source, grid, shape, options, numbers);
  if (numbered) return fromGrid(source, grid, { width, header: body[0].cells, body: body.slice(1) }, options);
  if (index) return fromGrid(source, grid, shape, { ...options, index });
  const title = (j: number): string => `column ${j + 1}${header?.[j] ? ` (${describe(header[j])})` : ""}`;
  if (!numbers.length) throw source.error("no column holds numbers; if it should, set delimiter", body[0].line);

  // Each cell takes a byte, so blank lines cannot inflate this.
  const room = Math.min(grid.maxRows, grid.delimiter ? Math.ceil(source.bytes.length / width) : Infinity);
  const data = new Float64Array(room * numbers.length), reader = new NumberReader(source), lines: number[] = [];
  const texts = new Map([...roles.labels, ...roles.kept].map((j) => [j, [] as string[]]));
  const numeric = roles.text.map(() => 0), remedy = "; fix it, or leave the column out with ignore";
  let at = 0;
  for (const row of rowsFrom(grid, body[0].line)) {
    const { line, cells } = row;
    checkWidth(source, row, width);
    if (lines.push(line) > LIMITS.rows) throw source.error(`it is over the limit of ${LIMITS.rows} rows`, line);
    for (let k = 0; k < numbers.length; k++) {
      const value = data[at++] = reader.read(cells[numbers[k]], line);
      if (value !== value) throw reader.refusal(cells[numbers[k]], line, title(numbers[k]), remedy);
    }
    for (const [j, column] of texts) column.push(cells[j]);
    roles.text.forEach((j, k) => numeric[k] += +isNumeric(cells[j]));
  }
  reader.finish(grid.delimiter);
  const rows = lines.length, mixed = roles.text.find((_, k) => numeric[k] > rows / 2);
  if (mixed !== undefined) {
    const { line, cells } = body.find(({ cells }) => isText(cells[mixed]))!;
    throw reader.refusal(cells[mixed], line, title(mixed), remedy);
  }
  if (numbers[0] !== 0) {
    checkComments(
      source,
      grid,
      ({ cells }) => isText(body[0].cells[0]) && cells.length === width && isNumeric(cells[numbers[0]]),
    );
  }

  const label = roles.labels.find((j) => new Set(texts.get(j)).size === rows) ?? roles.labels.at(0),
    used = new Set(numbers);
  const name = (j: number): string => header?.[j] || `column ${j + 1}`, out = range(width).filter((j) => !used.has(j));
  const keptColumn = (j: number): KeptColumn => ({
    text: () =>
      texts.get(j)!.map((cell, i) => {
        if (/^(|NA|NaN|nan|#N\/A)$/.test(cell)) throw source.error(`${title(j)} has no value`, lines[i]);
        return cell;
      }),
    numbers(): number[] {
      const values = texts.get(j)!.map((cell, i) => reader.read(cell, lines[i])), bad = values.findIndex(Number.isNaN);
      if (bad >= 0) throw reader.refusal(texts.get(j)![bad], lines[bad], title(j));
      return reader.finish(grid.delimiter), values;
    },
  });
  return {
    matrix: { rows, columns: numbers.length, data: data.subarray(0, at) },
    labels: label === undefined ? undefined : texts.get(label),
    kept: roles.kept.map(keptColumn),
    header,
    delimiter: grid.delimiter,
    summary: summarize(source, rows, numbers.length, [
      header ? `used: ${listed(numbers.map(name))}` : "no header",
      ...out.length ? [`left out: ${listed(out.map(name))}`] : [],
      ...label === undefined ? [] : [`labels from ${describe(name(label))}`],
    ]),
    cells(wanted): string[][] {
      const found = new Map(wanted.map((i) => [lines[i], [] as string[]]));
      for (const { line, cells } of grid.rows()) if (found.has(line)) found.set(line, cells.slice(0, width));
      return wanted.map((i) => found.get(lines[i])!);
    },
  };
}

function fromArray(source: Source, whole: DenseMatrix | SparseMatrix, options: TableOptions): Table {
  const { rows, columns: width } = whole, { columns, ignore = [], keep = [], label, index } = options;
  const find = (names: readonly ColumnName[]): number[] =>
    names.map((name) => findColumn(source, name, undefined, width));
  const labels = find(label !== undefined ? [label] : index ? [1] : []),
    aside = [...find([...ignore, ...keep]), ...labels];
  const entry = (i: number, j: number): number => {
    if ("data" in whole) return whole.data[i * width + j];
    const k = whole.indices.subarray(whole.starts[i], whole.starts[i + 1]).indexOf(j);
    return k < 0 ? 0 : whole.values[whole.starts[i] + k];
  };
  const column = (j: number): number[] => range(rows).map((i) => entry(i, j));
  let matrix = whole;
  if (columns || aside.length) {
    if (!("data" in whole)) throw source.error("columns cannot be picked from a sparse matrix");
    const used = columns ? find(columns) : range(width).filter((j) => !aside.includes(j)), count = used.length;
    const data = whole.data.slice(0, rows * Math.min(count, width)).map((_, k) =>
      entry(Math.floor(k / count), used[k % count])
    );
    matrix = { rows, columns: count, data };
  }
  return {
    matrix,
    labels: labels.length ? column(labels[0]).map(String) : undefined,
    kept: find(keep).map((j) => ({ text: () => column(j).map(String), numbers: () => column(j) })),
    summary: summarize(source, rows, matrix.columns),
    cells: (wanted) => wanted.map((i) => range(width).map((j) => `${entry(i, j)}`)),
  };
}

/**
 * Reads a table of numbers from delimited text, .xlsx, .npy or Matrix Market, any of them gzipped.
 *
 * @example
 * ```ts
 * import { readTable } from "@submax/formats";
 * import assert from "node:assert/strict";
 *
 * const { matrix, labels } = await readTable(new TextEncoder().encode("town;rain\nOslo;1,5\nRome;0,25\n"));
 * assert.deepEqual([labels, matrix], [["Oslo", "Rome"], { rows: 2, columns: 1, data: Float64Array.of(1.5, 0.25) }]);
 * ```
 *
 * @param bytes The file's content. The matrix of an .npy file may share it.
 * @param options Whatever the file leaves in doubt.
 * @throws {FormatError} If the file is damaged or ambiguous.
 */
export async function readTable(bytes: Uint8Array, options: TableOptions = {}): Promise<Table> {
  const source = await Source.open(bytes, options);
  if (source.startsWith(NPY)) return fromArray(source, readNpy(source), options);
  if (isMatrixMarket(source)) return fromArray(source, readMatrixMarket(source), options);
  const grid = await openGrid(source);
  return fromGrid(source, grid, shapeOf(source, grid), options);
}
