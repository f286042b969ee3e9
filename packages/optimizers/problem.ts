import type { IndexSet, Objective, Polytope, SetConstraint, SetFunction } from "@submax/core";
import type { Assumption } from "./result.ts";

/** A feasible answer: a set for a set function, a point for a continuous one. */
export type Answer<F extends Objective> = F extends SetFunction ? number[] : Float64Array;

/** The state of a run, as its callback sees it. */
export interface Progress<F extends Objective = Objective> {
  /** The iterations done: passes of the paper's loop, or steps of a search. */
  readonly iteration: number;
  /** The queries made. */
  readonly queries: number;
  /** The value of `answer()`, or NaN where the algorithm has not asked for it. */
  readonly value: number;
  /**
   * The least bound on the optimum so far. Absent where there is none, as with a `target` or a sampled objective. A later
   * call or the result withdraws it if what it `assumes` proves false.
   */
  readonly upperBound?: number;
  /** With `minimize`, in place of `upperBound`. */
  readonly lowerBound?: number;
  /** Beside `upperBound`: what it takes on trust, which the run may not have tested yet. */
  readonly assumes?: readonly Assumption[];
  /** Where `upperBound` comes from a sample, the chance that it holds. */
  readonly confidence?: number;
  /** What the run would return if it stopped now. Call it inside the callback; it makes no query. */
  answer(): Answer<F>;
}

/** The limits and hooks that every algorithm takes. */
export interface RunOptions<F extends Objective = Objective> {
  /** Fixes every random choice. The default is 0. With `width`, it fixes the answer of a run that has no time limit. */
  readonly seed?: number;
  /**
   * The most queries to make, those for bounds and checks included. Where that is too few to find each best gain,
   * `auto` and `lazy-greedy` pick the best of a random sample. With no limit, `random-search` and `gsemo` make 2,000,
   * or 20 for each element if that is more.
   */
  readonly maxQueries?: number;
  /**
   * Stops the run after this long. The answer then depends on the machine's speed. It counts from the call. A stopped
   * run fills any room in its set, at random and then by the gains that it knows, unless a query takes over 0.4 s. A
   * query that hangs does not hold up the end: the set is then filled unseen, and `value` is NaN. Warnings say both. A
   * synchronous query cannot be stopped. A run that is stopped before it knows any feasible answer throws.
   */
  readonly maxSeconds?: number;
  /**
   * Stops the run once its answer is proven within this share of the optimum, such as 0.01. Until then `auto` goes on
   * while it makes headway, or up to a limit. A warning says when the gap was not reached. It is a share of
   * `upperBound`, or for medoids of `distanceBound`. Without a limit, `auto` gives up after four rounds of its usual
   * effort in a row (two for a black box) that each close under a hundredth of the gap. The greedy algorithms make
   * their one pass. Runs that prove no bound go as usual, and warn.
   */
  readonly gap?: number;
  /** How many queries to ask for at once where the search could do with one. The default is the objective's concurrency. */
  readonly width?: number;
  /**
   * Stops the run, which then returns its best answer so far. An answer without a value costs one more query, but a
   * slow asynchronous objective is not asked, and `value` is NaN. In restarts, `ga` and `zga` it waits for the LP or
   * projection under way, which takes seconds with hundreds of dense rows. In a browser it also waits for an integer
   * program.
   */
  readonly signal?: AbortSignal;
  /** Called after each iteration, and when a method of `auto` has moved the bound. */
  readonly onProgress?: (progress: Progress<F>) => void;
}

/** A run that was made, or begun, before this one. It has `selected` or `x`. */
export interface PastRun {
  /** The set that was tried. */
  readonly selected?: IndexSet;
  /** The point that was tried. */
  readonly x?: ArrayLike<number>;
  /** What it gave. Null while it is under way. */
  readonly value: number | null | "failed";
  /** Of `value`, for a noisy objective. */
  readonly standardError?: number;
  /** What errors call it, such as a file and a row. */
  readonly place?: string;
}

/** An objective to maximize under a constraint. */
export interface Problem<F extends Objective = Objective> extends RunOptions<F> {
  /** The function to maximize. */
  readonly objective: F;
  /** The feasible sets of a set function, or the feasible points of a continuous one. */
  readonly constraint: F extends SetFunction ? SetConstraint : Polytope;
  /** A point to begin at and to compare the answer with, such as today's plan. For continuous functions only. */
  readonly start?: ArrayLike<number>;
  /** Earlier runs, feasible or not. They cost no query, and are never asked again of an exact function. */
  readonly history?: readonly PastRun[];
  /** True to add `learnt` to the result. That takes no query, and up to a few seconds after the run has ended. */
  readonly learn?: boolean;
  /** A name for each coordinate or element, for errors and warnings. */
  readonly labels?: readonly string[];
  /** Elements that every answer must hold. For set functions only. */
  readonly include?: IndexSet;
  /** Elements that no answer may hold. For set functions only. */
  readonly exclude?: IndexSet;
  /**
   * A value to reach with the least spending, or the fewest elements, that the constraint allows. For a monotone set
   * function, "all" is the value of all the elements that are not excluded.
   */
  readonly target?: number | "all";
  /** In place of `target`, for an objective with a `distance`: the distance to get down to. */
  readonly targetDistance?: number;
  /** True for a cost whose savings diminish. Values and `target` are then costs, and the bound is `lowerBound`. */
  readonly minimize?: boolean;
  /** True to find the best answer at each smaller size or budget too, as the result's `frontier`. */
  readonly frontier?: boolean;
  /** The most coordinates that may be above zero, those with a floor included. For continuous functions only. */
  readonly maxActive?: number;
  /** Each coordinate is either 0 or at least this: one number, or one per coordinate. For continuous functions only. */
  readonly lowerIfActive?: number | ArrayLike<number>;
}
