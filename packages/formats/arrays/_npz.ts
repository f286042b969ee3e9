import type { DenseMatrix, SparseMatrix } from "@submax/core";
import { describe, range } from "@submax/core/internal";
import { listed } from "../decoding/_cells.ts";
import type { Grid } from "../decoding/_grid.ts";
import { Source } from "../decoding/_source.ts";
import { vectorText } from "../decoding/_vectors.ts";
import { unzip } from "../decoding/_zip.ts";
import { gridOfColumns, type StoredColumn } from "../tables/_stored_columns.ts";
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

const isMatrix = ({ sides }: NamedArray): boolean => sides.length === 2 && sides[1] > 1;

function columnOf(array: NamedArray): StoredColumn | undefined {
  const { name, source, sides: [rows, columns = 1, deeper], fortran } = array;
  const cell = deeper === undefined && columns > 0 ? npyCells(source) : undefined;
  if (!cell) return undefined;
  if (!isMatrix(array)) return { name, cell };
  let matrix: DenseMatrix | undefined;
  const text = (i: number): string =>
    `[${range(columns).map((j) => cell(fortran ? j * rows + i : i * columns + j)).join(", ")}]`;
  return {
    name,
    lists: (wanted) => wanted.map((i) => matrix ? vectorText(matrix, i) : text(i)),
    vectors(): DenseMatrix {
      matrix = readNpy(source);
      return matrix;
    },
  };
}

/** The arrays as columns of a table. Where they differ in length, it has the rows of the one that is asked for. */
function gridOfArrays(source: Source, arrays: NamedArray[], wanted: readonly (string | number)[]): Grid {
  const chosen = arrays.find(({ name }) => wanted.some((column) => `${column}`.toLowerCase() === name.toLowerCase()));
  const matrices = arrays.filter(isMatrix);
  if (!chosen && matrices.some(({ sides }) => sides[0] !== matrices[0].sides[0])) {
    const names = listed(matrices.map(({ name }) => name));
    throw source.error(`it holds several matrices: ${names}; set columns to the one that holds the features`);
  }
  const rows = (chosen ?? matrices[0] ?? arrays.find(({ sides }) => sides.length === 1))?.sides[0];
  const columns = arrays.map((array) => rows && array.sides[0] === rows ? columnOf(array) : undefined);
  const unread = arrays.filter((_, j) => !columns[j]).map(({ name }) => name);
  if (unread.length === arrays.length) {
    throw source.error(`none of ${listed(unread)} is an array of numbers with one or two sides`);
  }
  source.notes.push(".npz", ...unread.length ? [`passed over for their shape or type: ${listed(unread)}`] : []);
  return gridOfColumns(source, columns.filter((column) => column !== undefined), rows!);
}

/** Reads NumPy's archives: one array, a sparse matrix, or named arrays, among which `wanted` may choose. */
export function readNpz(source: Source, wanted: readonly (string | number)[] = []): DenseMatrix | SparseMatrix | Grid {
  const arrays = arraysIn(source);
  const byName = new Map(arrays.map((array) => [array.name, array]));
  if (!arrays.length) throw source.error("the archive holds no array");
  if (["format", "shape", "data"].every((name) => byName.has(name))) return readScipy(source, byName);
  if (arrays.length > 1 || wanted.includes(arrays[0].name)) return gridOfArrays(source, arrays, wanted);
  source.notes.push(`.npz, array ${describe(arrays[0].name)}`);
  return readNpy(arrays[0].source);
}
