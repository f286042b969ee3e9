import { type ContinuousFunction, InputError, type Objective, SubmaxError } from "@submax/core";
import { type Algorithm, maximize, type MaximizeOptions, TargetError } from "@submax/optimizers";
import type { Skipped } from "./experiment.ts";

/** What is declared of a function, with no way to reach the function itself. */
function standIn(objective: Objective): Objective {
  const { domain, dimension, noisy, feasibleOnly, monotone, lower, upper, upperIsDefault, step } =
    objective as ContinuousFunction;
  const value = (): never => {
    throw new Error("a trial ends at its first query");
  };
  return { domain, dimension, noisy, feasibleOnly, monotone, lower, upper, upperIsDefault, step, value };
}

/** Each algorithm knows what it refuses, so it is tried on a stand-in, up to its first query. */
async function refusal(problem: MaximizeOptions, algorithm: Algorithm): Promise<InputError | undefined> {
  try {
    await maximize({ ...problem, algorithm, objective: standIn(problem.objective) });
  } catch (error) {
    if (error instanceof InputError && !(error instanceof TargetError)) return error;
    if (!(error instanceof SubmaxError)) throw error;
  }
}

/**
 * Divides algorithms into those that take a problem and those that refuse it, without a query.
 *
 * @throws {InputError} If the problem is at fault, or none of the algorithms takes it.
 */
export async function sortOut(
  problem: MaximizeOptions,
  wanted: readonly Algorithm[],
): Promise<{ algorithms: Algorithm[]; skipped: Skipped[] }> {
  const algorithms: Algorithm[] = [];
  const skipped: Skipped[] = [];
  for (const algorithm of wanted) {
    const error = await refusal(problem, algorithm);
    // The default solver takes every problem that is sound.
    if (error && algorithm === "auto") throw error;
    if (error) skipped.push({ algorithm, reason: error.message });
    else algorithms.push(algorithm);
  }
  if (algorithms.length) return { algorithms, skipped };
  const reasons = skipped.map(({ algorithm, reason }) => `\n  ${algorithm}: ${reason}`);
  throw new InputError(`None of the algorithms applies:${reasons.join("")}`);
}
