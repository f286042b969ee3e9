import type { Polytope, ShrunkSet } from "@submax/core";
import { shrinker, toVector } from "@submax/core/internal";

/**
 * The paper's shrunk set K′, on which every query within δ of the iterate stays in the domain.
 *
 * A polytope with rows is intersected with [δ, a − δ]. Any other, such as that of a general matroid, is contracted
 * toward a mix of its vertices. Coordinates that are 0 throughout the polytope stay at 0.
 *
 * @example
 * ```ts
 * import { budgetPolytope, shrink } from "@submax/constraints";
 * import assert from "node:assert/strict";
 *
 * const polytope = budgetPolytope({ dimension: 14, budget: 2 });
 * assert.equal(shrink(polytope, { delta: 0.1 }).origin[0], 0.1);
 * assert.throws(() => shrink(polytope, { delta: 0.2 }), /must be under 0.142/);
 * ```
 *
 * @param polytope A polytope inside the domain.
 * @param options The radius δ, and the domain's far corner a, which is 1 by default.
 * @throws {DeltaError} If δ does not fit.
 */
export function shrink(
  polytope: Polytope,
  options: { readonly delta: number; readonly upper?: number | ArrayLike<number> },
): ShrunkSet {
  return shrinker(polytope, toVector("upper", options.upper ?? 1, polytope.dimension, "non-negative")).at(
    options.delta,
  );
}
