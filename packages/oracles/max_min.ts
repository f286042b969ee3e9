import { type Immediate, InputError, type SetFunction } from "@submax/core";
import type { MedoidsOptions } from "./distance_options.ts";
import { distancesOf } from "./similarity/_distances_of.ts";
import { pairsOf, refuseCandidates, spreadOf } from "./spread/_spread.ts";

/**
 * Max-min diversity: the least distance between two chosen rows, or from a chosen row to an existing one. Where there is
 * no such pair, it is 0. Fewer rows are always farther apart, so `maximize` chooses as many as the constraint allows,
 * and its bound is about sets of that size.
 *
 * @example
 * ```ts
 * import { maxMin } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * assert.equal(maxMin({ features: [[0, 0], [3, 4], [9, 12]] }).value([0, 1, 2]), 5);
 * ```
 *
 * @param options The features, or square and symmetric distances. It refuses `weights` and `candidates`.
 */
export function maxMin(options: MedoidsOptions): Immediate<SetFunction> {
  refuseCandidates("max-min", options);
  if (options.weights !== undefined) {
    throw new InputError("weights does not go with max-min, where only the closest pair counts; max-sum takes them");
  }
  const served = distancesOf(options);
  const spread = spreadOf("max-min", pairsOf("max-min", served, options), { outside: served.current });
  return {
    domain: "set",
    dimension: served.sites,
    borrows: true,
    monotone: false,
    shape: { monotone: false, submodular: false },
    spread,
    represent: served.represent,
    warnings: served.warnings,
    value(set): number {
      const least = spread.worth(set);
      return least < Infinity ? least : 0;
    },
  };
}
