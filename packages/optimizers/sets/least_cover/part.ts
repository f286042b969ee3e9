import type { IndexSet } from "@submax/core";
import { costOf, type CoverProblem } from "./cover_problem.ts";
import { greedyCover } from "./greedy_cover.ts";

/** What all the parts of a cover come to. */
export interface Totals {
  /** Whether all costs are whole numbers. */
  readonly whole: boolean;
  /** A cover of this cost or more is of no use. */
  readonly tooMuch: number;
  bound: number;
  /** Set when a part has a better cover or bound. */
  changed: boolean;
}

/** A component of the problem, with its best cover and its bound. */
export class Part {
  readonly problem: CoverProblem;
  readonly #totals: Totals;
  cover: IndexSet;
  cost: number;
  bound = 0;

  constructor(problem: CoverProblem, totals: Totals) {
    this.problem = problem;
    this.#totals = totals;
    this.cover = greedyCover(problem);
    this.cost = costOf(problem, this.cover);
  }

  /** Only a cover that costs less than this is of use. It never rises. */
  get toBeat(): number {
    return Math.min(this.cost, this.#totals.tooMuch - (this.#totals.bound - this.bound));
  }

  get closed(): boolean {
    return this.bound >= this.toBeat;
  }

  /** Whether no cover that costs at least this much is of use. */
  rulesOut(bound: number): boolean {
    return this.#roundedUp(bound) >= this.toBeat;
  }

  offer(cover: IndexSet): void {
    const cost = costOf(this.problem, cover);
    if (cost >= this.cost) return;
    this.cover = cover;
    this.cost = cost;
    this.#totals.changed = true;
  }

  /** Notes that no cover costs less. */
  record(bound: number): void {
    const least = Math.min(this.cost, this.#roundedUp(bound));
    if (!(least > this.bound)) return;
    this.#totals.bound += least - this.bound;
    this.#totals.changed = true;
    this.bound = least;
  }

  #roundedUp(bound: number): number {
    return this.#totals.whole ? Math.ceil(bound) : bound;
  }
}
