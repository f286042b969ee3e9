import type { IndexSet, Search, Tracker } from "@submax/core";
import { addScaled } from "@submax/core/internal";
import { PAUSE } from "../../engine/method.ts";
import type { DistanceRows } from "./distance_rows.ts";
import type { SpreadWorkspace } from "./workspace.ts";

/** An element that costs nothing is taken to cost this share of the budget, so that gains still rank such ones. */
const LEAST_COST = 1e-9;
/** The steps of ranking one element and testing whether it fits, roughly. */
const WORK_PER_SCORE = { alone: 4, ofSeveralParts: 12 };

/** A max-sum problem. */
export interface MaxSumWorkspace extends SpreadWorkspace {
  readonly rows: DistanceRows;
  /** What each element is worth alone, beyond the empty set. */
  readonly own: Float64Array;
}

/** A set, with each element's total distance to its members. */
export class Totals {
  readonly members: number[] = [];
  /** What an element would add, or what a member does. */
  readonly gains: Float64Array;
  worth: number;
  readonly #workspace: MaxSumWorkspace;
  readonly #inside: Uint8Array;
  readonly #tracker: Tracker;

  constructor(workspace: MaxSumWorkspace) {
    this.#workspace = workspace;
    this.gains = workspace.own.slice();
    this.worth = workspace.spread.worth([]);
    this.#inside = new Uint8Array(this.gains.length);
    this.#tracker = workspace.family.tracker();
  }

  add(element: number): void {
    this.worth += this.gains[element];
    this.members.push(element);
    this.#inside[element] = 1;
    this.#tracker.add(element);
    addScaled(this.gains, 1, this.#workspace.rows.of(element));
  }

  remove(element: number): void {
    this.worth -= this.gains[element];
    this.members.splice(this.members.indexOf(element), 1);
    this.#inside[element] = 0;
    this.#tracker.remove(element);
    addScaled(this.gains, -1, this.#workspace.rows.of(element));
  }

  *moveTo(set: IndexSet): Search<never> {
    const wanted = new Set(set);
    const changes = [...this.members.filter((member) => !wanted.has(member)), ...set.filter((i) => !this.#inside[i])];
    for (const element of changes) {
      if (this.#inside[element]) this.remove(element);
      else this.add(element);
      if (this.#workspace.effort.charge(1)) yield PAUSE;
    }
  }

  /** A gain, or under a budget the gain for its cost. */
  score(element: number, perCost: boolean, gains: Float64Array = this.gains): number {
    return perCost ? gains[element] / Math.max(LEAST_COST, this.#workspace.family.costs![element]) : gains[element];
  }

  /** Distances from a random element send the first pick to the edge of the data. */
  #firstGains(): Float64Array {
    const { rows, random } = this.#workspace;
    const gains = this.gains.slice();
    if (gains.every((gain) => gain === 0)) addScaled(gains, 1, rows.of(random.integer(gains.length)));
    return gains;
  }

  /** Adds the best element that fits and is not barred, while there is one. */
  *fill(perCost: boolean, isBarred?: (element: number) => boolean): Search<never> {
    const { family: { candidates, parts }, effort } = this.#workspace;
    const work = candidates.length * (parts.length > 1 ? WORK_PER_SCORE.ofSeveralParts : WORK_PER_SCORE.alone);
    while (true) {
      const gains = this.members.length ? this.gains : this.#firstGains();
      let best = -1;
      let top = -Infinity;
      for (let k = 0; k < candidates.length; k++) {
        const element = candidates[k];
        const score = this.score(element, perCost, gains);
        if (score <= top || this.#inside[element] || !this.#tracker.canAdd(element) || isBarred?.(element)) continue;
        best = element;
        top = score;
      }
      if (best >= 0) this.add(best);
      if (effort.charge(work)) yield PAUSE;
      if (best < 0) return;
    }
  }
}
