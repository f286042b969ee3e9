import type { IndexSet, SparseRow, SwapState } from "@submax/core";
import { everyIndex, type Rows } from "../similarity/_rows.ts";

/** Rounding on an ill-conditioned kernel may take a pivot to 0 or below, where it would have no logarithm. */
const LEAST_PIVOT = 1e-30;
/** Below this, three terms of the series give log(1 + z) to 1e-8, several times faster. */
const SERIES_LIMIT = 0.01;
/** A logarithm, in arithmetic steps. */
const LOG_COST = 15;

/**
 * The `swaps` capability of log det A[S, S], with A = I + K. It declines where a row of n numbers for each member would
 * take more than `maxBytes`.
 */
export function logDetSwaps(
  kernel: Rows,
  diagonal: Float64Array,
  maxBytes: number,
): (set: IndexSet) => SwapState | undefined {
  return (set) => 8 * kernel.rows * (set.length + 1) > maxBytes ? undefined : new LogDetSwaps(kernel, diagonal, set);
}

/** The members' rows of A after Gauss–Jordan pivots on S. Each flip is one more pivot, a rank-one update. */
class LogDetSwaps implements SwapState {
  readonly flips: Float64Array;
  work = 0;
  readonly #kernel: Rows;
  /** With G the inverse of A[S, S], a member's row holds G at the members and G A[S, j] at each other j. */
  readonly #rows = new Map<number, Float64Array>();
  /** The factor by which flipping each element changes the determinant. */
  readonly #ratios: Float64Array;
  readonly #overlaps: SparseRow;
  /** The row of the last member to leave, for the next one to use. */
  #spare: Float64Array | undefined;

  constructor(kernel: Rows, diagonal: Float64Array, set: IndexSet) {
    this.#kernel = kernel;
    this.#ratios = diagonal.map((entry) => 1 + entry);
    this.flips = new Float64Array(kernel.rows);
    this.#overlaps = { indices: everyIndex(kernel.rows), values: new Float64Array(kernel.rows) };
    for (const element of set) this.#add(element);
    this.#score();
  }

  overlaps(member: number): SparseRow {
    const row = this.#rows.get(member)!;
    const ratios = this.#ratios;
    const { values } = this.#overlaps;
    const own = ratios[member];
    for (let j = 0; j < row.length; j++) {
      const z = row[j] * row[j] / (own * ratios[j]);
      values[j] = z < SERIES_LIMIT ? z * (1 - z * (0.5 - z / 3)) : Math.log(1 + z);
    }
    this.work += LOG_COST / 2 * row.length;
    return this.#overlaps;
  }

  flip(element: number): void {
    if (this.#rows.has(element)) this.#remove(element);
    else this.#add(element);
    this.#score();
  }

  #add(element: number): void {
    const ratios = this.#ratios;
    const pivot = Math.max(LEAST_PIVOT, ratios[element]);
    const row = this.#spare?.fill(0) ?? new Float64Array(ratios.length);
    this.#spare = undefined;
    const { indices, values } = this.#kernel.row(element);
    for (let k = 0; k < indices.length; k++) row[indices[k]] = values[k];
    const similarities = Array.from(this.#rows.keys(), (member) => row[member]);
    for (const [k, other] of [...this.#rows.values()].entries()) subtractMultiple(row, similarities[k], other);
    for (const [member, other] of this.#rows) row[member] = -other[element];
    for (let j = 0; j < row.length; j++) {
      ratios[j] -= row[j] * row[j] / pivot;
      row[j] /= pivot;
    }
    row[element] = 1 / pivot;
    for (const other of this.#rows.values()) {
      const factor = other[element];
      other[element] = 0;
      subtractMultiple(other, factor, row);
    }
    this.#rows.set(element, row);
    this.work += this.#kernel.cost + 2 * row.length * (this.#rows.size + 2);
  }

  #remove(member: number): void {
    const ratios = this.#ratios;
    const row = this.#rows.get(member)!;
    const pivot = ratios[member];
    this.#rows.delete(member);
    for (const other of this.#rows.values()) {
      const factor = other[member] / pivot;
      subtractMultiple(other, factor, row);
      other[member] = -factor;
    }
    for (let j = 0; j < row.length; j++) ratios[j] += row[j] * row[j] / pivot;
    ratios[member] = 1 / pivot;
    this.#spare = row;
    this.work += row.length * (this.#rows.size + 2);
  }

  #score(): void {
    const ratios = this.#ratios;
    for (const [member, row] of this.#rows) ratios[member] = row[member];
    for (let j = 0; j < ratios.length; j++) {
      if (!(ratios[j] > LEAST_PIVOT)) ratios[j] = LEAST_PIVOT;
      this.flips[j] = Math.log(ratios[j]);
    }
    this.work += LOG_COST * ratios.length;
  }
}

function subtractMultiple(target: Float64Array, factor: number, source: Float64Array): void {
  for (let j = 0; j < target.length; j++) target[j] -= factor * source[j];
}
