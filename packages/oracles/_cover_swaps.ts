import type { Coverage, IndexSet, SparseMatrix, SparseRow, SwapState } from "@submax/core";
import { everyIndex, transpose } from "./similarity/_rows.ts";

/** Overlaps are kept in full rows where a member shares items with at least this share of the elements. */
const DENSE_SHARE = 0.3;
/** The most numbers in those rows, so that they stay in the processor's cache. */
const MOST_KEPT = 1e6;

/** A row for each item, which lists the elements that cover it. */
function coverersOf({ starts, items, weights }: Coverage): SparseMatrix {
  const noValues = new Float64Array(0);
  return transpose({ rows: starts.length - 1, columns: weights.length, starts, indices: items, values: noValues });
}

/** Counts each item's coverers in the set. An item with one is that member's loss, and its overlap with the others. */
class CoverSwaps implements SwapState {
  readonly flips: Float64Array;
  work = 0;
  readonly #coverage: Coverage;
  readonly #coverers: SparseMatrix;
  readonly #inSet: Uint8Array;
  readonly #counts: Int32Array;
  /** The XOR of each item's coverers in the set, which is the coverer where there is one. */
  readonly #owners: Int32Array;
  /** Each member's overlaps, where they are kept up to date and not summed on demand. */
  readonly #rows?: (SparseRow | undefined)[];
  readonly #spareRows: SparseRow[] = [];
  readonly #scratch: SparseRow;
  readonly #places: Int32Array;

  constructor(coverage: Coverage, coverers: SparseMatrix, set: IndexSet) {
    const { starts, items, weights } = coverage;
    const n = starts.length - 1;
    this.#coverage = coverage;
    this.#coverers = coverers;
    this.#inSet = new Uint8Array(n);
    this.#counts = new Int32Array(weights.length);
    this.#owners = new Int32Array(weights.length);
    this.#scratch = { indices: new Int32Array(n), values: new Float64Array(n) };
    this.#places = new Int32Array(n).fill(-1);
    const neighbours = items.length / n * items.length / weights.length;
    if (neighbours >= DENSE_SHARE * n && n * set.length <= MOST_KEPT) this.#rows = new Array(n).fill(undefined);
    this.flips = new Float64Array(n);
    for (let i = 0; i < n; i++) for (let k = starts[i]; k < starts[i + 1]; k++) this.flips[i] += weights[items[k]];
    this.work += items.length + weights.length + n;
    for (const element of set) this.flip(element);
  }

  /** Adds `amount` to the entry of each element that covers the item. */
  #spread(target: Float64Array, item: number, amount: number): void {
    const { starts, indices: elements } = this.#coverers;
    const end = starts[item + 1];
    for (let k = starts[item]; k < end; k++) target[elements[k]] += amount;
    this.work += end - starts[item];
  }

  /** Gives a member `weight` of an item as its alone. */
  #credit(member: number, item: number, weight: number): void {
    this.flips[member] -= weight;
    if (this.#rows) this.#spread(this.#rows[member]!.values, item, weight);
  }

  #freshRow(): SparseRow {
    const n = this.flips.length;
    const row = this.#spareRows.pop() ?? { indices: everyIndex(n), values: new Float64Array(n) };
    row.values.fill(0);
    return row;
  }

  flip(element: number): void {
    const { starts, items, weights } = this.#coverage;
    const counts = this.#counts;
    const owners = this.#owners;
    const sign = this.#inSet[element] ? -1 : 1;
    const change = this.flips[element];
    if (this.#rows && sign > 0) this.#rows[element] = this.#freshRow();
    for (let k = starts[element]; k < starts[element + 1]; k++) {
      const item = items[k];
      const others = sign > 0 ? counts[item] : counts[item] - 1;
      const owner = sign > 0 ? owners[item] : owners[item] ^ element;
      counts[item] += sign;
      owners[item] ^= element;
      if (others === 1) this.#credit(owner, item, -sign * weights[item]);
      if (others > 0) continue;
      this.#spread(this.flips, item, -sign * weights[item]);
      if (sign > 0) this.#credit(element, item, weights[item]);
    }
    if (this.#rows && sign < 0) this.#spareRows.push(this.#rows[element]!);
    this.work += 4 * (starts[element + 1] - starts[element]);
    this.#inSet[element] ^= 1;
    this.flips[element] = -change;
  }

  overlaps(member: number): SparseRow {
    if (this.#rows) return this.#rows[member]!;
    const { starts, items, weights } = this.#coverage;
    const { starts: firsts, indices: elements } = this.#coverers;
    const { indices, values } = this.#scratch;
    const places = this.#places;
    let count = 0;
    for (let k = starts[member]; k < starts[member + 1]; k++) {
      const item = items[k];
      if (this.#counts[item] !== 1) continue;
      for (let at = firsts[item]; at < firsts[item + 1]; at++) {
        const other = elements[at];
        if (places[other] < 0) {
          places[other] = count;
          indices[count] = other;
          values[count++] = 0;
        }
        values[places[other]] += weights[item];
      }
      this.work += 3 * (firsts[item + 1] - firsts[item]);
    }
    for (let k = 0; k < count; k++) places[indices[k]] = -1;
    this.work += starts[member + 1] - starts[member] + 20;
    return { indices: indices.subarray(0, count), values };
  }
}

/** The `swaps` capability of a weighted cover. */
export function coverSwaps(coverage: Coverage): (set: IndexSet) => SwapState {
  let coverers: SparseMatrix | undefined;
  return (set) => {
    coverers ??= coverersOf(coverage);
    return new CoverSwaps(coverage, coverers, set);
  };
}
