import type { IndexSet, Tracker } from "@submax/core";
import { forgivenRow } from "@submax/core/internal";
import type { Family } from "../../family/family.ts";

/** A feasible set, and the moves that keep it so. */
export class Moves {
  readonly members = new Set<number>();
  readonly #tracker: Tracker;
  readonly #allowed: Uint8Array;
  /** The slack of each row. Trackers do not guard minimums, and may take long to try a removal. */
  readonly #slacks: Float64Array;
  /** Each element's first entry in the rows, or −1. The entries are linked lists. */
  readonly #first: Int32Array;
  readonly #entries = { row: [] as number[], weight: [] as number[], next: [] as number[] };

  constructor(family: Family, set: IndexSet) {
    const rows = family.matroid ? [] : family.rows.map(forgivenRow);
    this.#tracker = family.tracker();
    this.#allowed = new Uint8Array(family.dimension);
    for (const element of family.candidates) this.#allowed[element] = 1;
    this.#slacks = Float64Array.from(rows, ({ limit }) => limit);
    this.#first = new Int32Array(family.dimension).fill(-1);
    for (const [row, { indices, weights }] of rows.entries()) {
      for (let k = 0; k < indices.length; k++) {
        this.#entries.row.push(row);
        this.#entries.weight.push(weights[k]);
        this.#first[indices[k]] = this.#entries.next.push(this.#first[indices[k]]) - 1;
      }
    }
    for (const element of set) this.add(element);
  }

  isFree(element: number): boolean {
    return this.#allowed[element] === 1 && !this.members.has(element);
  }

  canAdd(element: number): boolean {
    return this.isFree(element) && this.#tracker.canAdd(element);
  }

  canSwap(member: number, element: number): boolean {
    if (!this.isFree(element) || !this.#rowsHold(element, member, 1) || !this.#rowsHold(member, element, -1)) {
      return false;
    }
    const tracker = this.#tracker;
    if (tracker.canSwap) return tracker.canSwap(member, element);
    tracker.remove(member);
    const fits = tracker.canAdd(element);
    tracker.add(member);
    return fits;
  }

  /** Whether an element's rows hold once it enters (`sign` 1) or leaves (−1), and the other does the opposite. */
  #rowsHold(element: number, other: number, sign: number): boolean {
    const { row, weight, next } = this.#entries;
    for (let k = this.#first[element]; k >= 0; k = next[k]) {
      let change = weight[k];
      for (let m = this.#first[other]; m >= 0; m = next[m]) if (row[m] === row[k]) change -= weight[m];
      if (sign * change > Math.max(0, this.#slacks[row[k]])) return false;
    }
    return true;
  }

  #spend(element: number, sign: number): void {
    const { row, weight, next } = this.#entries;
    for (let k = this.#first[element]; k >= 0; k = next[k]) this.#slacks[row[k]] -= sign * weight[k];
  }

  add(element: number): void {
    this.members.add(element);
    this.#tracker.add(element);
    this.#spend(element, 1);
  }

  remove(member: number): void {
    this.members.delete(member);
    this.#tracker.remove(member);
    this.#spend(member, -1);
  }
}
