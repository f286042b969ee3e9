import type { RunContext } from "./context.ts";

/** Queries, and arithmetic steps counted roughly. Effort is counted in these so that it is alike on every machine. */
export interface Amount {
  readonly queries: number;
  readonly work: number;
}

/** What a method knows of the run's limits: how much it has been granted. */
export interface Effort {
  readonly queriesLeft: number;
  readonly workLeft: number;
  /** Whether the queries or the work have run out. */
  readonly exhausted: boolean;
  /** All that the run has used so far. */
  readonly used: Amount;
  /** Whether the user has set a time for the run to fill, or a gap that the usual effort did not prove. */
  readonly openEnded: boolean;
  /** Whether somebody waits for the answer, and has not said how much effort it is worth. */
  readonly hurried: boolean;
  /** The most queries that the user has allowed the whole run, or Infinity. */
  readonly budget: number;
  /** About how much work the user's time limit has room for, or 0 without one. */
  readonly workInTime: number;
  /** Fires when the time is up or the run is aborted, for work that goes on outside the search. */
  readonly signal: AbortSignal;
  /** Counts work. Returns true every few milliseconds' worth, when it is time to yield `PAUSE`. */
  charge(work: number): boolean;
  /** Counts work where there is no way to pause. The next `charge` makes up for it. */
  countWork(work: number): void;
  /** Counts queries that bypass the driver. */
  countQueries(count: number): void;
}

/** Limits and signals are checked after this much work, which is a few milliseconds. */
const WORK_PER_PAUSE = 2e6;
const WORK_PER_SECOND = 5e8;

/** The count of effort. Only the scheduler grants it. */
export class Meter implements Effort {
  readonly signal: AbortSignal;
  readonly workInTime: number;
  openEnded: boolean;
  hurried = false;
  readonly #context: RunContext;
  #work = 0;
  #workSincePause = 0;
  #end: Amount = { queries: Infinity, work: Infinity };

  constructor(context: RunContext) {
    this.#context = context;
    this.signal = context.deadline.signal;
    this.openEnded = context.timed;
    this.workInTime = context.timed ? WORK_PER_SECOND * context.deadline.seconds : 0;
  }

  get budget(): number {
    return this.#context.budget;
  }

  get queriesLeft(): number {
    return Math.min(this.#end.queries, this.#context.maxQueries) - this.#context.queries;
  }

  get workLeft(): number {
    return this.#end.work - this.#work;
  }

  get exhausted(): boolean {
    return this.queriesLeft < 1 || this.workLeft <= 0;
  }

  get used(): Amount {
    return { queries: this.#context.queries, work: this.#work };
  }

  charge(work: number): boolean {
    this.countWork(work);
    if (this.#workSincePause < WORK_PER_PAUSE) return false;
    this.#workSincePause = 0;
    return true;
  }

  countWork(work: number): void {
    this.#work += work;
    this.#context.countWork(work);
    this.#workSincePause += Math.max(0, work);
  }

  countQueries(count: number): void {
    this.#context.spend(count);
  }

  /** Allows this much from now on. */
  grant({ queries, work }: Amount): void {
    this.#end = { queries: this.#context.queries + Math.floor(queries), work: this.#work + work };
  }
}
