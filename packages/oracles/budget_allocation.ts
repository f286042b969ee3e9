import { type ContinuousFunction, type Immediate, InputError, type Matrix, type SparseMatrix } from "@submax/core";
import { boxOf, checkLength, toVector } from "@submax/core/internal";
import { toRows } from "./similarity/_rows.ts";

/** Options for {@linkcode budgetAllocation}. */
export interface BudgetAllocationOptions {
  /** Row i holds the chance, below 1, that one unit spent on channel i reaches each customer. */
  readonly probabilities: Matrix | SparseMatrix;
  /** The worth of each customer. The default is 1. */
  readonly weights?: number | ArrayLike<number>;
  /** The most that each channel can take. The default is 1. */
  readonly upper?: number | ArrayLike<number>;
}

/**
 * F(x) = Σⱼ wⱼ·(1 − Πᵢ (1 − pᵢⱼ)^xᵢ): the worth of the customers that a split of a budget reaches.
 *
 * @example
 * ```ts
 * import { budgetAllocation } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * assert.equal(budgetAllocation({ probabilities: [[0.5]], upper: 5 }).value(Float64Array.of(2)), 0.75);
 * ```
 *
 * @param options The chances, the weights and the domain.
 */
export function budgetAllocation(options: BudgetAllocationOptions): Immediate<ContinuousFunction> {
  const matrix = toRows("probabilities", options.probabilities, "probability"), { rows: dimension, columns } = matrix;
  const weights = toVector("weights", options.weights ?? 1, columns, "non-negative");
  const channels = Array.from({ length: dimension }, (_, i) => {
    const { indices, values } = matrix.row(i), sure = values.indexOf(1);
    if (sure >= 0) {
      throw new InputError(`probabilities[${i}][${indices[sure]}] must be below 1, or any amount is enough`);
    }
    return { indices, logs: Float64Array.from(values, (p) => Math.log1p(-p)) };
  });
  const logMissed = (x: Float64Array): Float64Array => {
    checkLength("x", x.length, dimension);
    const total = new Float64Array(columns);
    channels.forEach(({ indices, logs }, i) => {
      if (x[i] !== 0) { for (let k = 0; k < indices.length; k++) total[indices[k]] += x[i] * logs[k]; }
    });
    return total;
  };
  return {
    domain: "continuous",
    dimension,
    ...boxOf({ upper: options.upper }, dimension),
    shape: { monotone: true, submodular: true, concave: true },
    borrows: true,
    value: (x: Float64Array) => logMissed(x).reduce((value, log, j) => value - weights[j] * Math.expm1(log), 0),
    gradient(x, out): void {
      const open = logMissed(x).map((log, j) => weights[j] * Math.exp(log));
      channels.forEach(({ indices, logs }, i) =>
        out[i] = logs.reduce((sum, log, k) => sum - log * open[indices[k]], 0)
      );
    },
  };
}
