import { type ContinuousFunction, InputError, type SetFunction } from "@submax/core";
import type { RunContext } from "./engine/context.ts";
import type { Instance, Solver } from "./engine/solver.ts";
import { PointRun } from "./points/run.ts";
import { SetRun } from "./sets/run.ts";

/** A run of the kind that the problem's domain takes. */
export function runOf(problem: Instance, context: RunContext): SetRun | PointRun {
  return problem.objective.domain === "set"
    ? new SetRun(problem as Instance<SetFunction>, context)
    : new PointRun(problem as Instance<ContinuousFunction>, context);
}

/** The solver that makes one run, in which `work` leaves its answer in the incumbent. */
export function solverOf(
  { name, objection }: Pick<Solver, "name" | "objection">,
  work: (run: SetRun | PointRun) => Promise<unknown>,
): Solver {
  return {
    name,
    objection,
    solve(problem, context) {
      const reason = objection(problem);
      if (reason !== undefined) throw new InputError(reason);
      const run = runOf(problem, context);
      return run.execute(name, () => work(run));
    },
  };
}

/** The objection of an algorithm with one fixed course, to the options that would have to steer it. */
export function objectionToSteering(name: string, problem: Instance): string | undefined {
  const { objective, target, start, frontier } = problem;
  const limit = (["maxActive", "lowerIfActive"] as const).find((option) => problem[option] !== undefined);
  if (limit) return `${name} cannot keep to ${limit}; auto can`;
  if (frontier) return `${name} cannot trace a frontier; auto can`;
  if (objective.worstOf) return `${name} cannot search for the best worst case; auto can`;
  if ((target ?? problem.targetDistance) !== undefined) return `${name} cannot search for a target; auto can`;
  if ("step" in objective && objective.step !== undefined) return `${name} cannot keep to a step; auto can`;
  if (start !== undefined) return `${name} cannot begin at a start; auto can`;
}
