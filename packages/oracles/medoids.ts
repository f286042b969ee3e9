import {
  type Immediate,
  type IndexSet,
  InputError,
  type Matrix,
  type SetFunction,
  type SparseMatrix,
} from "@submax/core";
import { sum } from "@submax/core/internal";
import { savings } from "./conditioned/_savings.ts";
import { facilityFunction } from "./facility_location.ts";
import { distancesOf } from "./similarity/_distances_of.ts";
import { nearestMembers } from "./similarity/_nearest.ts";

/** Options for {@linkcode medoids}. Give `features` or `distances`. */
export interface MedoidsOptions {
  /**
   * One row for each element. Distances are computed on demand, and no n×n matrix is needed. Under `mixed`, text is a
   * category. Under `mixed` and `great-circle`, null, undefined and NaN are missing cells.
   */
  readonly features?: Matrix | SparseMatrix | readonly ArrayLike<number | string | boolean | null | undefined>[];
  /**
   * How rows of `features` are compared. The default is `euclidean`. `cosine` is 1 − cos. `great-circle` takes a
   * latitude and a longitude in degrees, and gives kilometres. `mixed` is Euclidean on z-scores and categories.
   */
  readonly metric?: "euclidean" | "manhattan" | "cosine" | "great-circle" | "mixed";
  /** Under `mixed`: false where the numbers are z-scores already, as those of a part of a larger table. */
  readonly rescale?: boolean;
  /** The distances themselves: a row for each site that can be chosen, and a column for each customer. */
  readonly distances?: Matrix;
  /** How much each row of `features`, or each column of `distances`, counts. The default is 1. */
  readonly weights?: number | ArrayLike<number>;
  /** Sites that are already open, as rows like those of `features` or `distances`. The value is then the distance saved. */
  readonly existing?: Exclude<MedoidsOptions["features"], SparseMatrix>;
  /** Where the sites differ from the rows to be served: rows like those of `features`, which are then the elements. */
  readonly candidates?: Exclude<MedoidsOptions["features"], SparseMatrix>;
  /** The bytes that the objective may use. A job that needs more is refused. The default is 8 GB. */
  readonly maxMemory?: number;
  /** The threads that compute distances. The default is one per core, up to 8, for large inputs. */
  readonly threads?: number;
  /** False to compute in plain TypeScript, as happens anyway where WebAssembly SIMD is missing. */
  readonly simd?: boolean;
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
  const { weights, current } = distances;
  const total = distances.far * sum(weights);
  if (total === Infinity) throw new InputError("The weighted distances are too large to add up; rescale them");
  const similarity = current ? savings(distances, weights, current) : distances.nearness();
  return {
    ...facilityFunction(similarity),
    represent: distances.represent,
    value: (set: IndexSet) => sum(nearestMembers(similarity, set).best),
    distance(set: IndexSet): number {
      if (!set.length && !current) return Infinity;
      const { owner } = nearestMembers(similarity, set);
      return sum(weights.map((weight, j) => weight * (owner[j] < 0 ? current?.[j] ?? 0 : distances.at(owner[j], j))));
    },
  };
}
