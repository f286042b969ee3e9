import { InputError, type SetConstraint } from "@submax/core";
import { Family } from "../sets/family/family.ts";
import { wholeSet } from "../sets/bounds/whole_set.ts";
import type { Method } from "../engine/method.ts";
import type { Plan } from "../engine/plan.ts";
import { openSets, type SetWorkspace } from "../sets/workspace.ts";
import { pastLimits } from "../sets/methods/askable.ts";
import { firstValue } from "../sets/methods/first_value.ts";
import { greedyMethod } from "../sets/methods/greedy/greedy_method.ts";
import type { Greedy } from "../sets/methods/greedy/grow_greedily.ts";
import { probes, wholeSetCheck } from "../sets/methods/probes.ts";
import { randomFilling } from "../sets/methods/random_filling.ts";
import { follow } from "../engine/scheduler.ts";
import type { Instance, Solver } from "../engine/solver.ts";
import { objectionToSteering, solverOf } from "../runs.ts";
import type { SetRun } from "../sets/run.ts";

const NEEDS_SUBSETS =
  "Greedy algorithms cannot honour feasibleOnly where subsets of an answer break the constraint; auto can";

/** One greedy rule alone, with the bound that its gains give. */
function greedyPlan(greedy: Greedy, paced: boolean): Plan<SetWorkspace, SetRun> {
  // The rule begins with the empty set's value, which must not take the queries of the filling.
  const rule: Method<SetWorkspace> = {
    ...greedyMethod("greedy", greedy),
    unlisted: true,
    applies: ({ effort }) => paced || effort.queriesLeft >= 1,
  };
  return {
    *open(run) {
      const workspace = yield* openSets(run);
      if (workspace.askable !== "feasible") return workspace;
      workspace.dispose?.();
      throw new InputError(NEEDS_SUBSETS);
    },
    start: [pastLimits(wholeSet), firstValue, rule, wholeSetCheck],
    challenge: [probes],
    finish: paced ? [] : [randomFilling],
  };
}

/** The solver that runs one greedy rule. Unless it `takesFalling` functions, it warns of one. A `paced` rule ends on a full set by itself. */
export function greedySolver(name: string, greedy: Greedy, { takesFalling = false, paced = false } = {}): Solver {
  function objection(problem: Instance): string | undefined {
    const { domain, dimension, noisy, feasibleOnly } = problem.objective;
    const steering = objectionToSteering(name, problem);
    if (steering) return steering;
    if (domain !== "set" || noisy) return `${name} needs an exact set function; auto takes this one`;
    if (feasibleOnly && !new Family(problem.constraint as SetConstraint, dimension).closed) return NEEDS_SUBSETS;
  }
  return solverOf({ name, objection }, (run) => {
    if (run.objective.monotone === false && !takesFalling) {
      run.warn(`${name} has no guarantee for a function that is not monotone; auto and random-greedy have one`);
    }
    return follow(greedyPlan(greedy, paced), run as SetRun);
  });
}
