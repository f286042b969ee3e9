import type { DenseMatrix, SparseMatrix } from "@submax/core";
import { describe, range } from "@submax/core/internal";
import { compress } from "../arrays/_compress.ts";
import { findColumn, isAmount, isMissing, listed } from "../decoding/_cells.ts";
import { commonest, type Grid, type Line } from "../decoding/_grid.ts";
import { NumberReader } from "../decoding/_number_reader.ts";
import { sparseFault, sparseVector } from "../decoding/_packed_vectors.ts";
import type { Source } from "../decoding/_source.ts";
import { packedLength, parseVector, vectorEntries, wrongLength } from "../decoding/_vectors.ts";
import { LIMITS } from "../decoding/limits.ts";
import type { Found } from "./_grid_table.ts";
import { missingVectors } from "./_lost_vectors.ts";
import { rolesOf } from "./_table_columns.ts";
import { checkComments, checkWidth, type Shape, titleOf } from "./_table_shape.ts";
import type { TableOptions } from "./table.ts";

/** Lists of whole numbers are tags or tokens unless this share of them have one length. */
const SAME_LENGTH = 0.9;
/** Sparse vectors that are longer than this stay sparse. */
const MOST_FILLED_IN = 1024;
/** No packed vector is shorter, which spares plain numbers a closer look. */
const SHORTEST_PACKED = 24;

interface VectorColumn {
  readonly place: number;
  /** The commonest length in the first rows. */
  readonly length: number;
  /** True when its lists look more like tags, tokens or footnotes than like features. */
  readonly doubtful: boolean;
}

/** The columns in which most cells of these rows are lists of numbers. */
export function vectorColumns(rows: readonly Line[], width: number): VectorColumn[] {
  return range(width).flatMap((place) => {
    const mayBeOne = (cell = ""): boolean => cell.length >= SHORTEST_PACKED || /[\]})]/.test(cell.at(-1) ?? "");
    if (!rows.some(({ cells }) => mayBeOne(cells[place]))) return [];
    const cells = rows.map((row) => row.cells[place] ?? "").filter((cell) => !isMissing(cell) && cell !== "[]");
    const lists = cells.map(vectorEntries).filter((entries) => entries !== undefined);
    const packed = cells.map(packedLength).filter((length) => length !== undefined);
    if (2 * (lists.length + packed.length) < cells.length) return [];
    if (packed.length) return [{ place, length: commonest(packed.reverse()), doubtful: false }];
    if (!lists.length) return [];
    // Among other amounts, (1,200) is a loss.
    if (cells.every(isAmount) && (lists.length < cells.length || lists.some(({ length }) => length === 1))) return [];
    const length = commonest(lists.map((entries) => entries.length).reverse());
    const alike = lists.filter((entries) => entries.length === length).length;
    const whole = lists.every((entries) => entries.every((entry) => /^-?\d+$/.test(entry)));
    return [{ place, length, doubtful: length < 2 || (whole && alike < SAME_LENGTH * lists.length) }];
  });
}

/** The columns of vectors, by their text or by their type. */
export function vectorsIn({ traits = [] }: Grid, { body, width }: Shape): VectorColumn[] {
  const typed = range(traits.length).filter((j) => traits[j].matrix && body.some(({ cells }) => cells[j]));
  const others = vectorColumns(body, width).filter(({ place }) => !traits[place]?.matrix && !traits[place]?.bytes);
  return [...others, ...typed.map((place) => ({ place, length: 2, doubtful: false }))];
}

