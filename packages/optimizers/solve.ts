import type { Objective } from "@submax/core";
import { checkProblem } from "./checks.ts";
import { RunContext } from "./engine/context.ts";
import type { Reduction, Solver } from "./engine/solver.ts";
import { withLearnt } from "./learnt/with_learnt.ts";
import type { Problem } from "./problem.ts";
import { withoutSpareCopies } from "./reductions/copies.ts";
import { byDoubling } from "./reductions/doubling.ts";
import { byValuesAlone } from "./reductions/feasible_only.ts";
import { aboveFloors } from "./reductions/floors.ts";
import { alongFrontier } from "./reductions/frontier/frontier.ts";
import { withGapVerdict } from "./reductions/gap.ts";
import { withoutForced } from "./reductions/include.ts";
import { overRadii } from "./reductions/k_center/over_radii.ts";
import { withinTarget } from "./reductions/k_center/within_target.ts";
import { withFewActive } from "./reductions/max_active/few_active.ts";
import { asSavings } from "./reductions/minimize.ts";
import { towardTarget } from "./reductions/target/least_spending.ts";
import { withTargetDistance } from "./reductions/target_distance.ts";
import { inWholeUnits } from "./reductions/whole_units.ts";
import { withPartValues } from "./reductions/worst_case/part_values.ts";
import { bySaturation } from "./reductions/worst_case/saturate.ts";
import type { Result } from "./result.ts";

/** From the outermost in. Each passes on a problem that lacks its option. */
const REDUCTIONS: readonly Reduction[] = [
  withTargetDistance,
  withLearnt,
  asSavings,
  withPartValues,
  alongFrontier,
  withinTarget,
  towardTarget,
  withGapVerdict,
  overRadii,
  withFewActive,
  bySaturation,
  byDoubling,
  inWholeUnits,
  withoutSpareCopies,
  byValuesAlone,
  withoutForced,
  aboveFloors,
];

/** The solver that takes every option of a problem, around one that takes plain problems. */
export function reduced(solver: Solver): Solver {
  return REDUCTIONS.reduceRight((inner, reduction) => reduction(inner), solver);
}

/** Checks a user's problem, and solves it within its limits. */
export async function solve<F extends Objective>(solver: Solver, given: Problem<F>): Promise<Result<F>> {
  const problem = given as unknown as Problem;
  checkProblem(problem);
  const { result } = await RunContext.open(problem, (context) => reduced(solver).solve(problem, context));
  return result as Result<F>;
}
