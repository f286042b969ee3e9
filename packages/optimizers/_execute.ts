import { type Objective, OracleError, type Query, type Search } from "@submax/core";
import { Driver } from "./_drive.ts";
import { Run } from "./_run.ts";
import type { Problem } from "./problem.ts";
import { type Result, RunError } from "./result.ts";

function resultOf<Q extends Query>(algorithm: string, run: Run<Q>): Result {
  const answer: Query = run.answer(), { value, standardError } = run.best;
  return {
    ...(answer instanceof Float64Array ? { x: answer } : { selected: [...answer] }),
    value,
    ...(standardError !== undefined && { standardError }),
    upperBound: run.upperBound,
    queries: run.budget.used,
    algorithm,
    seed: run.seed,
    width: run.width,
    stopReason: run.stopReason,
    seconds: (performance.now() - run.started) / 1000,
    warnings: run.warnings,
  };
}

/** Runs a search on a problem, and reports its best answer however it ends. */
export async function execute<F extends Objective, Q extends Query>(
  algorithm: string,
  problem: Problem<F>,
  search: (run: Run<Q>) => Search<Q>,
): Promise<Result<F>> {
  const run = new Run<Q>(problem as unknown as Problem), driver = new Driver(run);
  try {
    const stopped = await driver.drive(search(run), run.deadline, run.signal);
    run.stopReason = stopped ?? run.stopReason;
    // An answer that was never valued gets one closing query, unless the user who aborted would have to wait for it.
    const wanted = stopped && Number.isNaN(run.best.value) && !(stopped === "aborted" && driver.asynchronous);
    if (wanted) await new Driver(run).drive(run.measure(1), Infinity, stopped === "aborted" ? undefined : run.signal);
  } catch (error) {
    if (!(error instanceof OracleError)) throw error;
    run.stopReason = "failed";
    throw new RunError(error, resultOf(algorithm, run));
  }
  return resultOf(algorithm, run) as Result<F>;
}