/** A row above vectors is a header if it has words in their place, whatever the other columns hold. */
export function headsVectors(rows: Line[], width: number): boolean | undefined {
  const above = vectorColumns(rows, width).filter(({ doubtful }) => !doubtful).map(({ place }) => rows[0].cells[place]);
  const isName = (cell = ""): boolean => !isMissing(cell) && !/[[{]\s*[-+.\d]/.test(cell) && !packedLength(cell);
  return above.length ? above.every(isName) : undefined;
}

/** The columns that make up the features, or none if no vector is among them. */
function chosenColumns(source: Source, shape: Shape, vectors: VectorColumn[], options: TableOptions): number[] {
  const find = (name: string | number): number => findColumn(source, name, shape.header, shape.width);
  if (options.columns) {
    const given = options.columns.map(find);
    return vectors.some(({ place }) => given.includes(place)) ? given : [];
  }
  const { ignore = [], keep = [], label } = options;
  const aside = [...ignore, ...keep, ...label === undefined ? [] : [label]].map(find);
  const open = vectors.filter(({ place }) => !aside.includes(place));
  const sure = open.filter(({ doubtful }) => !doubtful);
  const wide = open.filter(({ length }) => length > 1);
  const places = (sure.length || rolesOf(source, shape, options).numbers.length ? sure : wide).map(({ place }) =>
    place
  );
  // Some services give each vector twice.
  const isCopy = (j: number): boolean => shape.body.every(({ cells }) => cells[j] === cells[places[0]]);
  if (places.length < 2 || (shape.body.length > 1 && places.every(isCopy))) return places.slice(0, 1);
  const names = listed(places.map((j) => shape.header?.[j] || `${j + 1}`));
  throw source.error(`several columns hold vectors: ${names}; set columns to the one that holds the features`);
}

function doubled(data: Float64Array): Float64Array<ArrayBuffer> {
  const larger = new Float64Array(2 * data.length);
  larger.set(data);
  return larger;
}

/** Reads a column of sparse vectors, among which Spark writes a full one where that is shorter. */
function parseSparse(source: Source, grid: Grid, shape: Shape, place: number, length: number): SparseMatrix {
  const title = titleOf(shape, place);
  const [is, js, data]: number[][] = [[], [], []];
  let rows = 0;
  for (const row of grid.rows()) {
    if (row.line < shape.body[0].line) continue;
    checkWidth(source, row, shape.width);
    const cell = row.cells[place];
    if (isMissing(cell)) throw missingVectors(source, grid, shape, place, row);
    const read = sparseVector(cell) ?? parseVector(cell);
    if (typeof read === "string") throw source.error(`${title} ${read}`, row.line);
    const vector = Array.isArray(read) ? { length: read.length, indices: range(read.length), values: read } : read;
    const fault = sparseFault(vector);
    if (fault) throw source.error(`${title} ${fault}`, row.line);
    if (vector.length !== length) throw source.error(wrongLength(title, vector.length, length), row.line);
    for (const [k, j] of vector.indices.entries()) {
      is.push(rows);
      js.push(j);
      data.push(vector.values[k]);
    }
    rows++;
  }
  source.checkDeclared("columns", length, data.length);
  return compress(source, [rows, length], [is, js, data]);
}

/** Reads one column as a matrix. Without a `length`, its cells are plain numbers. */
function parseColumn(source: Source, grid: Grid, shape: Shape, place: number, length?: number): DenseMatrix {
  const title = titleOf(shape, place);
  const columns = length ?? 1;
  if (columns > LIMITS.columns) throw source.error(`${title} is over the limit of ${LIMITS.columns} columns`);
  const typed = grid.traits?.[place].matrix?.();
  if (typed && "starts" in typed) throw source.error(`${title} holds sparse vectors, which are compared alone`);
  if (typed) return typed;
  const stored = length === undefined ? undefined : grid.vectors?.(place, length, title);
  if (stored) return stored;
  // In text, each number takes a byte, so blank lines cannot inflate this.
  const room = length === undefined
    ? grid.maxRows
    : Math.min(grid.maxRows, grid.delimiter ? Math.ceil(source.size / columns) : Infinity);
  if (room * columns > LIMITS.bytes) throw source.error(`${title} is over the limit of ${LIMITS.bytes} numbers`);
  let data = new Float64Array(room * columns);
  const reader = new NumberReader(source);
  let rows = 0;
  for (const row of grid.rows([place])) {
    const { line, cells } = row;
    if (line < shape.body[0].line) continue;
    checkWidth(source, row, shape.width);
    if (length !== undefined && isMissing(cells[place])) throw missingVectors(source, grid, shape, place, row);
    const values = length === undefined ? [reader.read(cells[place], line)] : parseVector(cells[place]);
    if (typeof values === "string") throw source.error(`${title} ${values}`, line);
    if (Number.isNaN(values[0])) throw reader.refusal(cells[place], line, title);
    if (values.length !== columns) throw source.error(wrongLength(title, values.length, columns), line);
    // Sparse vectors further down may take less than a byte for each number.
    if (columns * rows === data.length) data = doubled(data);
    data.set(values, columns * rows++);
  }
  reader.finish(grid.delimiter);
  return { rows, columns, data: data.subarray(0, rows * columns) };
}

function sideBySide(parts: DenseMatrix[]): DenseMatrix {
  if (parts.length === 1) return parts[0];
  const { rows } = parts[0];
  const columns = parts.reduce((total, part) => total + part.columns, 0);
  const data = new Float64Array(rows * columns);
  let left = 0;
  for (const { columns: width, data: part } of parts) {
    for (let i = 0; i < rows; i++) data.set(part.subarray(i * width, (i + 1) * width), i * columns + left);
    left += width;
  }
  return { rows, columns, data };
}

/** The options, with what the format settles and with the columns that can be neither numbers nor names left out. */
export function settled(
  source: Source,
  grid: Grid,
  shape: Shape,
  vectors: VectorColumn[],
  options: TableOptions,
): TableOptions {
  const { ignore = [], keep = [], label } = options;
  const { abridged = [], header = options.header } = grid;
  for (const name of label === undefined ? keep : [...keep, label]) {
    if (!abridged.includes(findColumn(source, name, shape.header, shape.width))) continue;
    throw source.error(`column ${describe(name)} holds lists, where one value for each row is needed`);
  }
  const lists = [...abridged, ...vectors.filter(({ doubtful }) => !doubtful).map(({ place }) => place)];
  const index = options.index ?? (grid.header === false ? false : undefined);
  return { ...options, header, index, ignore: [...ignore, ...lists.map((j) => j + 1)] };
}

/** The table's column of vectors, if it has one, with any others that are named beside it. */
export function findVectors(
  source: Source,
  grid: Grid,
  shape: Shape,
  vectors: VectorColumn[],
  options: TableOptions,
): Found | undefined {
  const columns = vectors.length ? chosenColumns(source, shape, vectors, options) : [];
  if (!columns.length) return undefined;
  const typed = columns.length === 1 ? grid.traits?.[columns[0]].matrix?.() : undefined;
  if (typed) return { matrix: typed, columns };
  const lengthOf = (j: number): number | undefined => vectors.find(({ place }) => place === j)?.length;
  const [first] = columns;
  const staysSparse = columns.length === 1 && lengthOf(first)! > MOST_FILLED_IN && !grid.abridged?.includes(first) &&
    shape.body.some(({ cells }) => sparseVector(cells[first] ?? ""));
  const matrix = staysSparse
    ? parseSparse(source, grid, shape, first, lengthOf(first)!)
    : sideBySide(columns.map((j) => parseColumn(source, grid, shape, j, lengthOf(j))));
  const isRow = ({ cells }: Line): boolean =>
    cells.length === shape.width && cells.some((cell) => vectorEntries(cell) ?? packedLength(cell));
  if (!columns.includes(0)) checkComments(source, grid, isRow);
  return { matrix, columns };
}
