import { Random } from "@submax/core";
import { dot } from "@submax/core/internal";
import { type EstimatorFactory, marginalGradient, momentum } from "@submax/estimators";
import type { Experiment } from "../experiment/experiment.ts";
import { mean } from "../experiment/summary.ts";
import type { GradientError, SeriesRecord } from "./record.ts";

/** The paper bounds E‖ḡₜ − ∇F̃(xₜ)‖² by Q/(t + 4)^(2/3). */
export const PREDICTED_RATE = -2 / 3;

/** Earlier errors mostly show that the average starts at 0. */
const FIRST_ITERATION = 10;
const CHECKPOINT_RATIO = 1.15;
const LEAST_CHECKPOINTS = 8;
/** Sets drawn for a reference gradient. Its error is then far below that of any estimate measured against it. */
const REFERENCE_SAMPLES = 100;

/** ∇F(x). It is also ∇F̃(x), since smoothing over a ball keeps the gradient of a quadratic or multilinear F. */
function trueGradient(objective: Experiment["objective"], x: Float64Array, random: Random): Float64Array {
  const out = new Float64Array(x.length);
  if (objective.domain === "continuous") {
    objective.gradient!(x, out);
    return out;
  }
  const search = marginalGradient({ x, out, random, batchSize: REFERENCE_SAMPLES });
  let step = search.next();
  while (!step.done) step = search.next(Float64Array.from(step.value as number[][], (set) => objective.value(set)));
  return out;
}

/** `factory`, with its estimates averaged as the algorithms average them and their errors added to `errors`. */
export function traced(
  factory: EstimatorFactory,
  objective: Experiment["objective"],
  errors: GradientError[],
): EstimatorFactory {
  return (options) => {
    const estimator = factory(options);
    const gBar = momentum({ dimension: options.dimension });
    // Apart from the run's own numbers, so that measuring does not change the run.
    const random = new Random(0);
    let iteration = 0;
    let checkpoint = FIRST_ITERATION;
    return {
      ...estimator,
      *estimate(x, batchSize, out) {
        yield* estimator.estimate(x, batchSize, out);
        gBar.update(out);
        iteration++;
        if (iteration < checkpoint) return;
        checkpoint = iteration * CHECKPOINT_RATIO;
        const gradient = trueGradient(objective, x, random);
        const error = gradient.reduce((total, slope, i) => total + (gBar.average[i] - slope) ** 2, 0);
        errors.push({ iteration, error, squaredNorm: dot(gradient, gradient) });
      },
    };
  };
}

/** The least-squares line through the errors on logarithmic axes, or undefined if there are too few. */
export function fitRate(errors: GradientError[]): SeriesRecord["gradient"] {
  if (errors.length < LEAST_CHECKPOINTS) return undefined;
  const xs = errors.map(({ iteration }) => Math.log(iteration));
  const ys = errors.map(({ error }) => Math.log(error));
  const centred = xs.map((x) => x - mean(xs));
  const rate = mean(centred.map((x, k) => x * ys[k])) / mean(centred.map((x) => x * x));
  return { errors, rate, scale: Math.exp(mean(ys) - rate * mean(xs)) };
}
