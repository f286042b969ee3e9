import type { ContinuousFunction, Objective, Polytope, Query, Search, SetConstraint } from "@submax/core";
import { Family } from "./sets/_family.ts";
import { domainOf, randomVertex } from "./_domain.ts";
import { execute } from "./_execute.ts";
import type { Run } from "./_run.ts";
import type { Problem } from "./problem.ts";
import type { Result } from "./result.ts";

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
  return execute("random", problem, function* (run: Run<Query>, constraint): Search<Query> {
    const { objective, random } = run;
    if (objective.domain === "set") {
      run.best.answer = yield* new Family(constraint as SetConstraint, objective.dimension).randomMember(random);
    } else {
      run.best.answer = randomVertex(domainOf(objective as ContinuousFunction, constraint as Polytope), random);
    }
    yield* run.measure(run.closingSamples(0));
    run.report();
  });
}
