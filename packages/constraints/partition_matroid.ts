import type { Matroid } from "@submax/core";
import { countRow } from "@submax/core/internal";
import { DisjointBudgets } from "./_disjoint_budgets.ts";
import { type GroupOptions, readGroups } from "./_groups.ts";
import { tracked } from "./_tracked.ts";

/**
 * The sets that take no more from each group than its capacity.
 *
 * @example
 * ```ts
 * import { partitionMatroid } from "@submax/constraints";
 * import assert from "node:assert/strict";
 *
 * const onePerTeam = partitionMatroid({ groups: ["red", "red", "blue"], capacities: 1 });
 * assert.equal(onePerTeam.isIndependent([0, 2]), true);
 * assert.equal(onePerTeam.isIndependent([0, 1]), false);
 * ```
 *
 * @param options The groups and their capacities, which are whole numbers.
 */
export function partitionMatroid(options: GroupOptions): Matroid {
  const { groupOf, members, capacities } = readGroups(options, "count");
  const rows = members.map((group, g) => countRow(group, capacities[g]));
  return {
    ...tracked(groupOf.length, () => {
      const room = capacities.slice();
      return {
        canAdd: (element) => room[groupOf[element]] > 0,
        add: (element) => void room[groupOf[element]]--,
        remove: (element) => void room[groupOf[element]]++,
      };
    }),
    rows: () => rows,
    partition: () => ({ groupOf, capacities }),
    polytope: () => new DisjointBudgets(rows, new Float64Array(groupOf.length).fill(1)),
  };
}
