import { type ConcaveRelaxation, Random, type SparseMatrix } from "@submax/core";
import { dot, sum } from "@submax/core/internal";
import type { Rows } from "../similarity/_rows.ts";
import { denseWork, factorError, hasCholeskyFactor } from "./_definite.ts";

/** The length of each node's vector: a multiple of 4, and about the rank that the best shifts need. */
const RANK = 16;
/** The sweeps of a tuning: enough to come within the first margin, and fewer where the edges are many. */
const SWEEPS = { most: 120, least: 15, work: 1.2e8 };
/** The shifts are raised by these shares in turn, until they are certified. */
const MARGINS = [0.005, 0.03, 0.2];
/** Larger factorizations take more than a few seconds, and more entries too much memory. */
const LARGEST = { dense: 2600, entries: 1e6, reading: 1e9 };
/** The variance of a coordinate counts as at least this, or its shift would grow without end. */
const LEAST_VARIANCE = 0.002;
/** It tunes again while the deviations move by this much on average, and at most so many times. */
const RETUNING = { moved: 0.02, times: 8 };
/** Covers the rounding in a tangent, as a share of the terms that cancel in it. */
const ROUNDING = 1e-12;

/** The positive entries off the diagonal, times `penalty`. Undefined where they are too many. */
function* couplingsOf(similarity: Rows, penalty: number): Generator<number, SparseMatrix | undefined> {
  const { rows } = similarity;
  const starts = new Int32Array(rows + 1);
  const indices: number[] = [];
  const values: number[] = [];
  for (let i = 0; i < rows; i++) {
    const row = similarity.row(i);
    for (const [k, j] of row.indices.entries()) {
      if (j === i || !(penalty * row.values[k] > 0)) continue;
      indices.push(j);
      values.push(penalty * row.values[k]);
    }
    starts[i + 1] = indices.length;
    if (indices.length > LARGEST.entries) return undefined;
    yield 2 * similarity.cost;
  }
  return { rows, columns: rows, starts, indices: Int32Array.from(indices), values: Float64Array.from(values) };
}

/**
 * One sweep of the mixing method for the semidefinite program that is dual to the best shifts: each node's vector, of
 * length `deviations[i]`, turns away from its neighbours'. The pull on it, over its length, estimates its shift.
 */
function sweep(couplings: SparseMatrix, deviations: Float64Array, vectors: Float64Array, shifts: Float64Array): void {
  const { rows, starts, indices, values } = couplings;
  const pull = new Float64Array(RANK);
  for (let i = 0; i < rows; i++) {
    for (let c = 0; c < RANK; c += 4) {
      let p = 0;
      let q = 0;
      let r = 0;
      let s = 0;
      for (let k = starts[i], end = starts[i + 1]; k < end; k++) {
        const at = indices[k] * RANK + c;
        p += values[k] * vectors[at];
        q += values[k] * vectors[at + 1];
        r += values[k] * vectors[at + 2];
        s += values[k] * vectors[at + 3];
      }
      pull[c] = p;
      pull[c + 1] = q;
      pull[c + 2] = r;
      pull[c + 3] = s;
    }
    shifts[i] = Math.sqrt(dot(pull, pull)) / deviations[i];
    for (let c = 0; c < RANK && shifts[i] > 0; c++) vectors[i * RANK + c] = -pull[c] / shifts[i];
  }
}

/** Shifts u near these for which W + Diag(u) is proven semidefinite. Null if that takes too long to tell. */
function* certified(
  couplings: SparseMatrix,
  shifts: Float64Array,
  mostWork: number,
): Generator<number, Float64Array | undefined | null> {
  const { rows, starts, indices } = couplings;
  for (const margin of MARGINS) {
    const roots = shifts.map((shift) => Math.sqrt((1 + margin) * shift));
    const values = couplings.values.slice();
    for (let i = 0; i < rows; i++) {
      for (let k = starts[i]; k < starts[i + 1]; k++) values[k] /= roots[i] * roots[indices[k]];
    }
    const factored = yield* hasCholeskyFactor({ ...couplings, values }, mostWork);
    if (factored === undefined) return null;
    if (factored) return roots.map((root) => root * root * (1 + factorError(rows)));
  }
  return undefined;
}

