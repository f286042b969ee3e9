import {
  type DenseMatrix,
  type Immediate,
  type IndexSet,
  InputError,
  type Matrix,
  type SetFunction,
} from "@submax/core";
import { checkChoice, checkNumber, sum, toDense } from "@submax/core/internal";
import { facilityFunction } from "./facility_location.ts";
import { type Distances, givenDistances, metricDistances, nearness } from "./similarity/_distances.ts";
import { METRICS, withUnplaced } from "./similarity/_metrics.ts";
import { coded, mixedMetric } from "./similarity/_mixed_metric.ts";
import { nearestMembers } from "./similarity/_nearest.ts";
import { toWeights } from "./similarity/_weighted.ts";

/** Options for {@linkcode medoids}. Give `features` or `distances`. */
export interface MedoidsOptions {
  /**
   * One row for each element. Distances are computed on demand, and no n×n matrix is needed. Under `mixed`, text is a
   * category. Under `mixed` and `great-circle`, null, undefined and NaN are missing cells.
   */
  readonly features?: Matrix | readonly ArrayLike<number | string | boolean | null | undefined>[];
  /**
   * How rows of `features` are compared. The default is `euclidean`. `cosine` is 1 − cos. `great-circle` takes a
   * latitude and a longitude in degrees, and gives kilometres. `mixed` is Euclidean on z-scores and categories.
   */
  readonly metric?: "euclidean" | "manhattan" | "cosine" | "great-circle" | "mixed";
  /** The distances themselves: a row for each site that can be chosen, and a column for each customer. */
  readonly distances?: Matrix;
  /** How much each row of `features`, or each column of `distances`, counts. The default is 1. */
  readonly weights?: number | ArrayLike<number>;
  /** The bytes that the objective may use. A job that needs more is refused. The default is 8 GB. */
  readonly maxMemory?: number;
  /** The threads that compute distances. The default is one per core, up to 8, for large inputs. */
  readonly threads?: number;
  /** False to compute in plain TypeScript, as happens anyway where WebAssembly SIMD is missing. */
  readonly simd?: boolean;
}

function checkFilled<M extends DenseMatrix>(name: string, matrix: M): M {
  if (!matrix.rows || !matrix.columns) throw new InputError(`${name} must have a row and a column`);
  return matrix;
}

function distancesOf(options: MedoidsOptions): Distances {
  const { features, distances, metric = "euclidean", threads } = options;
  if (!features === !distances) throw new InputError("Give either features or distances, and not both");
  if (distances && options.metric) throw new InputError("metric goes with features, not distances");
  if (threads !== undefined) checkNumber("threads", threads, "positive count");
  checkChoice("metric", metric, [...Object.keys(METRICS), "mixed"]);
  if (!features) return givenDistances(checkFilled("distances", toDense("distances", distances!, "non-negative")));
  const table = checkFilled("features", coded(features));
  if (metric === "mixed") return metricDistances(table, mixedMetric(table), options);
  const text = table.levels.findIndex(Boolean);
  if (text >= 0) throw new InputError(`features column ${text} holds text, which only the metric mixed takes`);
  const gap = table.data.findIndex(Number.isNaN);
  if (gap < 0) return metricDistances(table, METRICS[metric], options);
  if (metric === "great-circle") return metricDistances(table, withUnplaced(table), options);
  const cell = `features[${Math.floor(gap / table.columns)}][${gap % table.columns}]`;
  throw new InputError(`${cell} is missing; the metric mixed leaves missing cells out`);
}

/**
 * k-medoids, or the p-median problem: the least total distance from each row to its nearest chosen one. The value is a
 * constant less that distance, and results give the `distance` itself and a `distanceBound`.
 *
 * @example
 * ```ts
 * import { medoids } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * assert.equal(medoids({ features: [[0, 0], [3, 4], [9, 9]] }).distance?.([0, 2]), 5);
 * ```
 *
 * @param options The features or the distances.
 */
export function medoids(options: MedoidsOptions): Immediate<SetFunction> {
  const distances = distancesOf(options);
  const weights = toWeights(options.weights ?? 1, distances.customers);
  const total = distances.far * sum(weights);
  if (total === Infinity) throw new InputError("The weighted distances are too large to add up; rescale them");
  const similarity = nearness(distances, weights);
  return {
    ...facilityFunction(similarity),
    value: (set: IndexSet) => sum(nearestMembers(similarity, set).best),
    distance(set: IndexSet): number {
      if (!set.length) return Infinity;
      const { owner } = nearestMembers(similarity, set);
      return sum(weights.map((weight, j) => owner[j] < 0 ? 0 : weight * distances.at(owner[j], j)));
    },
  };
}
