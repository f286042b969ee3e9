import { follow } from "../engine/scheduler.ts";
import type { Solver } from "../engine/solver.ts";
import { exactLattice, noisyLattice } from "../lattice/plans.ts";
import { exactPoints } from "../points/exact_plan.ts";
import { noisyPoints } from "../points/noisy_plan.ts";
import { solverOf } from "../runs.ts";
import { exactSets } from "../sets/exact_plan.ts";
import { viaAtMost } from "../sets/exact_size.ts";
import { noisySets } from "../sets/noisy_plan.ts";
import { SetRun } from "../sets/run.ts";
import { followSpread, objectionToSpread } from "../sets/spread/plans.ts";
import { hasFewRounds, searchInRounds } from "./few_rounds.ts";

/** The default solver. It takes every problem that has a meaning, and follows the plan for its kind. */
export const auto: Solver = solverOf({ name: "auto", objection: objectionToSpread }, (run) => {
  const { noisy } = run.objective;
  if (run instanceof SetRun && run.objective.spread && !noisy) return followSpread(run.objective.spread, run);
  if (run instanceof SetRun) return noisy ? follow(noisySets, run) : viaAtMost(run, () => follow(exactSets, run));
  if (hasFewRounds(run)) return run.drive(run.context.history.serve(searchInRounds(run)));
  if (run.objective.step !== undefined) return noisy ? follow(noisyLattice, run) : follow(exactLattice, run);
  return noisy ? follow(noisyPoints, run) : follow(exactPoints, run);
});
