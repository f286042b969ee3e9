import type { Search } from "@submax/core";
import { clamp } from "@submax/core/internal";
import type { Estimator, EstimatorOptions } from "./estimator.ts";
import { CHUNK, readOptions, vectorPool } from "./_private.ts";

/**
 * A central difference along every coordinate, cut short at the domain's boundary. It has no sampling variance.
 *
 * @example
 * ```ts
 * import { Random } from "@submax/core";
 * import { coordinateEstimator } from "@submax/estimators";
 * import assert from "node:assert/strict";
 *
 * assert.equal(coordinateEstimator({ dimension: 3, delta: 0.1, random: new Random(1) }).queriesPerSample, 6);
 * ```
 *
 * @param options The run's dimension and radius.
 */
export function coordinateEstimator(options: EstimatorOptions): Estimator {
  const { delta, upper, free } = readOptions(options);
  const queryPool = vectorPool(upper.length), centre = new Float64Array(upper.length);
  return {
    queriesPerSample: 2 * free.length,
    *estimate(x: Float64Array, batchSize: number, out: Float64Array): Search<Float64Array> {
      out.fill(0);
      for (let i = 0; i < x.length; i++) centre[i] = clamp(x[i], 0, upper[i]);
      for (let done = 0, total = batchSize * free.length; done < total; done += CHUNK) {
        const count = Math.min(CHUNK, total - done), queries = queryPool(2 * count);
        for (const query of queries) query.set(centre);
        for (let k = 0; k < count; k++) {
          const i = free[(done + k) % free.length];
          queries[2 * k][i] = Math.min(upper[i], centre[i] + delta);
          queries[2 * k + 1][i] = Math.max(0, centre[i] - delta);
        }
        const values = yield queries;
        for (let k = 0; k < count; k++) {
          const i = free[(done + k) % free.length], span = queries[2 * k][i] - queries[2 * k + 1][i];
          if (span > 0) out[i] += (values[2 * k] - values[2 * k + 1]) / span / batchSize;
        }
      }
    },
  };
}
