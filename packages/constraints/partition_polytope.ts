import type { Polytope } from "@submax/core";
import { countRow } from "@submax/core/internal";
import { bounded } from "./_bounded.ts";
import { DisjointBudgets } from "./_disjoint_budgets.ts";
import { type GroupOptions, readGroups } from "./_groups.ts";

/** Options for {@linkcode partitionPolytope}. */
export interface PartitionPolytopeOptions extends GroupOptions {
  /** True if each group must spend all of its capacity. */
  readonly exact?: boolean;
  /** The bound on each coordinate. The default is 1, or in a run the objective's. */
  readonly upper?: number | ArrayLike<number>;
}

/**
 * The points of a box whose sum over each group is within its capacity. Both oracles are in closed form.
 *
 * @example
 * ```ts
 * import { partitionPolytope } from "@submax/constraints";
 * import assert from "node:assert/strict";
 *
 * const x = Float64Array.of(1, 1, 3);
 * partitionPolytope({ sizes: [2, 1], capacities: 1 }).project!(x, x);
 * assert.deepEqual([...x], [0.5, 0.5, 1]);
 * ```
 *
 * @param options The groups, their capacities and the bounds.
 */
export function partitionPolytope(options: PartitionPolytopeOptions): Polytope {
  const { groupOf, members, capacities } = readGroups(options, "non-negative");
  const rows = members.map((group, g) => countRow(group, capacities[g]));
  return bounded(options.upper, groupOf.length, (sides) => new DisjointBudgets(rows, sides, undefined, options.exact));
}
