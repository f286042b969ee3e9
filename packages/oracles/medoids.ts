import { type Immediate, type IndexSet, InputError, type SetFunction } from "@submax/core";
import { sum } from "@submax/core/internal";
import { savings } from "./conditioned/_savings.ts";
import type { MedoidsOptions } from "./distance_options.ts";
import { facilityFunction } from "./facility_location.ts";
import { distancesOf } from "./similarity/_distances_of.ts";
import { nearestMembers } from "./similarity/_nearest.ts";

export type { MedoidsOptions };

/**
 * k-medoids, or the p-median problem: the least total distance from each row to its nearest chosen one. The value is a
 * constant less that distance, and results give the `distance` itself and a `distanceBound`.
 *
 * No feasible answer goes below `distanceBound`. A share of the value would flatter any answer, so a `gap` is a share
 * of `distanceBound`. A `mixture` uses the value, and has no distance.
 *
 * - `great-circle` is on a sphere of radius 6,371.0088 km. A row without both coordinates adds no distance, and is the
 *   worst of sites.
 * - Under `mixed`, each category that differs adds 2 to the squared distance. A row's distance to its representative
 *   leaves out the cells that the row lacks. A cell that only the representative lacks counts as its column does on
 *   average, or as another category, so that empty rows do not seem near to all.
 * - `cosine` refuses a row of zeros.
 * - `jaccard` is 1 less the bits that both rows have over those that either has, and `hamming` is the number of bits
 *   that differ. Two empty rows are at distance 0. Any value but a bit, such as a count, is refused. Packed rows are `{
 *   rows, columns, bytes }`, with the bytes of `numpy.packbits(x, axis=1)`.
 * - `manhattan` and rows with missing cells are compared without SIMD, so large tables take longer.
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
    warnings: distances.warnings,
    value: (set: IndexSet) => sum(nearestMembers(similarity, set).best),
    distance(set: IndexSet): number {
      if (!set.length && !current) return Infinity;
      const { owner } = nearestMembers(similarity, set);
      return sum(weights.map((weight, j) => weight * (owner[j] < 0 ? current?.[j] ?? 0 : distances.at(owner[j], j))));
    },
  };
}
