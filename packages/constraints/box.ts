import type { Polytope } from "@submax/core";
import { checkList, toVector } from "@submax/core/internal";
import { DisjointBudgets } from "./_disjoint_budgets.ts";

/**
 * The points with 0 ≤ xᵢ ≤ `upper[i]`.
 *
 * @example
 * ```ts
 * import { box } from "@submax/constraints";
 * import assert from "node:assert/strict";
 *
 * const vertex = new Float64Array(2);
 * box({ upper: [2, 5] }).maximizeLinear(Float64Array.of(-1, 1), vertex);
 * assert.deepEqual([...vertex], [0, 5]);
 * ```
 *
 * @param options The upper bound of each coordinate.
 */
export function box(options: { readonly upper: ArrayLike<number> }): Polytope {
  return new DisjointBudgets([], toVector("upper", options.upper, checkList("upper", options.upper).length, "limit"));
}
