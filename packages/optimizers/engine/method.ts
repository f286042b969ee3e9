import type { Objective, Query, Random, Search } from "@submax/core";
import type { Effort } from "./effort.ts";
import type { History } from "./history.ts";
import type { Incumbent } from "./incumbent.ts";
import type { Ledger } from "./ledger.ts";

/** Yielding this asks for nothing. It lets the scheduler check its limits and give another method a turn. */
export const PAUSE: readonly never[] = [];

/** All that a method may touch. Each kind of problem adds its own tools. */
export interface Workspace<Q extends Query = Query> {
  readonly objective: Objective;
  readonly random: Random;
  /** How many queries to ask for at once. */
  readonly width: number;
  /** The gap that the user wants proven. The scheduler ends the run there. */
  readonly gap?: number;
  /** Every answer so far. A query that an exact function has answered is free. */
  readonly history: History;
  readonly effort: Effort;
  readonly incumbent: Incumbent<Q>;
  readonly ledger: Ledger;
  /** Whether each query goes to the driver, and so is presumed to be costly. */
  readonly opaque: boolean;
  /** With fewer queries left than this, it is the budget that ended the run. */
  readonly smallestStep: number;
  /** The share of the optimum by which the incumbent may still fall short, or Infinity. */
  provenGap(): number;
  warn(message: string): void;
  /** Shown each answered query of a batch that a limit cut short. */
  offerAnswered?(query: Q, value: number): void;
  dispose?(): void;
}

/** What a method's search returns. */
export type Sequels<W> = readonly Method<W>[] | void;

/** A way to find answers or to prove bounds. It offers answers to the incumbent and records bounds in the ledger. */
export interface Method<W> {
  /** Its entry in the result's `stages`. */
  readonly name: string;
  /** True for bookkeeping that users need not see among the stages. */
  readonly unlisted?: boolean;
  /** Decided from capabilities, declared shape and what the run knows by now. It is asked before each start. */
  applies(workspace: W): boolean;
  /**
   * Yields batches of queries, promises to wait for, and `PAUSE` at least every few milliseconds. It may return
   * sequels: methods that go on from what it found, and take the places right after its own.
   */
  search(workspace: W): Search<Query, Sequels<W>>;
  /** Its claim on the effort that is left, from 0 to 1. The default is 1. */
  readonly priority?: number | ((workspace: W) => number);
  /** The fewest queries that are of use to it, and the most. The scheduler keeps these back for late methods. */
  queries?(workspace: W): { readonly least: number; readonly most: number };
  /** The work that it takes on this problem, where that is not a small multiple of greedy's. */
  work?(workspace: W): number;
  /**
   * True if it can be set aside at any `PAUSE`, and go on later or never. Otherwise it gets one turn, which it sizes
   * by what `effort` has left.
   */
  readonly anytime?: boolean;
  /** When it starts again after it has ended. The default is never. */
  readonly repeats?: "whenever it applies" | "after a better answer";
}

/** Waits for a promise from inside a search. */
export function* wait<T>(promise: Promise<T>): Search<never, T> {
  let settled: T | undefined;
  yield promise.then((value) => {
    settled = value;
  });
  return settled as T;
}
