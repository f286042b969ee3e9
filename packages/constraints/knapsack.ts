import { InfeasibleError, type SetSystem } from "@submax/core";
import { checkList, checkNumber, rowSystem, sparseRow, toVector } from "@submax/core/internal";
import { budgetPolytope } from "./budget_polytope.ts";

/**
 * The sets whose costs sum to at most `budget`. Costs may be 0, or more than the budget.
 *
 * @example
 * ```ts
 * import { knapsack } from "@submax/constraints";
 * import assert from "node:assert/strict";
 *
 * assert.equal(knapsack({ costs: [0.1, 0.2, 0.25], budget: 0.3 }).isFeasible([0, 1]), true);
 * ```
 *
 * @param options The cost of each element, and the budget.
 */
export function knapsack(options: { readonly costs: ArrayLike<number>; readonly budget: number }): SetSystem {
  const costs = toVector("costs", options.costs, checkList("costs", options.costs).length, "non-negative");
  const budget = checkNumber("budget", options.budget, "finite");
  if (budget < 0) throw new InfeasibleError(`No set is feasible: budget must be at least 0, found ${budget}`);
  return {
    ...rowSystem([sparseRow(costs, budget)], costs.length),
    polytope: () => budgetPolytope({ costs, budget, upper: 1 }),
  };
}
