import type { Matroid, SetSystem } from "@submax/core";
import { countRow } from "@submax/core/internal";
import { DisjointBudgets } from "./_disjoint_budgets.ts";
import { filled } from "./_filled.ts";
import { type GroupOptions, type Groups, readGroups } from "./_groups.ts";
import { tracked } from "./_tracked.ts";

/**
 * With `exact`, the sets that take exactly its capacity from each group, which are no matroid.
 *
 * @param options The groups, their capacities, and whether those must be reached.
 */
export function partitionMatroid(options: GroupOptions & { readonly exact: boolean }): Matroid | SetSystem;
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
export function partitionMatroid(options: GroupOptions): Matroid;
export function partitionMatroid(options: GroupOptions & { readonly exact?: boolean }): Matroid | SetSystem {
  const groups = readGroups(options, "count");
  if (!options.exact) return withinCapacities(groups);
  return filled(withinCapacities(groups), (set) => {
    const missing = groups.capacities.slice();
    for (const element of set) missing[groups.groupOf[element]]--;
    return missing.every((count) => count <= 0);
  });
}

function withinCapacities({ groupOf, members, capacities }: Groups): Matroid {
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
