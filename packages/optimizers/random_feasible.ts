import type { Objective } from "@submax/core";
import type { Problem } from "./problem.ts";
import type { Result } from "./result.ts";
import { solve } from "./solve.ts";
import { oneRandomAnswer } from "./solvers/random.ts";

/**
 * The baseline: a random maximal set, or the vertex of a random positive direction. It asks only for that value.
 *
 * @example
 * ```ts
 * import { uniformMatroid } from "@submax/constraints";
 * import { randomFeasible } from "@submax/optimizers";
 * import { setFunction } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * const objective = setFunction(5, (set) => set.length);
 * assert.equal((await randomFeasible({ objective, constraint: uniformMatroid({ k: 2 }) })).value, 2);
 * ```
 *
 * @param problem The objective, the constraint and the seed.
 */
export function randomFeasible<F extends Objective>(problem: Problem<F>): Promise<Result<F>> {
  return solve(oneRandomAnswer, problem);
}
