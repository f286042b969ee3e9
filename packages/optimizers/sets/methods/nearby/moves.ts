import type { IndexSet, Tracker } from "@submax/core";
import { forgivenRow, isPacking } from "@submax/core/internal";
import type { Family } from "../../family/family.ts";

/** A feasible set, and the moves that keep it so. */
export class Moves {
  readonly members = new Set<number>();
  readonly #tracker: Tracker;
  readonly #allowed: Uint8Array;
  /** Trackers do not guard minimums. These are their rows' slacks, and each element's weights in those rows. */
  readonly #slacks: number[] = [];
  readonly #weights = new Map<number, Map<number, number>>();

  constructor(family: Family, set: IndexSet) {
    this.#tracker = family.tracker();
    this.#allowed = new Uint8Array(family.dimension);
    for (const element of family.candidates) this.#allowed[element] = 1;
    const minimums = family.closed ? [] : family.rows.filter((row) => !isPacking([row])).map(forgivenRow);
    for (const [row, { indices, weights, limit }] of minimums.entries()) {
      this.#slacks.push(limit);
      for (let k = 0; k < indices.length; k++) {
        this.#weights.set(indices[k], (this.#weights.get(indices[k]) ?? new Map()).set(row, weights[k]));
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
    if (!this.isFree(element)) return false;
    for (const [row, weight] of this.#weights.get(member) ?? []) {
      if (this.#slacks[row] + weight < (this.#weights.get(element)?.get(row) ?? 0)) return false;
    }
    const tracker = this.#tracker;
    if (tracker.canSwap) return tracker.canSwap(member, element);
    tracker.remove(member);
    const fits = tracker.canAdd(element);
    tracker.add(member);
    return fits;
  }

  add(element: number): void {
    this.members.add(element);
    this.#tracker.add(element);
    for (const [row, weight] of this.#weights.get(element) ?? []) this.#slacks[row] -= weight;
  }

  remove(member: number): void {
    this.members.delete(member);
    this.#tracker.remove(member);
    for (const [row, weight] of this.#weights.get(member) ?? []) this.#slacks[row] += weight;
  }
}
