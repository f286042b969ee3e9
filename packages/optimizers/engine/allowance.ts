import { clamp } from "@submax/core/internal";
import type { Amount } from "./effort.ts";

/** Work after the start, as a multiple of the start's, from a fraction of a second up to some ten seconds. */
const DEFAULT_WORK = { multiple: 1.5, least: 3e8, most: 1e10 };
/** The same where somebody waits for the answer, from a millisecond or so, which settles a few dozen rows. */
const INTERACTIVE_WORK = { multiple: 0.5, least: 4e5 };
/** A black box's queries after the start: enough for small problems, a few greedy passes and a few dozen sweeps. */
const DEFAULT_QUERIES = { least: 2000, multiple: 4, perElement: 40 };
/** A budget of gains from the user is there to be used, so each brings about the work that one takes. */
const WORK_PER_BUDGETED_QUERY = 1000;
/** After a gain that matters, this share of the usual work is left to follow it up. */
const FOLLOW_UP = 0.5;
/** Following up never takes the work past this multiple of the usual. */
const MOST_EXTENSION = 3;

/** The queries that improving a black box's first answer gets when the user sets no limit. */
export function defaultQueries(start: Amount, dimension: number): number {
  const { least, multiple, perElement } = DEFAULT_QUERIES;
  return Math.max(least, multiple * start.queries, perElement * dimension);
}

/** The work that improving a first answer gets. `budgetedGains` is what is left of the user's budget of gains. */
export function defaultWork(start: Amount, budgetedGains: number): number {
  const { least, multiple, most } = DEFAULT_WORK;
  return Math.max(clamp(multiple * start.work, least, most), WORK_PER_BUDGETED_QUERY * budgetedGains);
}

/** The work that improving and bounding an interactive objective's first answer get together. */
export function interactiveWork(start: Amount): number {
  return clamp(INTERACTIVE_WORK.multiple * start.work, INTERACTIVE_WORK.least, DEFAULT_WORK.most);
}

/** Work for one method or several, which is extended while it pays. */
export class WorkAllowance {
  /** What it is when nothing pays. Turns are sized by it. */
  readonly usual: number;
  #limit: number;
  #spent = 0;

  constructor(usual: number, unlimited: boolean) {
    this.usual = usual;
    this.#limit = unlimited ? Infinity : usual;
  }

  get left(): number {
    return this.#limit - this.#spent;
  }

  spend(work: number): void {
    this.#spent += work;
  }

  /** Leaves at least the usual work again. */
  renew(): void {
    this.#limit = Math.max(this.#limit, this.#spent + this.usual);
  }

  extend(): void {
    const wanted = Math.min(MOST_EXTENSION * this.usual, this.#spent + FOLLOW_UP * this.usual);
    this.#limit = Math.max(this.#limit, wanted);
  }
}
