import type { IndexSet, Polytope, Random, SetConstraint } from "@submax/core";

/** What an algorithm is told of a problem before it runs. */
export interface TaskKind {
  /** Whether answers are sets of element numbers or points. */
  readonly domain: "set" | "continuous";
  /** The number of elements or coordinates. */
  readonly dimension: number;
  /** Whether the same query can give different values. */
  readonly noisy: boolean;
  /** False where the function is declared to fall somewhere. */
  readonly monotone: boolean;
}

/** A problem as an algorithm sees it. `Q` is a set or a point. Forced elements and floors are already taken out. */
export interface TaskOver<Q> extends TaskKind {
  /** The only randomness to use, so that the seed fixes the answer. */
  readonly random: Random;
  /** How many queries can run at once. Smaller batches leave workers idle. */
  readonly width: number;
  /**
   * How many more queries it may ask. A query that an exact function has answered is free. Without limits it starts at
   * 2,000, or 20 for each element if that is more. Under noise, the run keeps back 2.5% of the queries, from 2 to 400,
   * to value the answer afresh.
   */
  readonly queriesLeft: number;
  /** Whether this could be the answer. It takes no query. */
  isFeasible(answer: Q): boolean;
  /** A random answer that has no room for more. */
  randomFeasible(): Q;
  /** Makes this the answer, should the run stop now. Until the first call, the answer is the best feasible query. */
  recommend(answer: Q): void;
  /** Adds to the result's warnings. */
  warn(message: string): void;
}

/** A problem over sets of the numbers from 0 to below `dimension`. */
export interface SetTask extends TaskOver<IndexSet> {
  /** Marks it as a problem over sets. */
  readonly domain: "set";
  /** The feasible sets, for algorithms that need more than `isFeasible`. */
  readonly constraint: SetConstraint;
}

/** A problem over the points from 0 to `upper`. */
export interface PointTask extends TaskOver<Float64Array> {
  /** Marks it as a problem over points. */
  readonly domain: "continuous";
  /** The feasible points, with their linear oracle. */
  readonly constraint: Polytope;
  /** The most that each coordinate may be asked about. */
  readonly upper: Float64Array;
  /** Where present, queries and answers are whole multiples of this. */
  readonly step?: Float64Array;
  /** Where the user wants the search to begin. */
  readonly start?: Float64Array;
}

/** What {@linkcode CustomAlgorithm.search} is given. */
export type Task = SetTask | PointTask;

/** A user's own algorithm, for the `algorithm` option. */
export interface CustomAlgorithm {
  /** Its name in results and charts. */
  readonly name: string;
  /** Why it cannot take this kind of problem, or nothing. */
  objection?(kind: TaskKind): string | undefined;
  /**
   * Yields a list of queries, and is resumed with the list of their values. It may also yield a promise to wait for. To
   * return an answer is to recommend it. Limits are checked whenever it yields. An answer that was never asked about
   * takes one more query to value. It is ended after so many known queries in a row: 100 for each element, and 20 for
   * each query made. With a `target` it runs once for each budget that is tried.
   */
  search(task: Task): Generator<readonly ArrayLike<number>[] | Promise<unknown>, ArrayLike<number> | void, number[]>;
}
