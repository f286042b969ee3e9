import {
  type IndexSet,
  InputError,
  type Objective,
  OracleError,
  type Query,
  type SetConstraint,
  type SetFunction,
  SubmaxError,
} from "@submax/core";
import { allows } from "@submax/core/internal";
import type { Problem } from "../problem.ts";
import { type Result, RunError, type StopReason } from "../result.ts";
import { checkProblem } from "../checks.ts";
import { close } from "../sets/closing.ts";
import { solveByDoubling } from "../reductions/doubling.ts";
import { byValuesAlone } from "../reductions/feasible_only.ts";
import { checkGap, provenGap, withVerdict } from "./gap.ts";
import { inSteps } from "../lattice/steps.ts";
import { restated } from "../reductions/floors.ts";
import { Run } from "./run.ts";
import { viaAtMost } from "../sets/exact_size.ts";
import { withoutForced } from "../reductions/include.ts";

/** Anything that leaves its answer in the run's incumbent. */
export type Solver = (run: Run<Query>, constraint: Problem["constraint"]) => Promise<unknown>;

function stopReasonOf(run: Run<Query>): StopReason {
  const { stopReason, ledger, incumbent } = run;
  const finished = stopReason === "completed" || stopReason === "query-budget";
  if (!finished || !run.closeEnough || !ledger.tested) return stopReason;
  return ledger.provesOptimal(incumbent.value) ? "optimal" : "gap";
}

/** The bound leaves as much room below the distance as above the value. */
function distancesOf(
  { objective }: Run<Query>,
  answer: Query,
  room: number,
): Pick<Result, "distance" | "distanceBound"> {
  const distance = answer instanceof Float64Array ? undefined : (objective as SetFunction).distance?.(answer);
  if (distance === undefined || distance === Infinity) return {};
  return { distance, distanceBound: room < distance ? distance - room : 0 };
}

function resultOf(algorithm: string, run: Run<Query>, included: IndexSet): Result {
  const answer = run.incumbent.answer();
  const { value, details: { standardError, gains } } = run.incumbent;
  const upperBound = run.ledger.upperBound(value);
  const fresh = answer instanceof Float64Array
    ? undefined
    : (run.objective as SetFunction).assess?.(answer, upperBound);
  const bounded = (fresh ? fresh.upperBound : upperBound) !== null;
  const stopReason = stopReasonOf(run);
  return {
    ...(answer instanceof Float64Array ? { x: answer } : { selected: [...included, ...answer] }),
    ...(gains && !included.length && { gains: [...gains] }),
    value,
    ...(standardError !== undefined && { standardError }),
    upperBound,
    ...(run.ledger.confidence !== undefined && { confidence: run.ledger.confidence }),
    ...fresh,
    ...distancesOf(run, answer, (upperBound ?? Infinity) - value),
    assumes: bounded ? [...run.ledger.assumes] : [],
    queries: run.budget.used,
    algorithm,
    stages: run.stages,
    seed: run.seed,
    width: run.width,
    // The optimum of a sample need not be the true one.
    stopReason: fresh && stopReason === "optimal" ? "completed" : stopReason,
    seconds: run.deadline.elapsedSeconds,
    warnings: run.warnings,
  };
}

function noAnswer({ stopReason }: Run<Query>): SubmaxError {
  if (stopReason === "time-limit") return new SubmaxError("The time was up before any feasible answer was found");
  if (stopReason === "aborted") return new SubmaxError("The run was aborted before any feasible answer was found");
  return new SubmaxError("No feasible answer was found, though there may be one; a time limit lets the search go on");
}

async function runOnce(algorithm: string, given: Problem, chosen: Solver): Promise<Result> {
  const { problem: unforced, included } = withoutForced(byValuesAlone(given));
  const { problem: stated, restore } = restated(algorithm, unforced);
  const { problem, solver } = algorithm === "auto" ? viaAtMost(stated, chosen) : { problem: stated, solver: chosen };
  const run = new Run<Query>(problem);
  const result = (): Result => restore(resultOf(algorithm, run, included), run.incumbent.slopes);
  try {
    if (problem.objective.domain === "set") {
      run.incumbent.guard((set) => allows(problem.constraint as SetConstraint, set as IndexSet), []);
    }
    await solver(run, problem.constraint);
    if (!run.incumbent.exists) throw noAnswer(run);
    await close(run, problem.constraint, problem.signal);
    return result();
  } catch (error) {
    if (!(error instanceof OracleError) || !run.incumbent.exists) throw error;
    run.stopReason = "failed";
    throw new RunError(error, result());
  } finally {
    run.deadline.release();
  }
}

/** Runs a solver on a problem, and reports its best answer however it ends. */
export async function execute<F extends Objective>(
  algorithm: string,
  given: Problem<F>,
  solver: Solver,
): Promise<Result<F>> {
  const problem = given as unknown as Problem;
  checkProblem(problem);
  const { objective } = problem;
  const gap = checkGap(problem.gap);
  const stepped = "step" in objective && objective.step !== undefined;
  if (problem.target !== undefined) throw new InputError(`${algorithm} cannot search for a target; auto can`);
  if (stepped && algorithm !== "auto") throw new InputError(`${algorithm} cannot keep to a step; auto can`);
  if (gap !== undefined && objective.domain === "set" && objective.sampling && !objective.feasibleOnly) {
    const solve = (sampled: Problem<SetFunction>): Promise<Result> => runOnce(algorithm, sampled as Problem, solver);
    const { result, proven } = await solveByDoubling(problem as Problem<SetFunction>, gap, solve);
    return withVerdict(result, gap, proven) as Result<F>;
  }
  const solve = (plain: Problem): Promise<Result> => runOnce(algorithm, plain, solver);
  const result = await (stepped ? inSteps(problem, solve) : solve(problem));
  if (gap === undefined) return result as Result<F>;
  return withVerdict(result, gap, provenGap(result.value, result.upperBound, result.distance)) as Result<F>;
}
