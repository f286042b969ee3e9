import { InputError, type Objective, type Spread } from "@submax/core";
import { checkChoice } from "@submax/core/internal";
import { type Algorithm, ALGORITHMS } from "../algorithm_names.ts";
import { checkEpsilon } from "../checks.ts";
import type { Solver } from "../engine/solver.ts";
import type { CustomAlgorithm } from "../custom_algorithm.ts";
import { paperSolver } from "../paper/_solvers.ts";
import type { PaperOptions } from "../paper/options.ts";
import type { Greedy } from "../sets/methods/greedy/grow_greedily.ts";
import { pacedGreedy } from "../sets/methods/greedy/lazy_greedy.ts";
import { naiveGreedy } from "../sets/methods/greedy/naive_greedy.ts";
import { pickAmongBest } from "../sets/methods/greedy/random_greedy.ts";
import { sieveGreedy } from "../sets/methods/greedy/sieve.ts";
import { stochasticGreedy } from "../sets/methods/greedy/stochastic_greedy.ts";
import { thresholdGreedy } from "../sets/methods/greedy/threshold_greedy.ts";
import { auto } from "./auto.ts";
import { customSolver } from "./custom.ts";
import { greedySolver } from "./greedy.ts";
import { gsemo } from "./gsemo.ts";
import { oneRandomAnswer } from "./random.ts";
import { randomSearch } from "./random_search.ts";

interface Settings extends PaperOptions {
  readonly objective?: Objective;
  readonly algorithm?: Algorithm | CustomAlgorithm;
  readonly epsilon?: number;
}

function greedy(rule: (epsilon?: number) => Greedy, paced = false): (name: string, settings: Settings) => Solver {
  return (name, { epsilon }) =>
    greedySolver(name, rule(epsilon === undefined ? undefined : checkEpsilon(epsilon)), { paced });
}

const SOLVERS: { readonly [Name in Algorithm]: (name: Name, settings: Settings) => Solver } = {
  "auto": () => auto,
  "lazy-greedy": greedy(() => pacedGreedy, true),
  "naive-greedy": greedy(() => naiveGreedy),
  "stochastic-greedy": greedy((epsilon = 0.01) => stochasticGreedy(epsilon)),
  "threshold-greedy": greedy((epsilon = 0.05) => thresholdGreedy(epsilon)),
  "random-greedy": (name) => greedySolver(name, pickAmongBest, { takesFalling: true }),
  "sieve-streaming": greedy((epsilon = 0.1) => sieveGreedy(epsilon)),
  "bcg": paperSolver,
  "dbg": paperSolver,
  "continuous-greedy": paperSolver,
  "scg": paperSolver,
  "ga": paperSolver,
  "zga": paperSolver,
  "random": () => oneRandomAnswer,
  "random-search": () => customSolver(randomSearch),
  "gsemo": () => customSolver(gsemo),
};

/** The others count on diminishing returns, or would choose two rows for max-min where more are asked for. */
const FOR_SPREAD: Record<Spread["kind"], readonly Algorithm[]> = {
  "max-min": ["auto", "random"],
  "max-sum": ["auto", "random", "random-search", "gsemo"],
};

function named<Name extends Algorithm>(name: Name, settings: Settings): Solver {
  const kind = settings.objective?.domain === "set" && settings.objective.spread?.kind;
  if (kind && !FOR_SPREAD[kind].includes(name)) {
    throw new InputError(`${name} cannot take ${kind}, which is not submodular; auto can`);
  }
  return SOLVERS[name](name, settings);
}

/** The solver that `algorithm` names or describes. */
export function solverFor(settings: Settings): Solver {
  const algorithm = settings.algorithm ?? "auto";
  if (typeof algorithm === "object") return customSolver(algorithm);
  return named(checkChoice("algorithm", algorithm, ALGORITHMS), settings);
}
