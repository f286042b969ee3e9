/**
 * The door for your own algorithms. They get counting, limits, the journal, workers and curves from the run.
 *
 * @example
 * ```ts
 * import { uniformMatroid } from "@submax/constraints";
 * import { maximize } from "@submax/optimizers";
 * import type { CustomAlgorithm } from "@submax/optimizers/extend";
 * import { setFunction } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * const bestOfTwenty: CustomAlgorithm = {
 *   name: "best of twenty",
 *   *search(task) {
 *     yield Array.from({ length: 20 }, () => task.randomFeasible());
 *   },
 * };
 * const objective = setFunction(3, (set) => Math.max(0, ...set));
 * const { value } = await maximize({ objective, constraint: uniformMatroid({ k: 1 }), algorithm: bestOfTwenty });
 * assert.equal(value, 2);
 * ```
 *
 * @module
 */
export type * from "./custom_algorithm.ts";
export * from "./algorithm_error.ts";
export * from "./objection.ts";
