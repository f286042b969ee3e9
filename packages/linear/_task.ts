import { SubmaxError } from "@submax/core";
import { ActiveSet } from "./_active_set.ts";
import type { Arithmetic } from "./_arithmetic.ts";
import type { Job, Reply } from "./_highs.ts";
import type { ProgramSolution, ProgramWork, Region } from "./_program.ts";

/** The active-set method rarely needs more than a few steps for each constraint. This many means that it cycles. */
const STEPS_PER_CONSTRAINT = 50;

/** A solve under way. It yields the jobs that it wants run, and `undefined` where it can pause. */
export type Solving<Result = ProgramSolution> = Generator<Job | undefined, Result, Reply | undefined>;

/** One solve. */
export interface Task {
  readonly cost: Float64Array;
  readonly start?: Float64Array;
  readonly stopped: () => boolean;
  readonly work: ProgramWork;
}

/** A way to solve programs over one region, for any cost. */
export interface Method {
  solve(task: Task): Solving;
}

/** A solution that has no point. */
export function unanswered(region: Region, task: Task, status: ProgramSolution["status"]): ProgramSolution {
  return {
    status,
    feasible: false,
    x: region.lower.slice(),
    prices: new Float64Array(region.rows.length),
    bound: status === "infeasible" ? -Infinity : Infinity,
    work: task.work,
  };
}

export function* askHighs(job: Job, task: Task): Solving<Reply> {
  // HiGHS gives no solution for a model without columns.
  if (!job.cost.length) return { outcome: "optimal", x: job.cost, prices: job.cost, bound: 0 };
  if (task.stopped()) return { outcome: "limited" };
  const reply = (yield job)!;
  if (reply.outcome === "rejected") throw new SubmaxError(`An option for HiGHS is wrong: ${reply.message}`);
  task.work.iterations += reply.iterations ?? 0;
  task.work.nodes += reply.nodes ?? 0;
  return reply;
}

/** Runs the active-set method. The result is unchecked; it has no point if the method gave up or was blocked. */
export function* askActiveSet<T extends number | bigint>(
  math: Arithmetic<T>,
  problem: { region: Region; target: Float64Array; maxOperations: number },
  task: Task,
): Solving<{ x?: Float64Array; prices: Float64Array; blocked: boolean }> {
  const { region, target, maxOperations } = problem;
  const method = new ActiveSet(math, region, target);
  const maxSteps = STEPS_PER_CONSTRAINT * (1 + region.rows.length + target.length);
  for (let step = 0; step < maxSteps && method.operations < maxOperations && !task.stopped(); step++) {
    const state = method.step();
    if (state === "blocked") return { prices: method.prices(), blocked: true };
    if (state === "solved") {
      method.refine();
      return { x: method.point(), prices: method.prices(), blocked: false };
    }
    task.work.iterations++;
    yield;
  }
  return { prices: method.prices(), blocked: false };
}
