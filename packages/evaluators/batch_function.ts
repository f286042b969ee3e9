import type { Measurement } from "@submax/core";
import { describe } from "@submax/core/internal";
import { evaluator, Fault } from "./_evaluate.ts";
import type { Domain, Evaluator, EvaluatorOptions, QueryOf } from "./evaluator.ts";

/** Options for {@linkcode batchFunction}. */
export interface BatchFunctionOptions<D extends Domain> extends EvaluatorOptions<D> {
  /** Gives the values of the queries, in their order, each alone or with its `stderr`. */
  values(queries: QueryOf<D>[]): ArrayLike<number | Measurement> | PromiseLike<ArrayLike<number | Measurement>>;
  /** The most queries in one call. The default is 32. */
  readonly concurrency?: number;
}

/**
 * Makes an objective from a function that is cheaper per query when it gets many at once, such as a model on a GPU.
 *
 * @example
 * ```ts
 * import { batchFunction } from "@submax/evaluators";
 * import assert from "node:assert/strict";
 *
 * const objective = batchFunction({ domain: "set", dimension: 9, values: (sets) => sets.map((set) => set.length) });
 * assert.deepEqual(await Promise.all([objective.value([4]), objective.value([4, 5])]), [1, 2]);
 * ```
 *
 * @param options The function and the size of a batch.
 */
export function batchFunction<D extends Domain>(options: BatchFunctionOptions<D>): Evaluator<D> {
  const { concurrency = 32 } = options;
  let open: { queries: QueryOf<D>[]; values: Promise<ArrayLike<number | Measurement>> } | undefined;

  /** Whatever is asked before the next turn of the event loop joins the batch. */
  async function send(queries: QueryOf<D>[]): Promise<ArrayLike<number | Measurement>> {
    await new Promise((resolve) => setTimeout(resolve));
    if (open?.queries === queries) open = undefined;
    const count = queries.length, values = await options.values(queries);
    if (values?.length === count) return values;
    throw new Fault(`it returned ${describe(values)} for a batch of ${count}; expected as many numbers`, false);
  }

  return evaluator({ ...options, concurrency }, {
    async call(query): Promise<number | Measurement> {
      const queries: QueryOf<D>[] = [];
      if (!open || open.queries.length === concurrency) open = { queries, values: send(queries) };
      const place = open.queries.push(query) - 1;
      return (await open.values)[place];
    },
  });
}
