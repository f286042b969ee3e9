import type { DenseMatrix, SparseMatrix } from "@submax/core";
import { describe, range } from "@submax/core/internal";
import { listed } from "../decoding/_cells.ts";
import type { Grid } from "../decoding/_grid.ts";
import { Source } from "../decoding/_source.ts";
import { vectorText } from "../decoding/_vectors.ts";
import { unzip } from "../decoding/_zip.ts";
import { VECTOR_NAME } from "../tables/_lost_vectors.ts";
import { gridOfColumns, type StoredColumn } from "../tables/_stored_columns.ts";
import type { TableOptions } from "../tables/table.ts";
import { compress } from "./_compress.ts";
import { npyCells, type NpyHeader, npyHeader, readNpy } from "./_npy.ts";

interface NamedArray extends NpyHeader {
  readonly name: string;
  readonly source: Source;
}

export function arraysIn(archive: Source): NamedArray[] {
  return [...unzip(archive, (path) => path.endsWith(".npy"))].map(([path, bytes]) => {
    const name = path.slice(0, -".npy".length);
    const source = new Source(bytes, { name: `${archive.options.name ?? "input"} (${describe(name)})` });
    return { name, source, ...npyHeader(source) };
  });
}

/** The row or column of each entry, from where each row or column starts. */
function expand(source: Source, starts: ArrayLike<number>, lines: number, count: number): Int32Array {
  const rising = starts.length === lines + 1 && range(lines).every((i) => starts[i] <= starts[i + 1]);
  if (!rising || starts[0] !== 0 || starts[lines] !== count) throw source.error("indptr does not fit the entries");
  const places = new Int32Array(count);
  for (let i = 0; i < lines; i++) places.fill(i, starts[i], starts[i + 1]);
  return places;
}

/** Reads what `scipy.sparse.save_npz` writes. */
function readScipy(source: Source, arrays: Map<string, NamedArray>): SparseMatrix {
  const numbers = (name: string): Float32Array | Float64Array => {
    const array = arrays.get(name);
    if (!array) throw source.error(`the sparse matrix lacks its array ${describe(name)}`);
    return array.sides.includes(0) ? new Float64Array() : readNpy(array.source).data;
  };
  const format = npyCells(arrays.get("format")!.source)?.(0) ?? "";
  if (!["csr", "csc", "coo"].includes(format)) {
    throw source.error(`the sparse format is ${describe(format)}; save it after tocsr()`);
  }
  const shape = numbers("shape");
  const [rows, columns] = shape;
  if (shape.length !== 2 || !shape.every((side) => Number.isInteger(side) && side > 0)) {
    throw source.error("the sparse matrix must have two sides, none of them 0");
  }
  const data = numbers("data");
  source.checkDeclared("rows or columns", Math.max(rows, columns), data.length);
  const expanded = (lines: number): Int32Array => expand(source, numbers("indptr"), lines, data.length);
  const is = format === "csr" ? expanded(rows) : numbers(format === "coo" ? "row" : "indices");
  const js = format === "csc" ? expanded(columns) : numbers(format === "coo" ? "col" : "indices");
  for (const [places, side] of [[is, rows], [js, columns]] as const) {
    if (places.length === data.length && places.every((i) => Number.isInteger(i) && i >= 0 && i < side)) continue;
    throw source.error(`the places of the entries do not fit a matrix of ${rows} by ${columns}`);
  }
  const matrix = compress(source, [rows, columns], [is, js, data]);
  source.notes.push(`SciPy ${format}`);
  return matrix;
}

/** Arrays that name the rows, or give their classes. */
const NAMES = /^(.*_)?(ids?|(file_?)?names?|labels?|keys|paths|index)$/i;
const CLASSES = /^(y|labels?|targets?|masks?)(_|$)|_(y|labels?|targets?|masks?)$/i;

const widthOf = ({ sides }: NamedArray): number => sides.slice(1).reduce((product, side) => product * side, 1);
const isMatrix = (array: NamedArray): boolean => widthOf(array) > 1;
const isStack = (array: NamedArray): boolean => isMatrix(array) && array.sides.length > 2;

