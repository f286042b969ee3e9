import type { ContinuousFunction, Objective, Polytope, Query, Search, SetConstraint } from "@submax/core";
import { execute } from "./engine/execute.ts";
import { closingSamples, measure } from "./engine/measure.ts";
import { domainOf, randomVertex } from "./points/geometry/domain.ts";
import { isInside } from "./points/geometry/feasibility.ts";
import type { Run } from "./engine/run.ts";
import { Family } from "./sets/family/family.ts";
import type { Problem } from "./problem.ts";
import type { Result } from "./result.ts";

function* draw(run: Run<Query>, constraint: Problem["constraint"]): Search<Query> {
  const { objective, random, incumbent, budget } = run;
  if (objective.domain === "set") {
    const family = new Family(constraint as SetConstraint, objective.dimension);
    incumbent.replace(yield* family.randomMember(random), NaN);
  } else {
    const domain = domainOf(objective as ContinuousFunction, constraint as Polytope);
    incumbent.guard((x) => isInside(domain, x as Float64Array), randomVertex(domain, random));
  }
  if (!incumbent.exists) return;
  yield* measure(incumbent, Math.min(budget.remaining, closingSamples(objective.noisy, 0)));
  run.report();
}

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
  return execute("random", problem, (run, constraint) => run.drive(draw(run, constraint)));
}
