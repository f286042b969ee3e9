import { type Immediate, InputError, type SetFunction } from "@submax/core";
import type { MedoidsOptions } from "./distance_options.ts";
import { distancesOf } from "./similarity/_distances_of.ts";
import { pairsOf, refuseCandidates, spreadOf } from "./spread/_spread.ts";

/**
 * Max-min diversity: the least distance between two chosen rows, or from a chosen row to an existing one. Where there is
 * no such pair, it is 0. Fewer rows are always farther apart, so `maximize` chooses as many as the constraint allows,
 * and its bound is about sets of that size.
 *
 * A budget must pay for that many rows, so give a limit on their number beside it. A `target` is refused, and so are
 * `weights` and `candidates`. A `frontier` goes by the number of rows, and is refused beside costs. The `algorithm` is
 * `auto`, `random` or your own.
 *
 * `distances` must be square and symmetric. Where missing cells make a distance differ between the two ways, the
 * shorter counts. It is not submodular, so inside a mixture or a worst case it has no bound but from enumeration or
 * from all rows together. There it may be best with fewer rows than k, unless that is `exact`.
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
