import type { Objective } from "@submax/core";
import { checkProblem } from "./checks.ts";
import type { MaximizeOptions } from "./maximize.ts";
import type { Problem } from "./problem.ts";
import { reduced } from "./solve.ts";
import { solverFor } from "./solvers/named.ts";

/**
 * Why the chosen algorithm cannot take a problem, or nothing. It makes no query.
 *
 * @example
 * ```ts
 * import { uniformMatroid } from "@submax/constraints";
 * import { objectionTo } from "@submax/optimizers/extend";
 * import { setFunction } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * const problem = { objective: setFunction(3, (set) => set.length), constraint: uniformMatroid({ k: 1 }) };
 * assert.match(objectionTo({ ...problem, algorithm: "bcg" })!, /needs a continuous function/);
 * assert.equal(objectionTo({ ...problem, algorithm: "dbg" }), undefined);
 * ```
 *
 * @param options The same as for `maximize`.
 * @throws {InputError} If the problem is malformed or infeasible.
 */
export function objectionTo<F extends Objective>(options: MaximizeOptions<F>): string | undefined {
  const problem = options as unknown as Problem;
  checkProblem(problem);
  return reduced(solverFor(options)).objection(problem);
}
