import type { Objective } from "@submax/core";
import type { Algorithm } from "./algorithm_names.ts";
import type { CustomAlgorithm } from "./custom_algorithm.ts";
import type { PaperOptions } from "./paper/options.ts";
import type { Problem } from "./problem.ts";
import type { Result } from "./result.ts";
import { solve } from "./solve.ts";
import { solverFor } from "./solvers/named.ts";

/** Options for {@linkcode maximize}. */
export interface MaximizeOptions<F extends Objective = Objective> extends Problem<F>, PaperOptions {
  /** The default, `auto`, needs no tuning and is the one to use unless you are comparing algorithms. */
  readonly algorithm?: Algorithm | CustomAlgorithm;
  /** What stochastic greedy (0.01 by default), threshold greedy (0.05) and sieve streaming (0.1) give up for speed. */
  readonly epsilon?: number;
}

/**
 * Maximizes a function with diminishing returns, and returns the best answer found whenever it stops. For an exact
 * monotone objective the result also proves how far from optimal that answer can be.
 *
 * @example
 * ```ts
 * import { uniformMatroid } from "@submax/constraints";
 * import { maximize } from "@submax/optimizers";
 * import { setFunction } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * const skills = [["sql", "go"], ["go"], ["css", "sql"], ["css", "c"]];
 * const { selected, value, upperBound } = await maximize({
 *   objective: setFunction(4, (team) => new Set(team.flatMap((person) => skills[person])).size),
 *   constraint: uniformMatroid({ k: 2 }),
 *   maxQueries: 20,
 * });
 * assert.deepEqual([selected, value, upperBound], [[0, 3], 4, 4]);
 * ```
 *
 * @param options The objective, the constraint and any limits.
 * @throws {InputError} If the problem is malformed or infeasible.
 * @throws {TargetError} If no answer was found that reaches `target`. The error carries the best one.
 * @throws {RunError} If a query fails. The error carries the best answer so far.
 */
export async function maximize<F extends Objective>(options: MaximizeOptions<F>): Promise<Result<F>> {
  return await solve(solverFor(options), options);
}
