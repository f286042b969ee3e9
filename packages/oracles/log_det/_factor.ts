import { maxAbs } from "@submax/core/internal";
import { ResidualColumns } from "./_residuals.ts";
import type { Similarity } from "../similarity/_similarity.ts";
import { dotAt } from "../_dense.ts";

/** What is left of the diagonal is priced as it is, and below this, or this many shifts, that loses next to nothing. */
const NEGLIGIBLE = { entry: 1e-6, shifts: 1000 };

/** F and the diagonal of a positive semidefinite R, such that F·Fᵀ + R − K is positive semidefinite too. */
export interface Factor {
  readonly rank: number;
  /** F, with `rank` numbers for each element. */
  readonly features: Float64Array;
  /** The diagonal of R. */
  readonly residuals: Float64Array;
  /** The diagonal of F·Fᵀ + R. */
  readonly diagonal: Float64Array;
}

/** A pivoted Cholesky factor of a positive semidefinite kernel, which is computed when a bound first needs it. */
export class LazyFactor {
  /** Undefined until `compute` has ended. */
  factor?: Factor;
  readonly rows: number;
  readonly #kernel: Similarity;
  readonly #diagonal: Float64Array;
  readonly #mostRank: number;
  readonly #shift: number;

  /** No eigenvalue of the kernel is below −`deficit`, but for the rounding in showing so. */
  constructor(kernel: Similarity, diagonal: Float64Array, deficit: number, mostRank: number) {
    const n = kernel.rows;
    this.rows = n;
    this.#kernel = kernel;
    this.#diagonal = diagonal;
    this.#mostRank = mostRank;
    // A computed factor is the exact one of a matrix whose entries are each off by a rounding for each of these terms,
    // which moves an eigenvalue at most n times as far. The shift outweighs that, here and in the function's values.
    const terms = mostRank + 10 + (kernel.computed ? kernel.cost / n : n);
    this.#shift = deficit + 4 * n * terms * Number.EPSILON * maxAbs(diagonal);
  }

  /** The rank, or the most that it can be while it is not known. */
  get rank(): number {
    return this.factor?.rank ?? this.#mostRank;
  }

  /** Yields its work as it goes. */
  *compute(): Generator<number, void, void> {
    if (this.factor) return;
    const n = this.rows;
    const cholesky = new ResidualColumns(this.#kernel, this.#diagonal, this.#shift);
    const { residuals } = cholesky;
    const places = new Int32Array(n).fill(n);
    while (cholesky.size < this.#mostRank) {
      let pivot = 0;
      for (let i = 1; i < n; i++) if (residuals[i] > residuals[pivot]) pivot = i;
      if (!(residuals[pivot] > NEGLIGIBLE.entry + NEGLIGIBLE.shifts * this.#shift)) break;
      places[pivot] = cholesky.size;
      cholesky.add(pivot);
      yield this.#kernel.cost + n * cholesky.size;
    }
    const rank = cholesky.size;
    const features = new Float64Array(n * rank);
    for (const [c, column] of cholesky.columns.entries()) {
      // Past its own column, a pivot's row holds only rounding.
      for (let i = 0; i < n; i++) if (c <= places[i]) features[i * rank + c] = column[i];
      yield 3 * n;
    }
    const rest = residuals.map((residual) => Math.max(0, residual + this.#shift));
    const diagonal = rest.map((residual, i) => residual + dotAt(features, i * rank, features, i * rank, rank));
    this.factor = { rank, features, residuals: rest, diagonal };
  }
}
