import { InputError, type Objective, type Polytope, type Query, type Search, type SetConstraint } from "@submax/core";
import { checkChoice } from "@submax/core/internal";
import { execute } from "./_execute.ts";
import { checkEpsilon, type Run } from "./_run.ts";
import { solveExactContinuous } from "./continuous/_solve_exact.ts";
import { solveNoisyContinuous } from "./continuous/_solve_noisy.ts";
import { bcg, continuousGreedy, dbg, ga, scg, zga } from "./paper/algorithms.ts";
import type { PaperOptions } from "./paper/options.ts";
import type { Problem } from "./problem.ts";
import { randomFeasible } from "./random_feasible.ts";
import type { Result } from "./result.ts";
import { naiveGreedy, randomGreedy, stochasticGreedy, thresholdGreedy } from "./sets/_greedy_family.ts";
import { type Greedy, greedyStage } from "./sets/_greedy_stage.ts";
import { pacedGreedy } from "./sets/_lazy_greedy.ts";
import { openSession } from "./sets/_session.ts";
import { sieveGreedy } from "./sets/_sieve.ts";
import { solveExactSets } from "./sets/_solve_exact.ts";
import { solveNoisySets } from "./sets/_solve_noisy.ts";

/** The names that {@linkcode maximize} takes. */
export const ALGORITHMS = [
  "auto",
  "lazy-greedy",
  "naive-greedy",
  "stochastic-greedy",
  "threshold-greedy",
  "random-greedy",
  "sieve-streaming",
  "bcg",
  "dbg",
  "continuous-greedy",
  "scg",
  "ga",
  "zga",
  "random",
] as const;

/** One of {@linkcode ALGORITHMS}. */
export type Algorithm = typeof ALGORITHMS[number];

/** Options for {@linkcode maximize}. */
export interface MaximizeOptions<F extends Objective = Objective> extends Problem<F>, PaperOptions {
  /** The default, `auto`, needs no tuning and is the one to use unless you are comparing algorithms. */
  readonly algorithm?: Algorithm;
  /** What stochastic greedy (0.01 by default), threshold greedy (0.05) and sieve streaming (0.1) give up for speed. */
  readonly epsilon?: number;
}

function auto(run: Run<Query>, constraint: Problem["constraint"]): Search<Query> {
  const { domain, noisy } = run.objective;
  if (domain === "set") {
    return (noisy ? solveNoisySets : solveExactSets)(run as Run<readonly number[]>, constraint as SetConstraint);
  }
  return (noisy ? solveNoisyContinuous : solveExactContinuous)(run as Run<Float64Array>, constraint as Polytope);
}

function greedy(method: (epsilon?: number) => Greedy): (options: MaximizeOptions) => Promise<Result> {
  return (options) =>
    execute(options.algorithm!, options, function* (run: Run<readonly number[]>, constraint) {
      const { algorithm, objective, epsilon } = options;
      if (objective.domain !== "set" || objective.noisy) {
        throw new InputError(`${algorithm} needs an exact set function; auto takes this one`);
      }
      if (objective.monotone === false && algorithm !== "random-greedy") {
        run.warn(`${algorithm} has no guarantee for a function that is not monotone; auto and random-greedy have one`);
      }
      const search = method(epsilon === undefined ? undefined : checkEpsilon(epsilon));
      yield* greedyStage(yield* openSession(run, constraint as SetConstraint, false), search);
      if (run.left < 1) run.stopReason = "query-budget";
    });
}

const SOLVERS = {
  "auto": (options: MaximizeOptions) => execute("auto", options, auto),
  "lazy-greedy": greedy(() => pacedGreedy),
  "naive-greedy": greedy(() => naiveGreedy),
  "stochastic-greedy": greedy((epsilon = 0.01) => stochasticGreedy(epsilon)),
  "threshold-greedy": greedy((epsilon = 0.05) => thresholdGreedy(epsilon)),
  "random-greedy": greedy(() => randomGreedy),
  "sieve-streaming": greedy((epsilon = 0.1) => sieveGreedy(epsilon)),
  bcg,
  dbg,
  "continuous-greedy": continuousGreedy,
  scg,
  ga,
  zga,
  "random": randomFeasible,
} as Record<Algorithm, (options: MaximizeOptions) => Promise<Result>>;

/**
 * Maximizes a function with diminishing returns, and returns the best answer found whenever it stops. For an exact
 * monotone objective the result also proves how far from optimal that answer can be.
 *
 * @example
 * ```ts
 * import { uniformMatroid } from "@submax/constraints";
 * import { maximize } from "@submax/optimizers";
 * import { setFunction } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * const skills = [["sql", "go"], ["go"], ["css", "sql"], ["css", "c"]];
 * const { selected, value, upperBound } = await maximize({
 *   objective: setFunction(4, (team) => new Set(team.flatMap((person) => skills[person])).size),
 *   constraint: uniformMatroid({ k: 2 }),
 *   maxQueries: 20,
 * });
 * assert.deepEqual([selected, value, upperBound], [[0, 3], 4, 4]);
 * ```
 *
 * @param options The objective, the constraint and any limits.
 * @throws {InputError} If the problem is malformed or infeasible.
 * @throws {RunError} If a query fails. The error carries the best answer so far.
 */
export async function maximize<F extends Objective>(options: MaximizeOptions<F>): Promise<Result<F>> {
  const algorithm = checkChoice("algorithm", options.algorithm ?? "auto", ALGORITHMS);
  return await SOLVERS[algorithm](options as unknown as MaximizeOptions) as Result<F>;
}
