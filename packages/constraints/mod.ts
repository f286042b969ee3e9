/**
 * Polytopes for continuous problems; matroids and other constraints for sets.
 *
 * @module
 */
export * from "./box.ts";
export * from "./budget_polytope.ts";
export * from "./graphic_matroid.ts";
export * from "./group_quotas.ts";
export * from "./laminar_matroid.ts";
export * from "./linear_polytope.ts";
export * from "./matroid.ts";
export * from "./partition_matroid.ts";
export * from "./partition_polytope.ts";
export * from "./shrink.ts";
export * from "./uniform_matroid.ts";
export type { GroupOptions } from "./_groups.ts";
export * from "./check_matroid.ts";
export * from "./intersection.ts";
export * from "./knapsack.ts";
export * from "./linear_constraint.ts";
export * from "./transversal_matroid.ts";
