import type { Objective } from "@submax/core";
import type { Problem, Result } from "@submax/optimizers";
import type { Workspace } from "../packages/optimizers/engine/method.ts";
import type { Plan } from "../packages/optimizers/engine/plan.ts";
import type { Run } from "../packages/optimizers/engine/run.ts";
import { follow } from "../packages/optimizers/engine/scheduler.ts";
import { solverOf } from "../packages/optimizers/runs.ts";
import { solve } from "../packages/optimizers/solve.ts";

/** Solves a problem by a plan of one's own, to try a method alone. */
export function byPlan<F extends Objective, W extends Workspace, R extends Run>(
  plan: Plan<W, R>,
  problem: Problem<F>,
): Promise<Result<F>> {
  return solve(solverOf({ name: "plan", objection: () => undefined }, (run) => follow(plan, run as Run as R)), problem);
}
