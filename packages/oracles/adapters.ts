import { type ContinuousFunction, type IndexSet, InputError, type Measurement, type SetFunction } from "@submax/core";
import { answering, boxOf, checkFeatures, checkNumber, describe } from "@submax/core/internal";

/** What an adapter may be told about your function. */
export interface FunctionOptions {
  /** True when asking twice may give two answers. */
  readonly noisy?: boolean;
  /** True when it must never be asked about anything that breaks the constraint. The bound may then be absent. */
  readonly feasibleOnly?: boolean;
  /** How many calls of an asynchronous function may be pending at once. The default is 1. */
  readonly concurrency?: number;
  /** With "skip", a query that fails or gives no finite number is noted and avoided. The default, "stop", ends the run. */
  readonly onFailure?: "stop" | "skip";
}

/** Options for {@linkcode setFunction}. */
export interface SetFunctionOptions extends FunctionOptions {
  /** False when adding an element may lower the value. The default is true. */
  readonly monotone?: boolean;
  /** A row of finite numbers for each element, such as its coordinates. It steers the search; no bound rests on it. */
  readonly features?: readonly ArrayLike<number>[];
}

/** Options for {@linkcode continuousFunction}. */
export interface ContinuousFunctionOptions extends FunctionOptions {
  /** The least of each coordinate that may be asked about or chosen. Equal to `upper`, it fixes one. The default is 0. */
  readonly lower?: number | ArrayLike<number>;
  /** The far corner of the domain: one number, or one per coordinate. The default is 1. */
  readonly upper?: number | ArrayLike<number>;
  /** Whole units only: queries and answers are multiples of this. One number, or one per coordinate. */
  readonly step?: number | ArrayLike<number>;
  /** False when raising a coordinate may lower the value. The default is true. */
  readonly monotone?: boolean;
  /** True when the function lies above its chords on every line. A run tests that, and proves a much tighter bound. */
  readonly concave?: boolean;
  /** Writes the gradient at `x` to `out`. Only the first-order algorithms use it. */
  readonly gradient?: (x: Float64Array, out: Float64Array) => void;
}

function check(dimension: number, value: unknown, { concurrency = 1 }: FunctionOptions): void {
  checkNumber("dimension", dimension, "positive count");
  checkNumber("concurrency", concurrency, "positive count");
  if (typeof value !== "function") throw new InputError(`The objective must be a function, found ${describe(value)}`);
}

/**
 * Makes an objective from a plain function of sets. The function gets a new array each time, to keep or change.
 *
 * @example
 * ```ts
 * import { setFunction } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * assert.equal(setFunction(10, (set) => Math.sqrt(set.length)).value([0, 2, 5, 7]), 2);
 * ```
 *
 * @param dimension The number of elements.
 * @param value Takes element numbers and returns a number, `{ value, stderr }`, or a promise of either.
 * @param options Whether it is noisy, what its elements are like, and how many calls may be pending.
 */
export function setFunction(
  dimension: number,
  value: (set: number[]) => number | Measurement | PromiseLike<number | Measurement>,
  options: SetFunctionOptions = {},
): SetFunction {
  check(dimension, value, options);
  checkFeatures({ ...options, domain: "set", dimension });
  return { ...options, domain: "set", dimension, borrows: true, ...answering((set: IndexSet) => value([...set])) };
}

/**
 * Makes an objective from a plain function of points. The function gets a new array each time, to keep or change.
 *
 * @example
 * ```ts
 * import { continuousFunction } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * const reach = continuousFunction(2, ([tv, radio]) => Math.sqrt(tv + radio), { upper: 100 });
 * assert.equal(reach.value(Float64Array.of(9, 16)), 5);
 * ```
 *
 * @param dimension The number of coordinates.
 * @param value Takes a point and returns a number, `{ value, stderr }`, or a promise of either.
 * @param options The domain, whether it is noisy, and how many calls may be pending.
 */
export function continuousFunction(
  dimension: number,
  value: (x: Float64Array) => number | Measurement | PromiseLike<number | Measurement>,
  options: ContinuousFunctionOptions = {},
): ContinuousFunction {
  check(dimension, value, options);
  checkFeatures({ ...options, domain: "continuous", dimension });
  const { gradient } = options;
  return {
    ...options,
    domain: "continuous",
    dimension,
    ...boxOf(options, dimension),
    borrows: true,
    ...answering((x: Float64Array) => value(x.slice())),
    gradient: gradient && ((x, out) => gradient(x.slice(), out)),
  };
}
