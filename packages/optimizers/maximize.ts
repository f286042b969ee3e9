import { InputError, type Objective } from "@submax/core";
import { checkChoice } from "@submax/core/internal";
import { checkEpsilon } from "./checks.ts";
import { execute, type Solver } from "./engine/execute.ts";
import { scheduled } from "./engine/scheduler.ts";
import type { Greedy } from "./sets/methods/greedy/grow_greedily.ts";
import { pacedGreedy } from "./sets/methods/greedy/lazy_greedy.ts";
import { naiveGreedy } from "./sets/methods/greedy/naive_greedy.ts";
import { pickAmongBest } from "./sets/methods/greedy/random_greedy.ts";
import { sieveGreedy } from "./sets/methods/greedy/sieve.ts";
import { stochasticGreedy } from "./sets/methods/greedy/stochastic_greedy.ts";
import { thresholdGreedy } from "./sets/methods/greedy/threshold_greedy.ts";
import { bcg, continuousGreedy, dbg, ga, scg, zga } from "./paper/algorithms.ts";
import type { PaperOptions } from "./paper/options.ts";
import { exactPoints } from "./points/exact_plan.ts";
import { exactSets } from "./sets/exact_plan.ts";
import { greedyPlan } from "./solvers/greedy.ts";
import { exactLattice, noisyLattice } from "./lattice/plans.ts";
import { noisyPoints } from "./points/noisy_plan.ts";
import { noisySets } from "./sets/noisy_plan.ts";
import type { Problem } from "./problem.ts";
import { randomFeasible } from "./random_feasible.ts";
import type { Result } from "./result.ts";
import { leastSpending } from "./reductions/target/least_spending.ts";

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

function defaultSolver(objective: Objective): Solver {
  const { domain, noisy } = objective;
  if (domain === "set") return noisy ? scheduled(noisySets) : scheduled(exactSets);
  if (objective.step !== undefined) return noisy ? scheduled(noisyLattice) : scheduled(exactLattice);
  return noisy ? scheduled(noisyPoints) : scheduled(exactPoints);
}

function auto(options: MaximizeOptions): Promise<Result> {
  const thorough: Solver = (run, constraint) => defaultSolver(run.objective)(run, constraint);
  if (options.target === undefined) return execute("auto", options, thorough);
  return leastSpending(options, { thorough, quick: scheduled({ ...exactSets, improve: [], finish: [] }) });
}

function greedy(rule: (epsilon?: number) => Greedy): (options: MaximizeOptions) => Promise<Result> {
  return (options) =>
    execute(options.algorithm!, options, (run, constraint) => {
      const { algorithm, objective, epsilon } = options;
      if (objective.domain !== "set" || objective.noisy) {
        throw new InputError(`${algorithm} needs an exact set function; auto takes this one`);
      }
      if (objective.monotone === false && algorithm !== "random-greedy") {
        run.warn(`${algorithm} has no guarantee for a function that is not monotone; auto and random-greedy have one`);
      }
      return scheduled(greedyPlan(rule(epsilon === undefined ? undefined : checkEpsilon(epsilon))))(run, constraint);
    });
}

const SOLVERS = {
  auto,
  "lazy-greedy": greedy(() => pacedGreedy),
  "naive-greedy": greedy(() => naiveGreedy),
  "stochastic-greedy": greedy((epsilon = 0.01) => stochasticGreedy(epsilon)),
  "threshold-greedy": greedy((epsilon = 0.05) => thresholdGreedy(epsilon)),
  "random-greedy": greedy(() => pickAmongBest),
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
 * @throws {TargetError} If no answer was found that reaches `target`. The error carries the best one.
 * @throws {RunError} If a query fails. The error carries the best answer so far.
 */
export async function maximize<F extends Objective>(options: MaximizeOptions<F>): Promise<Result<F>> {
  const algorithm = checkChoice("algorithm", options.algorithm ?? "auto", ALGORITHMS);
  return await SOLVERS[algorithm](options as unknown as MaximizeOptions) as Result<F>;
}