/** ⟨singles, x⟩ − xᵀWx + Σ uᵢ·xᵢ·(1 − xᵢ), which is the cut at every set, and concave if W + Diag(u) is semidefinite. */
class CutRelaxation implements ConcaveRelaxation {
  readonly work: number;
  readonly #similarity: Rows;
  readonly #singles: Float64Array;
  readonly #penalty: number;
  #couplings?: SparseMatrix;
  #vectors?: Float64Array;
  /** √(x·(1 − x)) for each coordinate, averaged over the tunings. */
  #deviations: Float64Array;
  /** Only ever shifts that have been certified. */
  #shifts?: Float64Array;
  #tunings = 0;

  constructor(similarity: Rows, singles: Float64Array, penalty: number) {
    this.work = Math.min(similarity.rows * similarity.cost, 2 * LARGEST.entries);
    this.#similarity = similarity;
    this.#singles = singles;
    this.#penalty = penalty;
    this.#deviations = singles.map(() => 0.5);
  }

  *tune(x: Float64Array, workLeft: number): Generator<number, boolean> {
    if (this.#tunings > 0 && !this.#follow(x)) return false;
    this.#tunings++;
    this.#couplings ??= yield* couplingsOf(this.#similarity, this.#penalty);
    const couplings = this.#couplings;
    if (!couplings) return false;
    const random = new Random(0);
    this.#vectors ??= new Float64Array(RANK * x.length).map(() => random.normal());
    const estimates = new Float64Array(x.length);
    const sweepWork = RANK * (couplings.indices.length + 4 * x.length);
    for (let done = 0; done < SWEEPS.most && (done < SWEEPS.least || done * sweepWork < SWEEPS.work); done++) {
      sweep(couplings, this.#deviations, this.#vectors, estimates);
      yield sweepWork;
    }
    const shifts = yield* certified(couplings, estimates, Math.min(workLeft, denseWork(LARGEST.dense)));
    if (shifts) this.#shifts = shifts;
    return shifts !== null && this.#tunings < RETUNING.times;
  }

  tangent(x: Float64Array, slopes: Float64Array): number {
    const shifts = this.#shifts;
    if (!shifts) return Infinity;
    const { starts, indices, values } = this.#couplings!;
    let constant = 0;
    for (let i = 0; i < x.length; i++) {
      let product = shifts[i] * x[i];
      for (let k = starts[i]; k < starts[i + 1]; k++) product += values[k] * x[indices[k]];
      slopes[i] = this.#singles[i] + shifts[i] - 2 * product;
      constant += x[i] * product + ROUNDING * (Math.abs(this.#singles[i]) + shifts[i] + product);
    }
    return constant;
  }

  /** Moves the deviations halfway to those at x, and says whether they moved enough to matter. */
  #follow(x: Float64Array): boolean {
    const before = this.#deviations;
    this.#deviations = x.map((at, i) => (before[i] + Math.sqrt(Math.max(LEAST_VARIANCE, at * (1 - at)))) / 2);
    const moves = before.map((deviation, i) => Math.abs(deviation - this.#deviations[i]));
    return sum(moves) > RETUNING.moved * sum(before);
  }
}

/** The eigenvalue bound of a graph cut, with a diagonal shift that is optimized and then certified by Cholesky. */
export function cutRelaxations(similarity: Rows, singles: Float64Array, penalty: number): ConcaveRelaxation[] {
  return similarity.rows * similarity.cost > LARGEST.reading ? [] : [new CutRelaxation(similarity, singles, penalty)];
}
