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

/** Sorts entries into rows. Those at one place add up, as they do in SciPy. */
export function compress(
  source: Source,
  rows: number,
  columns: number,
  is: ArrayLike<number>,
  js: ArrayLike<number>,
  data: ArrayLike<number>,
): SparseMatrix {
  const order = rowMajorOrder(rows, columns, is, js);
  const before = (a: number, b: number): number => is[a] - is[b] || js[a] - js[b];
  const starts = new Int32Array(rows + 1);
  const indices = new Int32Array(data.length);
  const values = new Float64Array(data.length);
  let size = 0;
  order.forEach((k, place) => {
    if (place === 0 || before(order[place - 1], k)) {
      starts[is[k] + 1]++;
      indices[size++] = js[k];
    }
    values[size - 1] += data[k];
  });
  if (!values.every(Number.isFinite)) throw source.error("entries at one place add up to infinity");
  for (let i = 0; i < rows; i++) starts[i + 1] += starts[i];
  return { rows, columns, starts, indices: indices.subarray(0, size), values: values.subarray(0, size) };
}
