import type { ContinuousFunction, SetFunction } from "@submax/core";

/** Whether a function takes sets or points. */
export type Domain = "set" | "continuous";

/** The argument of a function on a domain. It is a copy, to keep or change. */
export type QueryOf<D extends Domain> = D extends "set" ? number[] : Float64Array;

/** What every evaluator is told about its function. */
export interface EvaluatorOptions<D extends Domain = Domain> {
  /** Whether it takes sets or points. */
  readonly domain: D;
  /** The number of elements or coordinates. */
  readonly dimension: number;
  /** True when asking twice may give two answers. */
  readonly noisy?: boolean;
  /** True when it must never be asked about anything that breaks the constraint. The bound may then be absent. */
  readonly feasibleOnly?: boolean;
  /** False when adding an element, or raising a coordinate, may lower the value. */
  readonly monotone?: boolean;
  /** For sets: a row of finite numbers for each element, such as its coordinates, which steers the search. */
  readonly features?: readonly ArrayLike<number>[];
  /** True when a continuous function is concave. A run tests that, and proves a much tighter bound. */
  readonly concave?: boolean;
  /** The least of each coordinate that may be asked about or chosen. Equal to `upper`, it fixes one. The default is 0. */
  readonly lower?: number | ArrayLike<number>;
  /** The far corner of a continuous domain. The default is 1. */
  readonly upper?: number | ArrayLike<number>;
  /** Whole units only: queries and answers are multiples of this. One number, or one per coordinate. */
  readonly step?: number | ArrayLike<number>;
  /** How many queries may be under way at once. The default is 1. */
  readonly concurrency?: number;
  /** How long one attempt at a query may take. The default is no limit. */
  readonly timeoutSeconds?: number;
  /** How often a failed query is tried again. The default is 3. */
  readonly retries?: number;
  /** With `skip`, a run goes on past a query that fails after its retries, or is not finite. The default is `stop`. */
  readonly onFailure?: "stop" | "skip";
  /** The wait before the first retry, which then doubles. The default is 0.2. */
  readonly backoffSeconds?: number;
  /** Hears of retries and other trouble that the run survives. The default is `console.warn`. */
  readonly onWarning?: (message: string) => void;
}

/** Something to close after use, by hand or with `await using`. */
export interface Closable {
  /** Gives up what is under way, and ends any processes, threads and connections. */
  close(): Promise<void>;
  /** The same as `close`. */
  [Symbol.asyncDispose](): Promise<void>;
}

/** An objective for any optimizer. */
export type Evaluator<D extends Domain = Domain> = (D extends "set" ? SetFunction : ContinuousFunction) & Closable;
