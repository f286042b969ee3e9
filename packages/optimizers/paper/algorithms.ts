import type { ContinuousFunction, Objective, SetFunction } from "@submax/core";
import type { Problem } from "../problem.ts";
import type { ContinuousResult, Result, SetResult } from "../result.ts";
import { solve } from "../solve.ts";
import { paperSolver } from "./_solvers.ts";
import type { PaperOptions } from "./options.ts";

/**
 * Black-box Continuous Greedy (the paper's Algorithm 1), for exact or noisy values. In expectation it reaches
 * (1 − 1/e)·OPT − ε on a monotone DR-submodular function; {@linkcode paperParameters} gives the settings for an ε.
 *
 * @example
 * ```ts
 * import { budgetPolytope } from "@submax/constraints";
 * import { bcg } from "@submax/optimizers";
 * import { continuousFunction } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * const { x } = await bcg({
 *   objective: continuousFunction(2, ([a, b]) => Math.log1p(5 * a) + 0.1 * b),
 *   constraint: budgetPolytope({ dimension: 2, budget: 1 }),
 *   maxQueries: 2000,
 * });
 * assert.ok(x[0] > 0.9);
 * ```
 *
 * @param problem The problem, its limits and the paper's settings.
 */
export function bcg(problem: Problem<ContinuousFunction> & PaperOptions): Promise<ContinuousResult> {
  return solve(paperSolver("bcg", problem), problem);
}

/**
 * Discrete Black-box Greedy (the paper's Algorithm 2): BCG on sampled values of the multilinear extension, then
 * pipage or swap rounding. It takes any matroid.
 *
 * @example
 * ```ts
 * import { dbg } from "@submax/optimizers";
 * import { setFunction } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * const { selected } = await dbg({
 *   objective: setFunction(4, (set) => Math.max(0, ...set)),
 *   constraint: { isIndependent: (set) => set.length <= 1 },
 *   maxQueries: 2000,
 * });
 * assert.ok(selected.length <= 1);
 * ```
 *
 * @param problem The problem, its limits and the paper's settings.
 */
export function dbg(problem: Problem<SetFunction> & PaperOptions): Promise<SetResult> {
  return solve(paperSolver("dbg", problem), problem);
}

/**
 * Stochastic Continuous Greedy: first-order, with momentum. Its gradient is the objective's own, else coordinate
 * differences; on a set function it is the sampled marginal gradient.
 *
 * @example
 * ```ts
 * import { budgetPolytope } from "@submax/constraints";
 * import { scg } from "@submax/optimizers";
 * import { quadratic } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * const objective = quadratic({ H: [[-4, 0], [0, -4]] });
 * assert.ok((await scg({ objective, constraint: budgetPolytope({ dimension: 2, budget: 1 }) })).value > 2.99);
 * ```
 *
 * @param problem The problem, its limits and the paper's settings.
 */
export function scg<F extends Objective>(problem: Problem<F> & PaperOptions): Promise<Result<F>> {
  return solve(paperSolver("scg", problem), problem);
}

/**
 * Continuous Greedy: {@linkcode scg} without momentum, for exact gradients or large batches.
 *
 * @example
 * ```ts
 * import { box } from "@submax/constraints";
 * import { continuousGreedy } from "@submax/optimizers";
 * import { quadratic } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * const result = await continuousGreedy({ objective: quadratic({ H: [[-4]] }), constraint: box({ upper: [1] }) });
 * assert.ok(result.value > 1.99);
 * ```
 *
 * @param problem The problem, its limits and the paper's settings.
 */
export function continuousGreedy<F extends Objective>(problem: Problem<F> & PaperOptions): Promise<Result<F>> {
  return solve(paperSolver("continuous-greedy", problem), problem);
}

/**
 * Projected Gradient Ascent, on the same gradients as {@linkcode scg}. The constraint must have a projection.
 *
 * @example
 * ```ts
 * import { box } from "@submax/constraints";
 * import { ga } from "@submax/optimizers";
 * import { quadratic } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * assert.equal((await ga({ objective: quadratic({ H: [[-4]] }), constraint: box({ upper: [1] }) })).value, 2);
 * ```
 *
 * @param problem The problem, its limits and the paper's settings.
 */
export function ga<F extends Objective>(problem: Problem<F> & PaperOptions): Promise<Result<F>> {
  return solve(paperSolver("ga", problem), problem);
}

/**
 * Zeroth-order Gradient Ascent: {@linkcode ga} on K′ with BCG's estimator. The constraint must have a projection.
 *
 * @example
 * ```ts
 * import { box } from "@submax/constraints";
 * import { zga } from "@submax/optimizers";
 * import { quadratic } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * assert.ok((await zga({ objective: quadratic({ H: [[-4]] }), constraint: box({ upper: [1] }) })).value > 1.99);
 * ```
 *
 * @param problem The problem, its limits and the paper's settings.
 */
export function zga<F extends Objective>(problem: Problem<F> & PaperOptions): Promise<Result<F>> {
  return solve(paperSolver("zga", problem), problem);
}
