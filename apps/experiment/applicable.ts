import { InputError } from "@submax/core";
import type { MaximizeOptions } from "@submax/optimizers";
import { AlgorithmError, objectionTo } from "@submax/optimizers/extend";
import type { Skipped } from "./experiment.ts";

/** A built-in algorithm's name, or a user's own algorithm. */
export type Contender = NonNullable<MaximizeOptions["algorithm"]>;

export function nameOf(algorithm: Contender): string {
  return typeof algorithm === "string" ? algorithm : algorithm.name;
}

function objection(problem: MaximizeOptions, algorithm: Contender): string | undefined {
  try {
    return objectionTo({ ...problem, algorithm });
  } catch (error) {
    // Its runs will fail in the same way, and alone.
    if (!(error instanceof AlgorithmError)) throw error;
  }
}

/**
 * Divides algorithms into those that take a problem and those that refuse it, without a query.
 *
 * @throws {InputError} If the problem is at fault, two algorithms share a name, or none takes the problem.
 */
export function sortOut(
  problem: MaximizeOptions,
  wanted: readonly Contender[],
): { algorithms: Contender[]; skipped: Skipped[] } {
  const repeated = wanted.map(nameOf).find((name, k, names) => names.indexOf(name) < k);
  if (repeated) throw new InputError(`Two of the algorithms are named ${JSON.stringify(repeated)}; rename one`);
  const algorithms: Contender[] = [];
  const skipped: Skipped[] = [];
  for (const algorithm of wanted) {
    const reason = objection(problem, algorithm);
    if (reason === undefined) algorithms.push(algorithm);
    else skipped.push({ algorithm: nameOf(algorithm), reason });
  }
  if (algorithms.length) return { algorithms, skipped };
  const reasons = skipped.map(({ algorithm, reason }) => `\n  ${algorithm}: ${reason}`);
  throw new InputError(`None of the algorithms applies:${reasons.join("")}`);
}
