import type { Measurement } from "@submax/core";
import { evaluator } from "./_evaluate.ts";
import type { Domain, Evaluator, EvaluatorOptions, QueryOf } from "./evaluator.ts";

/** Options for {@linkcode asyncFunction}. */
export interface AsyncFunctionOptions<D extends Domain> extends EvaluatorOptions<D> {
  /** Gives the value, alone or with its `stderr`. The signal aborts when the attempt times out or the evaluator closes. */
  value(query: QueryOf<D>, signal: AbortSignal): number | Measurement | PromiseLike<number | Measurement>;
}

/**
 * Makes an objective from a function that may be slow or fail, with a concurrency limit, time-outs and retries.
 *
 * @example
 * ```ts
 * import { asyncFunction } from "@submax/evaluators";
 * import assert from "node:assert/strict";
 *
 * const value = (set: number[]) => Promise.resolve(Math.sqrt(set.length));
 * const objective = asyncFunction({ domain: "set", dimension: 9, value, concurrency: 8, timeoutSeconds: 60 });
 * assert.equal(await objective.value([0, 1, 2, 3]), 2);
 * ```
 *
 * @param options The function and how to call it.
 */
export function asyncFunction<D extends Domain>(options: AsyncFunctionOptions<D>): Evaluator<D> {
  return evaluator(options, { call: (query, signal) => options.value(query, signal) });
}
