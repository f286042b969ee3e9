import type { ConcaveRelaxation } from "@submax/core";
import { dot, sum, support } from "@submax/core/internal";
import { dotAt, multiplyRows } from "../_dense.ts";
import { EIGEN_WORK, symmetricEigen } from "./_eigen.ts";
import type { Factor, LazyFactor } from "./_factor.ts";

/** Elements go through the products this many at a time, which stay in the cache. */
const BLOCK = 128;
/** Each rotation may leave the eigenvectors a little short of orthonormal: this many roundings for each of their entries. */
const ROUNDINGS = 32;

/** The lower triangle of Fᵀ·Diag(x)·F. */
function momentsAt({ rank, features }: Factor, x: Float64Array): Float64Array {
  const chosen = support(x);
  const moments = new Float64Array(rank * rank);
  const part = new Float64Array(rank * rank);
  const block = new Float64Array(rank * BLOCK);
  for (let start = 0; start < chosen.length; start += BLOCK) {
    const width = Math.min(BLOCK, chosen.length - start);
    for (let k = 0; k < width; k++) {
      const element = chosen[start + k];
      const weight = Math.sqrt(x[element]);
      for (let c = 0; c < rank; c++) block[c * width + k] = weight * features[element * rank + c];
    }
    const filled = block.subarray(0, rank * width);
    multiplyRows(filled, filled, width, part, "only the lower triangle is wanted");
    for (let at = 0; at < part.length; at++) moments[at] += part[at];
  }
  return moments;
}

/**
 * A set of `size` elements has no more eigenvalues than that. So the `leading` ones stay, and the others, with `rest`,
 * are spread at one `level` over the places that are left.
 */
function fillLevel(values: Float64Array, rest: number, size: number): { leading: number; level: number } {
  let leading = Math.min(values.length, size - 1);
  let tail = rest + sum(values.subarray(leading));
  while (leading > 0 && values[leading - 1] * (size - leading) <= tail) {
    leading--;
    tail += values[leading];
  }
  return { leading, level: tail / (size - leading) };
}

/** The tangent of log(1 + λ) at this λ, taken at 0. */
function intercept(eigenvalue: number): number {
  return Math.log1p(eigenvalue) - eigenvalue / (1 + eigenvalue);
}

function tangentOf(factor: Factor, size: number, x: Float64Array, slopes: Float64Array): number {
  const { rank, features, residuals, diagonal } = factor;
  const { values, vectors } = symmetricEigen(momentsAt(factor, x), rank);
  const eigenvalues = values.map((value) => Math.max(0, value));
  const { leading, level } = fillLevel(eigenvalues, dot(residuals, x), size);
  const price = 1 / (1 + level);
  let constant = (size - leading) * intercept(level);
  // Θ is price·I less the outer products of these rows.
  const discounts = vectors.subarray(0, leading * rank);
  for (let l = 0; l < leading; l++) {
    const eigenvalue = Math.max(level, eigenvalues[l]);
    const scale = Math.sqrt(price - 1 / (1 + eigenvalue));
    constant += intercept(eigenvalue);
    for (let c = 0; c < rank; c++) discounts[l * rank + c] *= scale;
  }
  const fullPrice = price * (1 + ROUNDINGS * (rank + 1) ** 2 * Number.EPSILON);
  const products = new Float64Array(BLOCK * leading);
  for (let start = 0; start < x.length; start += BLOCK) {
    const end = Math.min(x.length, start + BLOCK);
    if (leading) multiplyRows(features.subarray(start * rank, end * rank), discounts, rank, products);
    for (let i = start; i < end; i++) {
      const at = (i - start) * leading;
      slopes[i] = fullPrice * diagonal[i] - dotAt(products, at, products, at, leading);
    }
  }
  return constant + ROUNDINGS * size * Number.EPSILON;
}

/**
 * The factorization bound (Nikolov 2015; with the identity split off, Li 2024), for sets of at most `size` elements.
 *
 * With K = F·Fᵀ, f(S) = Σ log(1 + λₗ) over at most `size` eigenvalues of Σᵢ∈S fᵢ·fᵢᵀ. Take any Θ with eigenvalues θₗ in
 * (0, 1], least first. Each log(1 + λₗ) is under its tangent of slope θₗ, and Σ θₗ·λₗ ≤ Σᵢ∈S fᵢᵀ·Θ·fᵢ. No tangent is
 * negative at 0, so smaller sets are covered too. The columns of F that were never computed pay Θ's highest price.
 */
export function factorizationBound(lazy: LazyFactor, size: number): ConcaveRelaxation {
  return {
    get work(): number {
      return lazy.rows * (lazy.rank + 10) * Math.min(size, lazy.rank) * 0.7 + EIGEN_WORK * lazy.rank ** 3;
    },
    tangent: (x, slopes) => lazy.factor ? tangentOf(lazy.factor, size, x, slopes) : Infinity,
    *tune(): Generator<number, boolean, void> {
      yield* lazy.compute();
      return false;
    },
  };
}
