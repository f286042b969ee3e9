import type { IndexSet, SparseRow, SwapState } from "@submax/core";
import type { Neighbours } from "./similarity/_neighbours.ts";
import { everyIndex } from "./similarity/_rows.ts";

const NOBODY = -1;
/** Summing an overlap on demand costs about this many times as much as reading one that is kept. */
const SUMMING_COST = 5;
/** The most overlaps that are kept. */
const MOST_KEPT = 4e6;

/**
 * Keeps each target's best and second best member, as FasterPAM does. Only the elements that beat the second best
 * matter to a target, and they head its list (Resende and Werneck). A pair that is not listed counts as the floor.
 */
export class FacilitySwaps implements SwapState {
  readonly flips: Float64Array;
  work = 0;
  readonly #neighbours: Neighbours;
  readonly #floors: Float64Array;
  readonly #inSet: Uint8Array;
  readonly #owner: Int32Array;
  readonly #best: Float64Array;
  readonly #second: Float64Array;
  /** The place of the second best member in each target's list, or the list's end. */
  readonly #secondPlace: Int32Array;
  /** Each member's overlaps, where they are kept up to date and not summed on demand. */
  readonly #rows?: (SparseRow | undefined)[];
  readonly #spareRows: SparseRow[] = [];
  /** Each member's overlaps as last summed, until one of its targets changes. */
  readonly #summed: (SparseRow | undefined)[];
  readonly #sums: Float64Array;
  readonly #touched: Int32Array;
  readonly #everyElement: Int32Array;

  constructor(neighbours: Neighbours, floors: Float64Array, set: IndexSet) {
    const n = neighbours.ofElement.starts.length - 1;
    const targets = floors.length;
    this.#neighbours = neighbours;
    this.#floors = floors;
    this.flips = new Float64Array(n);
    this.#inSet = new Uint8Array(n);
    this.#owner = new Int32Array(targets);
    this.#best = new Float64Array(targets);
    this.#second = new Float64Array(targets);
    this.#secondPlace = new Int32Array(targets);
    this.#summed = new Array(n).fill(undefined);
    this.#sums = new Float64Array(n);
    this.#touched = new Int32Array(n + 1);
    this.#everyElement = everyIndex(n);
    for (const member of set) this.#inSet[member] = 1;
    for (let j = 0; j < targets; j++) this.#rank(j);
    const pairsThatMatter = this.work;
    if (n * set.length <= Math.min(MOST_KEPT, pairsThatMatter / SUMMING_COST)) {
      this.#rows = new Array(n).fill(undefined);
      for (const member of set) this.#rows[member] = this.#freshRow();
    }
    for (let j = 0; j < targets; j++) this.#count(j, 1);
    this.work += 10 * (n + targets);
  }

  #freshRow(): SparseRow {
    const row = this.#spareRows.pop() ?? { indices: this.#everyElement, values: new Float64Array(this.flips.length) };
    row.values.fill(0);
    return row;
  }

  /** Finds a target's two best members. */
  #rank(j: number): void {
    const { starts, indices, values } = this.#neighbours.ofTarget;
    const inSet = this.#inSet;
    const end = starts[j + 1];
    let at = starts[j];
    while (at < end && !inSet[indices[at]]) at++;
    this.#owner[j] = at < end ? indices[at] : NOBODY;
    this.#best[j] = at < end ? values[at++] : this.#floors[j];
    while (at < end && !inSet[indices[at]]) at++;
    this.#second[j] = at < end ? values[at] : this.#floors[j];
    this.#secondPlace[j] = at;
    this.work += at - starts[j];
  }

  /** Adds a target's part to the scores (1), or takes it back (−1). */
  #count(j: number, sign: number): void {
    const { starts, indices, values } = this.#neighbours.ofTarget;
    const { flips } = this;
    const owner = this.#owner[j];
    const best = this.#best[j];
    const second = this.#second[j];
    const end = this.#secondPlace[j];
    let at = starts[j];
    for (; at < end && values[at] > best; at++) flips[indices[at]] += sign * (values[at] - best);
    this.work += 10 + 2 * (at - starts[j]);
    if (owner === NOBODY) return;
    flips[owner] -= sign * (best - second);
    this.#summed[owner] = undefined;
    if (!this.#rows) return;
    const row = this.#rows[owner]!.values;
    for (let k = starts[j]; k < at; k++) row[indices[k]] += sign * (best - second);
    for (; at < end; at++) row[indices[at]] += sign * (values[at] - second);
    this.work += 2 * (end - starts[j]);
  }

  flip(element: number): void {
    const { starts, indices, values } = this.#neighbours.ofElement;
    const change = this.flips[element];
    this.#inSet[element] ^= 1;
    if (this.#rows && this.#inSet[element]) this.#rows[element] = this.#freshRow();
    for (let k = starts[element]; k < starts[element + 1]; k++) {
      const j = indices[k];
      if (values[k] < this.#second[j]) continue;
      this.#count(j, -1);
      this.#rank(j);
      this.#count(j, 1);
    }
    if (this.#rows && !this.#inSet[element]) this.#spareRows.push(this.#rows[element]!);
    this.#summed[element] = undefined;
    this.work += 2 * (starts[element + 1] - starts[element]);
    this.flips[element] = -change;
  }

  overlaps(member: number): SparseRow {
    if (this.#rows) return this.#rows[member]!;
    this.#summed[member] ??= this.#sumOverlaps(member);
    return this.#summed[member];
  }

  #sumOverlaps(member: number): SparseRow {
    const { ofElement, ofTarget: { starts, indices, values } } = this.#neighbours;
    const sums = this.#sums;
    const touched = this.#touched;
    let count = 0;
    for (let k = ofElement.starts[member]; k < ofElement.starts[member + 1]; k++) {
      const j = ofElement.indices[k];
      if (this.#owner[j] !== member) continue;
      const best = this.#best[j];
      const second = this.#second[j];
      const end = this.#secondPlace[j];
      for (let at = starts[j]; at < end; at++) {
        const overlap = (values[at] < best ? values[at] : best) - second;
        if (!(overlap > 0)) break;
        if (sums[indices[at]] === 0) touched[count++] = indices[at];
        sums[indices[at]] += overlap;
      }
      this.work += 3 * (end - starts[j]);
    }
    const row = { indices: touched.slice(0, count), values: new Float64Array(count) };
    for (let k = 0; k < count; k++) {
      row.values[k] = sums[touched[k]];
      sums[touched[k]] = 0;
    }
    this.work += ofElement.starts[member + 1] - ofElement.starts[member] + 3 * count + 300;
    return row;
  }
}
