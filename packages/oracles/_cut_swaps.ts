import type { IndexSet, SparseRow, SwapState } from "@submax/core";
import type { Similarity } from "./similarity/_similarity.ts";

/** Rows are kept up to this many entries in all, since computing one again may cost far more than reading it. */
const MOST_KEPT = 2e7;

/** What each element takes from the gain of each other one: its positive similarities, times `factor`. */
function penaltyRows(similarity: Similarity, factor: number): (element: number, meter: { work: number }) => SparseRow {
  const kept = new Array<SparseRow | undefined>(similarity.rows).fill(undefined);
  let entries = 0;
  return (element, meter) => {
    const known = kept[element];
    if (known) return known;
    const { indices, values } = similarity.row(element);
    const places = Array.from(indices, (_, k) => k).filter((k) => values[k] > 0 && indices[k] !== element);
    const row = {
      indices: Int32Array.from(places, (k) => indices[k]),
      values: Float64Array.from(places, (k) => factor * values[k]),
    };
    meter.work += similarity.cost + 20 * indices.length;
    entries += places.length;
    if (entries <= MOST_KEPT) kept[element] = row;
    return row;
  };
}

/** The `swaps` capability of f(S) = the sum of `singles` over S, less `factor` times the similarity of each pair in S. */
export function cutSwaps(similarity: Similarity, singles: Float64Array, factor: number): (set: IndexSet) => SwapState {
  let rowOf: ReturnType<typeof penaltyRows> | undefined;
  return (set) => {
    rowOf ??= penaltyRows(similarity, factor);
    const state = new CutSwaps(singles, rowOf);
    for (const element of set) state.flip(element);
    return state;
  };
}

class CutSwaps implements SwapState {
  readonly flips: Float64Array;
  work = 0;
  /** 1 outside the set, and −1 in it. */
  readonly #signs: Int8Array;
  readonly #rowOf: ReturnType<typeof penaltyRows>;

  constructor(singles: Float64Array, rowOf: ReturnType<typeof penaltyRows>) {
    this.flips = singles.slice();
    this.#signs = new Int8Array(singles.length).fill(1);
    this.#rowOf = rowOf;
  }

  overlaps(member: number): SparseRow {
    return this.#rowOf(member, this);
  }

  flip(element: number): void {
    const { indices, values } = this.#rowOf(element, this);
    const { flips } = this;
    const signs = this.#signs;
    const sign = signs[element];
    for (let k = 0; k < indices.length; k++) flips[indices[k]] -= sign * signs[indices[k]] * values[k];
    flips[element] = -flips[element];
    signs[element] = -sign;
    this.work += 2 * indices.length + 10;
  }
}
