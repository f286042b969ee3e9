import type { Random, Search } from "@submax/core";
import { addScaled, dot } from "@submax/core/internal";
import type { Estimator, EstimatorOptions } from "./estimator.ts";
import { CHUNK, readOptions, vectorPool } from "./_private.ts";

function drawDirection(u: Float64Array, free: Int32Array, random: Random): void {
  let square = 0;
  for (let k = 0; k < free.length; k++) {
    const entry = u[free[k]] = random.normal();
    square += entry * entry;
  }
  const scale = square ? 1 / Math.sqrt(square) : 0;
  for (let i = 0; i < u.length; i++) u[i] *= scale;
}

/** Clamped, because rounding can push a point a hair outside the box. */
function perturb(x: Float64Array, step: number, u: Float64Array, upper: Float64Array, out: Float64Array): void {
  for (let i = 0; i < x.length; i++) out[i] = Math.min(Math.max(x[i] + step * u[i], 0), upper[i]);
}

/** Adds what one slope along the unit vector `u` says to `out`. */
type Absorb = (out: Float64Array, slope: number, u: Float64Array, weight: number) => void;

function sphereEstimator(options: EstimatorOptions, points: 1 | 2, absorb: Absorb): Estimator {
  const { delta, upper, free } = readOptions(options);
  const directionPool = vectorPool(upper.length), queryPool = vectorPool(upper.length);
  return {
    queriesPerSample: points,
    *estimate(x: Float64Array, batchSize: number, out: Float64Array): Search<Float64Array> {
      out.fill(0);
      for (let done = 0; done < batchSize; done += CHUNK) {
        const count = Math.min(CHUNK, batchSize - done);
        const directions = directionPool(count), queries = queryPool(points * count);
        for (let k = 0; k < count; k++) {
          drawDirection(directions[k], free, options.random);
          perturb(x, delta, directions[k], upper, queries[points * k]);
          if (points === 2) perturb(x, -delta, directions[k], upper, queries[2 * k + 1]);
        }
        const values = yield queries;
        for (let k = 0; k < count; k++) {
          const slope = points === 2 ? (values[2 * k] - values[2 * k + 1]) / (2 * delta) : values[k] / delta;
          absorb(out, slope, directions[k], free.length / batchSize);
        }
      }
    },
  };
}

const average: Absorb = (out, slope, u, weight) => addScaled(out, weight * slope, u);

/**
 * (d/δ)·F(x + δu)·u for u on the unit sphere: unbiased for the gradient of the δ-smoothed function, from one query.
 *
 * @example
 * ```ts
 * import { Random } from "@submax/core";
 * import { onePointEstimator } from "@submax/estimators";
 * import assert from "node:assert/strict";
 *
 * assert.equal(onePointEstimator({ dimension: 3, delta: 0.1, random: new Random(1) }).queriesPerSample, 1);
 * ```
 *
 * @param options The run's dimension, radius and randomness.
 */
export function onePointEstimator(options: EstimatorOptions): Estimator {
  return sphereEstimator(options, 1, average);
}

/**
 * (d/2δ)·(F(x + δu) − F(x − δu))·u: the paper's estimator, unbiased like the one-point one and far less variable.
 *
 * @example
 * ```ts
 * import { Random } from "@submax/core";
 * import { twoPointEstimator } from "@submax/estimators";
 * import assert from "node:assert/strict";
 *
 * const estimator = twoPointEstimator({ dimension: 1, delta: 0.25, random: new Random(1) });
 * const gradient = new Float64Array(1);
 * const search = estimator.estimate(Float64Array.of(0.5), 1, gradient);
 * const queries = search.next().value as Float64Array[];
 * search.next(Float64Array.from(queries, (x) => 3 * x[0]));
 * assert.ok(Math.abs(gradient[0] - 3) < 1e-12);
 * ```
 *
 * @param options The run's dimension, radius and randomness.
 */
export function twoPointEstimator(options: EstimatorOptions): Estimator {
  return sphereEstimator(options, 2, average);
}

/**
 * Keeps a running gradient g and corrects it along each direction by the residual: g += (slope − ⟨g, u⟩)·u.
 * Its error shrinks with the residual instead of with ‖∇F‖, so it suits exact, slowly changing gradients.
 *
 * @example
 * ```ts
 * import { Random } from "@submax/core";
 * import { residualEstimator } from "@submax/estimators";
 * import assert from "node:assert/strict";
 *
 * assert.ok(residualEstimator({ dimension: 3, delta: 0.1, random: new Random(1) }).steady);
 * ```
 *
 * @param options The run's dimension, radius and randomness.
 */
export function residualEstimator(options: EstimatorOptions): Estimator {
  const running = new Float64Array(options.dimension);
  const correct: Absorb = (out, slope, u) => {
    addScaled(running, slope - dot(running, u), u);
    out.set(running);
  };
  return { ...sphereEstimator(options, 2, correct), steady: true };
}
