import type { SparseMatrix } from "@submax/core";
import type { Source } from "../decoding/_source.ts";

/** The entries of `order` by ascending key, with equal ones left as they were. */
function sortedBy(order: Int32Array, keys: ArrayLike<number>, keyCount: number): Int32Array {
  const next = new Int32Array(keyCount + 1);
  for (let k = 0; k < order.length; k++) next[keys[k] + 1]++;
  for (let key = 0; key < keyCount; key++) next[key + 1] += next[key];
  const sorted = new Int32Array(order.length);
  for (const k of order) sorted[next[keys[k]]++] = k;
  return sorted;
}

/** The places of a matrix's entries, row by row and in each row by column. */
export function rowMajorOrder(rows: number, columns: number, is: ArrayLike<number>, js: ArrayLike<number>): Int32Array {
  return sortedBy(sortedBy(new Int32Array(is.length).map((_, k) => k), js, columns), is, rows);
}

/** The value at a place after a further entry `k` there, where `first` was the first. */
type Join = (value: number, k: number, first: number) => number;

/** Sorts entries into rows, and joins those at one place. */
export function sparseOf(
  [rows, columns]: readonly number[],
  [is, js, data]: readonly ArrayLike<number>[],
  join: Join,
): SparseMatrix {
  const starts = new Int32Array(rows + 1);
  const indices = new Int32Array(data.length);
  const values = new Float64Array(data.length);
  let size = 0;
  let first = -1;
  for (const k of rowMajorOrder(rows, columns, is, js)) {
    if (first >= 0 && is[k] === is[first] && js[k] === js[first]) {
      values[size - 1] = join(values[size - 1], k, first);
      continue;
    }
    first = k;
    starts[is[k] + 1]++;
    indices[size] = js[k];
    values[size++] += data[k];
  }
  for (let i = 0; i < rows; i++) starts[i + 1] += starts[i];
  return { rows, columns, starts, indices: indices.subarray(0, size), values: values.subarray(0, size) };
}

/** Entries at one place add up, as they do in SciPy. */
export function compress(
  source: Source,
  sides: readonly number[],
  entries: readonly ArrayLike<number>[],
): SparseMatrix {
  const [, , data] = entries;
  const matrix = sparseOf(sides, entries, (total, k) => total + data[k]);
  if (!matrix.values.every(Number.isFinite)) throw source.error("entries at one place add up to infinity");
  return matrix;
}
