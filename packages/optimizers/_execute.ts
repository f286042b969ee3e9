import { type Objective, OracleError, type Query, type Search, type SetFunction } from "@submax/core";
import { Driver } from "./_drive.ts";
import { checkProblem, Run } from "./_run.ts";
import type { Problem } from "./problem.ts";
import { type Result, RunError } from "./result.ts";
import { withoutForced } from "./sets/_forced.ts";

function resultOf<Q extends Query>(algorithm: string, run: Run<Q>, included: readonly number[]): Result {
  const answer: Query = run.answer(), { value, standardError, gains } = run.best;
  const fresh = answer instanceof Float64Array
    ? undefined
    : (run.objective as SetFunction).assess?.(answer, run.upperBound);
  return {
    ...(answer instanceof Float64Array ? { x: answer } : { selected: [...included, ...answer] }),
    ...(gains && !included.length && { gains: [...gains] }),
    value,
    ...(standardError !== undefined && { standardError }),
    upperBound: run.upperBound,
    ...fresh,
    queries: run.budget.used,
    algorithm,
    stages: run.stages,
    seed: run.seed,
    width: run.width,
    // The optimum of a sample need not be the true one.
    stopReason: fresh && run.stopReason === "optimal" ? "completed" : run.stopReason,
    seconds: (performance.now() - run.started) / 1000,
    warnings: run.warnings,
  };
}

/** Runs a search on a problem, and reports its best answer however it ends. */
export async function execute<F extends Objective, Q extends Query>(
  algorithm: string,
  given: Problem<F>,
  search: (run: Run<Q>, constraint: Problem["constraint"]) => Search<Q>,
): Promise<Result<F>> {
  checkProblem(given as unknown as Problem);
  const { problem, included } = withoutForced(given as unknown as Problem);
  const run = new Run<Q>(problem), driver = new Driver(run);
  try {
    const stopped = await driver.drive(search(run, problem.constraint), run.deadline, run.signal);
    run.stopReason = stopped ?? run.stopReason;
    // An answer that was never valued gets one closing query, unless the user who aborted would have to wait for it.
    const wanted = stopped && Number.isNaN(run.best.value) && !(stopped === "aborted" && driver.asynchronous);
    if (wanted) await new Driver(run).drive(run.measure(1), Infinity, stopped === "aborted" ? undefined : run.signal);
    await run.conclude?.(stopped === "aborted" || stopped === "time-limit");
  } catch (error) {
    if (!(error instanceof OracleError)) throw error;
    await run.conclude?.(true);
    run.stopReason = "failed";
    throw new RunError(error, resultOf(algorithm, run, included));
  }
  return resultOf(algorithm, run, included) as Result<F>;
}
