import { range } from "@submax/core/internal";
import { dotAt } from "../_dense.ts";

/** The arithmetic steps of {@linkcode symmetricEigen}, for each cubed row. */
export const EIGEN_WORK = 6;
/** An eigenvalue takes two or three sweeps. This limit only stops a matrix that holds NaN. */
const MOST_SWEEPS = 60;

/** A symmetric tridiagonal matrix T, with the orthogonal Q for which it is Q·A·Qᵀ. */
interface Tridiagonal {
  readonly diagonal: Float64Array;
  /** Entry i joins rows i and i + 1. */
  readonly beside: Float64Array;
  readonly basis: Float64Array;
}

/** Householder reflections clear each row left of its subdiagonal, from the last row up. */
function tridiagonalize(matrix: Float64Array, n: number): Tridiagonal {
  const beside = new Float64Array(n);
  const pushed = new Float64Array(n);
  for (let i = n - 1; i > 0; i--) {
    // The reflection is I − v·vᵀ. Its vector takes the place of the row that it clears.
    const v = matrix.subarray(i * n, i * n + i);
    const length = Math.sqrt(dotAt(v, 0, v, 0, i));
    if (length < 1e-140) {
      // Its squares would underflow.
      v.fill(0);
      continue;
    }
    beside[i - 1] = v[i - 1] > 0 ? -length : length;
    v[i - 1] -= beside[i - 1];
    const scale = 1 / Math.sqrt(length * Math.abs(v[i - 1]));
    for (let j = 0; j < i; j++) v[j] *= scale;
    pushed.fill(0);
    for (let j = 0; j < i; j++) {
      pushed[j] += dotAt(matrix, j * n, v, 0, j + 1);
      for (let c = 0; c < j; c++) pushed[c] += matrix[j * n + c] * v[j];
    }
    const half = dotAt(pushed, 0, v, 0, i) / 2;
    for (let j = 0; j < i; j++) pushed[j] -= half * v[j];
    for (let j = 0; j < i; j++) {
      for (let c = 0; c <= j; c++) matrix[j * n + c] -= v[j] * pushed[c] + pushed[j] * v[c];
    }
  }
  const basis = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    basis[i * n + i] = 1;
    for (let j = 0; j < i; j++) {
      const along = dotAt(basis, j * n, matrix, i * n, i);
      for (let c = 0; c < i; c++) basis[j * n + c] -= along * matrix[i * n + c];
    }
  }
  return { diagonal: Float64Array.from(range(n), (i) => matrix[i * n + i]), beside, basis };
}

/** One implicit QR step with Wilkinson's shift on rows `first` to `last`: rotations chase a bulge down the band. */
function sweep({ diagonal, beside, basis }: Tridiagonal, first: number, last: number): void {
  const n = diagonal.length;
  const half = (diagonal[last - 1] - diagonal[last]) / 2;
  const corner = beside[last - 1];
  const shift = diagonal[last] - corner * corner / (half + (half < 0 ? -1 : 1) * Math.hypot(half, corner));
  let kept = diagonal[first] - shift;
  let bulge = beside[first];
  for (let i = first; i < last; i++) {
    const length = Math.hypot(kept, bulge);
    const cos = length ? kept / length : 1;
    const sin = length ? bulge / length : 0;
    if (i > first) beside[i - 1] = length;
    const spread = diagonal[i + 1] - diagonal[i];
    const moved = sin * (sin * spread + 2 * cos * beside[i]);
    beside[i] = cos * sin * spread + (cos * cos - sin * sin) * beside[i];
    diagonal[i] += moved;
    diagonal[i + 1] -= moved;
    kept = beside[i];
    if (i + 1 < last) {
      bulge = sin * beside[i + 1];
      beside[i + 1] *= cos;
    }
    for (let at = i * n; at < (i + 1) * n; at++) {
      const upper = basis[at];
      const lower = basis[at + n];
      basis[at] = cos * upper + sin * lower;
      basis[at + n] = cos * lower - sin * upper;
    }
  }
}

/**
 * The eigenvalues of a symmetric matrix, largest first, and an eigenvector in each row of `vectors`. It reads and
 * destroys the lower triangle. The vectors come of reflections and rotations, so they are orthonormal to rounding
 * however ill-conditioned the matrix is.
 */
export function symmetricEigen(matrix: Float64Array, n: number): { values: Float64Array; vectors: Float64Array } {
  const band = tridiagonalize(matrix, n);
  const { diagonal, beside, basis } = band;
  const negligible = Number.EPSILON *
    diagonal.reduce((most, d, i) => Math.max(most, Math.abs(d) + Math.abs(beside[i])), 0);
  for (let last = n - 1; last > 0; last--) {
    for (let sweeps = 0; sweeps < MOST_SWEEPS && Math.abs(beside[last - 1]) > negligible; sweeps++) {
      let first = last - 1;
      while (first > 0 && Math.abs(beside[first - 1]) > negligible) first--;
      sweep(band, first, last);
    }
  }
  const order = range(n).sort((i, j) => diagonal[j] - diagonal[i]);
  const vectors = new Float64Array(n * n);
  order.forEach((row, place) => vectors.set(basis.subarray(row * n, (row + 1) * n), place * n));
  return { values: Float64Array.from(order, (row) => diagonal[row]), vectors };
}