function columnOf(array: NamedArray): StoredColumn | undefined {
  const { name, source, sides: [rows], fortran } = array;
  const columns = widthOf(array);
  const cell = columns > 0 ? npyCells(source) : undefined;
  if (!cell) return undefined;
  if (!isMatrix(array)) return { name, cell };
  let matrix: DenseMatrix | undefined;
  // Until images are read, only their size matters, and writing out their pixels would take long.
  const text = (i: number): string =>
    isStack(array)
      ? `(${columns},[],[])`
      : `[${range(columns).map((j) => cell(fortran ? j * rows + i : i * columns + j)).join(", ")}]`;
  return {
    name,
    lists: (wanted) => wanted.map((i) => matrix ? vectorText(matrix, i) : text(i)),
    vectors(): DenseMatrix {
      matrix = readNpy(source);
      return matrix;
    },
  };
}

/** The stacks of images that may be the features. Embeddings go before them, and they go before classes and masks. */
function openStacks(source: Source, arrays: NamedArray[]): NamedArray[] {
  const { ignore = [] }: TableOptions = source.options;
  const open = arrays.filter((array) => isMatrix(array) && !CLASSES.test(array.name) && !ignore.includes(array.name));
  return open.some((array) => !isStack(array) && array.descr[1] === "f") ? [] : open.filter(isStack);
}

/** The arrays as columns of a table. Where they differ in length, it has the rows of the one that is asked for. */
function gridOfArrays(source: Source, all: NamedArray[], wanted: readonly (string | number)[]): Grid {
  const { ignore = [] }: TableOptions = source.options;
  const asked = all.filter(({ name }) => wanted.some((column) => `${column}`.toLowerCase() === name.toLowerCase()));
  const stacks = wanted.length ? asked.filter(isStack) : openStacks(source, all);
  const isPassed = (array: NamedArray): boolean =>
    isStack(array)
      ? !stacks.includes(array)
      : !wanted.length && stacks.length > 0 && isMatrix(array) && CLASSES.test(array.name);
  const arrays = all.filter((array) => !isPassed(array) || ignore.includes(array.name));
  const matrices = arrays.filter((array) => isMatrix(array) && !isPassed(array));
  if (!asked.length && (stacks.length > 1 || matrices.some(({ sides }) => sides[0] !== matrices[0].sides[0]))) {
    const names = listed(matrices.map(({ name }) => name));
    throw source.error(`it holds several matrices: ${names}; set columns to the one that holds the features`);
  }
  const rows = (asked[0] ?? matrices[0] ?? arrays.find(({ sides }) => sides.length === 1))?.sides[0];
  const columns = arrays.flatMap((array) => (rows && array.sides[0] === rows && columnOf(array)) || []);
  const unread = all.filter((array) => !columns.some(({ name }) => name === array.name));
  const names = listed(unread.map(({ name }) => name));
  if (!columns.length) throw source.error(`none of ${names} is an array of numbers with one side or more`);
  const lost = unread.find((array) =>
    isMatrix(array) || VECTOR_NAME.test(array.name) || /^(x|images)$/i.test(array.name)
  );
  if (lost && !wanted.length && columns.every((column) => "cell" in column)) {
    const cause = `${describe(lost.name)} seems to hold the features, but is not read for its shape or type`;
    throw source.error(`${cause}; save it as floats, as with numpy.stack, or set columns to the arrays to use`);
  }
  source.notes.push(".npz", ...unread.length ? [`passed over for their shape or type: ${names}`] : []);
  for (const { name, sides } of stacks) {
    source.notes.push(`each ${sides.slice(1).join(" × ")} of ${describe(name)} is one row`);
  }
  const ids = columns.flatMap((column, j) => "cell" in column && NAMES.test(column.name) ? [j] : []);
  return { ...gridOfColumns(source, columns, rows!), ids };
}

/** Reads NumPy's archives: one array, a sparse matrix, or named arrays, among which `wanted` may choose. */
export function readNpz(source: Source, wanted: readonly (string | number)[] = []): DenseMatrix | SparseMatrix | Grid {
  const arrays = arraysIn(source);
  const byName = new Map(arrays.map((array) => [array.name, array]));
  if (!arrays.length) throw source.error("the archive holds no array");
  if (["format", "shape", "data"].every((name) => byName.has(name))) return readScipy(source, byName);
  if (arrays.length > 1 || wanted.includes(arrays[0].name)) return gridOfArrays(source, arrays, wanted);
  const matrix = readNpy(arrays[0].source);
  source.notes.push(`.npz, array ${describe(arrays[0].name)}`, ...arrays[0].source.notes.slice(1));
  return matrix;
}
