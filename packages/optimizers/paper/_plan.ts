import type { Matroid, Polytope, Query, ShrunkSet } from "@submax/core";
import { checkNumber, clamp, shrinker } from "@submax/core/internal";
import { twoPointEstimator } from "@submax/estimators";
import { closingSamples } from "../engine/measure.ts";
import type { Run } from "../engine/run.ts";
import type { PointRun } from "../points/run.ts";
import { SetRun } from "../sets/run.ts";
import { continuousRelaxation, type Gradient, matroidRelaxation, type Relaxation } from "./_relaxation.ts";
import type { PaperOptions } from "./options.ts";

/** Everything that one of the paper's loops needs, with defaults filled in. */
export interface Plan {
  readonly relaxation: Relaxation<Query>;
  readonly gradient: Gradient<Query>;
  /** K′ for zeroth-order algorithms, and K for first-order ones. */
  readonly steps: Polytope;
  readonly shrunk?: ShrunkSet;
  /** δ·1 for zeroth-order algorithms, and 0 for first-order ones. */
  readonly origin: Float64Array;
  readonly iterations: number;
  readonly closingSamples: number;
  batchSize(t: number): number;
}

/** Exact values favour a tiny δ. Noise is divided by δ, so noisy ones need a large δ until queries are plentiful. */
function defaultDeltaShare({ objective, context: { maxQueries } }: Run): number {
  if (objective.domain === "continuous" && !objective.noisy) return 0.001;
  return maxQueries === Infinity ? 0.5 : clamp(0.7 * (objective.dimension ** 2 / maxQueries) ** 0.25, 0.05, 0.5);
}

export function plan(run: SetRun | PointRun, order: "zeroth" | "first", options: PaperOptions): Plan {
  const { objective: { dimension }, random, context } = run;
  const relaxation: Relaxation<Query> = run instanceof SetRun
    ? matroidRelaxation(run, run.constraint as Matroid, options)
    : continuousRelaxation(run);
  const { polytope, upper } = relaxation;
  let shrunk: ShrunkSet | undefined, gradient: Gradient<Query>;
  if (order === "zeroth") {
    const { maxDelta, at } = shrinker(polytope, upper), { estimator = twoPointEstimator } = options;
    shrunk = at(options.delta ?? maxDelta * defaultDeltaShare(run));
    gradient = relaxation.lift(estimator({ dimension, delta: shrunk.delta, free: shrunk.free, upper, random }));
  } else gradient = relaxation.firstOrder();

  const cost = Math.max(1, gradient.queriesPerSample), { batchSize: given = Math.ceil(context.width / cost) } = options;
  const batchSize = (t: number): number =>
    checkNumber("batchSize", typeof given === "function" ? given(t) : given, "positive count");
  const limited = context.maxQueries < Infinity;
  const wanted = options.iterations === undefined
    ? (limited ? Infinity : order === "zeroth" ? 1000 : 100)
    : checkNumber("iterations", options.iterations, "positive count");
  const total = Math.min(context.maxQueries, wanted * cost * batchSize(1));
  const closing = Math.min(context.queriesLeft, closingSamples(run.objective.noisy, total));
  let iterations = 0, left = context.queriesLeft - closing;
  if (typeof given === "function") {
    while (iterations < wanted && (left -= cost * batchSize(iterations + 1)) >= 0) iterations++;
  } else iterations = Math.min(wanted, Math.floor(left / (cost * batchSize(1))));
  if (iterations < wanted) run.stopReason = "query-budget";
  if (iterations === 0) run.warnings.push(`One iteration needs ${cost * batchSize(1)} queries, so none was made`);

  const origin = shrunk?.origin ?? new Float64Array(dimension);
  return {
    relaxation,
    gradient,
    steps: shrunk ?? polytope,
    shrunk,
    origin,
    iterations,
    closingSamples: closing,
    batchSize,
  };
}
