import { InfeasibleError, type Polytope } from "@submax/core";
import { checkList, checkNumber, sparseRow, toVector } from "@submax/core/internal";
import { bounded } from "./_bounded.ts";
import { DisjointBudgets } from "./_disjoint_budgets.ts";

/** Options for {@linkcode budgetPolytope}. Give `dimension`, `costs` or both. */
export interface BudgetPolytopeOptions {
  /** The total that may be spent. */
  readonly budget: number;
  /** True if all of it must be spent. */
  readonly exact?: boolean;
  /** The number of coordinates. */
  readonly dimension?: number;
  /** The cost of one unit of each coordinate. The default is 1. */
  readonly costs?: ArrayLike<number>;
  /** The bound on each coordinate. The default is 1, or in a run the objective's. */
  readonly upper?: number | ArrayLike<number>;
}

/**
 * The points of a box with Σ costsᵢ·xᵢ ≤ `budget`. Its linear oracle and projection are in closed form.
 *
 * @example
 * ```ts
 * import { budgetPolytope } from "@submax/constraints";
 * import assert from "node:assert/strict";
 *
 * const vertex = new Float64Array(3);
 * budgetPolytope({ dimension: 3, budget: 1.5 }).maximizeLinear(Float64Array.of(1, 3, 2), vertex);
 * assert.deepEqual([...vertex], [0, 1, 0.5]);
 * ```
 *
 * @param options The budget, costs and bounds.
 */
export function budgetPolytope(options: BudgetPolytopeOptions): Polytope {
  const { costs, budget, upper } = options;
  const dimension = checkNumber("dimension", options.dimension ?? (costs && checkList("costs", costs).length), "count");
  if (checkNumber("budget", budget, "finite") < 0) {
    throw new InfeasibleError(`The polytope is empty: budget must be at least 0, found ${budget}`);
  }
  const row = sparseRow(toVector("costs", costs ?? 1, dimension, "non-negative"), budget);
  return bounded(upper, dimension, (sides) => new DisjointBudgets([row], sides, undefined, options.exact));
}
