// Dense linear algebra on matrices stored row by row.
import { Cholesky } from "@submax/core/internal";

/** Which entries of a product are worth the work. */
export type Sparsity = "none" | "only the lower triangle is wanted" | "b is lower triangular";

/** `out` = a·bᵀ, where both have `width` columns. Two rows by four at a time keep eight sums in flight. */
export function multiplyRows(
  a: Float64Array,
  b: Float64Array,
  width: number,
  out: Float64Array,
  sparsity: Sparsity = "none",
): void {
  const rows = a.length / width;
  const columns = b.length / width;
  const lowerOnly = sparsity === "only the lower triangle is wanted";
  const triangular = sparsity === "b is lower triangular";
  for (let i = 0; i < rows; i += 2) {
    // A block that overhangs the edge repeats the last row.
    const i1 = Math.min(i + 1, rows - 1);
    const a0 = i * width, a1 = i1 * width;
    const end = lowerOnly ? i1 + 1 : columns;
    for (let j = 0; j < end; j += 4) {
      const j1 = Math.min(j + 1, columns - 1), j2 = Math.min(j + 2, columns - 1), j3 = Math.min(j + 3, columns - 1);
      const b0 = j * width, b1 = j1 * width, b2 = j2 * width, b3 = j3 * width;
      const terms = triangular ? j3 + 1 : width;
      let s00 = 0, s01 = 0, s02 = 0, s03 = 0, s10 = 0, s11 = 0, s12 = 0, s13 = 0;
      for (let c = 0; c < terms; c++) {
        const u = a[a0 + c], v = a[a1 + c];
        const p = b[b0 + c], q = b[b1 + c], r = b[b2 + c], s = b[b3 + c];
        s00 += u * p, s01 += u * q, s02 += u * r, s03 += u * s;
        s10 += v * p, s11 += v * q, s12 += v * r, s13 += v * s;
      }
      const top = i * columns, bottom = i1 * columns;
      out[top + j] = s00, out[top + j1] = s01, out[top + j2] = s02, out[top + j3] = s03;
      out[bottom + j] = s10, out[bottom + j1] = s11, out[bottom + j2] = s12, out[bottom + j3] = s13;
    }
  }
}

/** The dot product of `length` entries of `a` from `p` and of `b` from `q`. */
export function dotAt(a: Float64Array, p: number, b: Float64Array, q: number, length: number): number {
  let even = 0;
  let odd = 0;
  let c = 0;
  for (; c + 1 < length; c += 2) {
    even += a[p + c] * b[q + c];
    odd += a[p + c + 1] * b[q + c + 1];
  }
  return even + odd + (c < length ? a[p + c] * b[q + c] : 0);
}

/** Factors a square matrix over its lower triangle. It raises a pivot that rounding has swallowed, so factors a nearby one. */
export function factorInPlace(matrix: Float64Array, n: number): Cholesky | undefined {
  const lower = Array.from({ length: n }, (_, i) => matrix.subarray(i * n, i * n + i + 1));
  return Cholesky.of(lower, n * Number.EPSILON);
}
