import { partitionMatroid, partitionPolytope } from "@submax/constraints";
import { type Objective, type Query, Random } from "@submax/core";
import { range } from "@submax/core/internal";
import { type EstimatorFactory, twoPointEstimator } from "@submax/estimators";
import { type Algorithm, maximize, type PaperOptions, type Result } from "@submax/optimizers";
import { withNoise } from "@submax/oracles";
import { pipageRound } from "@submax/rounding";
import type { Experiment } from "../experiment/experiment.ts";
import { mean } from "../experiment/summary.ts";
import { traced } from "./gradient_error.ts";
import type { Series } from "./problems.ts";
import type { GradientError } from "./record.ts";

/** The theorem is about the expected value, and one rounding of a point varies by more than the series differ. */
const ROUNDINGS = 1000;

export interface Trial {
  /** Without noise. On sets, the mean over roundings of `point`. */
  value: number;
  /** The last iterate. */
  point: Float64Array;
  result: Result;
  iterations: number;
  delta: number;
  errors: GradientError[];
}

export function solve(
  experiment: Experiment,
  options: PaperOptions & { algorithm: Algorithm; seed: number; maxQueries?: number },
): Promise<Result> {
  const { objective: exact, noise } = experiment;
  const objective: Objective = noise ? withNoise(exact, { sigma: noise, seed: options.seed }) : exact;
  const constraint = exact.domain === "set" ? partitionMatroid(experiment) : partitionPolytope(experiment);
  return maximize({ ...options, objective, constraint });
}

export function exactValue({ objective }: Experiment, result: Result): number {
  return (objective.value as (query: Query) => number)("x" in result ? result.x : result.selected);
}

function expectedValue(experiment: Experiment, result: Result, x: Float64Array): number {
  const { objective } = experiment;
  if (objective.domain === "continuous") return exactValue(experiment, result);
  const partition = partitionMatroid(experiment).partition!(objective.dimension);
  const random = new Random(result.seed);
  return mean(range(ROUNDINGS).map(() => objective.value(pipageRound({ x, partition, random }))));
}

/** One run of a series, planned for `budget` queries, and watched through its estimator. */
export async function runOnce(experiment: Experiment, series: Series, budget: number, seed: number): Promise<Trial> {
  const options = series.options(budget);
  const seen: Omit<Trial, "value" | "result"> = { point: new Float64Array(0), iterations: 0, delta: NaN, errors: [] };
  const plain = options?.estimator ?? twoPointEstimator;
  const factory = series.traced ? traced(plain, experiment.objective, seen.errors) : plain;
  const estimator: EstimatorFactory = (settings) => {
    const inner = factory(settings);
    seen.delta = settings.delta;
    return {
      ...inner,
      estimate(x, batchSize, out) {
        // The algorithms move this vector in place, so it ends as the point that they round.
        seen.point = x;
        seen.iterations++;
        return inner.estimate(x, batchSize, out);
      },
    };
  };
  const algorithm = series.ascent ? "zga" : experiment.objective.domain === "set" ? "dbg" : "bcg";
  const result = await solve(experiment, { ...options, algorithm, seed, estimator, maxQueries: budget });
  return { ...seen, result, value: expectedValue(experiment, result, seen.point) };
}
