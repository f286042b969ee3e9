import { type Immediate, type IndexSet, InputError, type Matrix, type SetFunction } from "@submax/core";
import { checkChoice, checkNumber, sum, toDense, toVector } from "@submax/core/internal";
import { facilityFunction } from "./facility_location.ts";
import { type Distances, givenDistances, metricDistances, nearness } from "./similarity/_distances.ts";
import { METRICS } from "./similarity/_metrics.ts";
import { nearestMembers } from "./similarity/_nearest.ts";

/** Options for {@linkcode medoids}. Give `features` or `distances`. */
export interface MedoidsOptions {
  /** One row for each element. Distances are computed on demand, and no n×n matrix is needed. */
  readonly features?: Matrix;
  /**
   * How rows of `features` are compared. The default is `euclidean`. `cosine` is 1 − cos. `great-circle` takes a
   * latitude and a longitude in degrees, and gives kilometres.
   */
  readonly metric?: "euclidean" | "manhattan" | "cosine" | "great-circle";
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

function distancesOf(options: MedoidsOptions): Distances {
  const { features, distances, metric = "euclidean", threads } = options;
  if (!features === !distances) throw new InputError("Give either features or distances, and not both");
  if (distances && options.metric) throw new InputError("metric goes with features, not distances");
  if (threads !== undefined) checkNumber("threads", threads, "positive count");
  checkChoice("metric", metric, Object.keys(METRICS));
  const name = features ? "features" : "distances";
  const matrix = toDense(name, features ?? distances!, features ? "finite" : "non-negative");
  if (!matrix.rows || !matrix.columns) throw new InputError(`${name} must have a row and a column`);
  return features ? metricDistances(matrix, METRICS[metric], options) : givenDistances(matrix);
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
  const weights = toVector("weights", options.weights ?? 1, distances.customers, "non-negative");
  const total = distances.far * sum(weights);
  if (total === 0) throw new InputError("weights are all 0, so no row counts");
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
