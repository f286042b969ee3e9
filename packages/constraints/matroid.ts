import { type IndexSet, InputError, type Matroid, type Polytope } from "@submax/core";
import { checkNumber, describe, hullOf, passes } from "@submax/core/internal";

/**
 * A matroid from its independence test alone.
 *
 * @example
 * ```ts
 * import { matroid } from "@submax/constraints";
 * import assert from "node:assert/strict";
 *
 * const oneEven = matroid({ isIndependent: (set) => set.filter((i) => i % 2 === 0).length <= 1 });
 * assert.equal(oneEven.isIndependent([0, 1, 3]), true);
 * ```
 *
 * @param options The test, and the number of elements if it should be checked against the objective's.
 */
export function matroid(
  options: { readonly isIndependent: (set: IndexSet) => boolean; readonly dimension?: number },
): Matroid {
  const { isIndependent, dimension } = options;
  if (typeof isIndependent !== "function") {
    throw new InputError(`isIndependent must be a function, found ${describe(isIndependent)}`);
  }
  if (dimension !== undefined) checkNumber("dimension", dimension, "count");
  if (!passes(isIndependent, [])) {
    throw new InputError("The empty set is independent in every matroid, but not in this");
  }
  return { dimension, isIndependent: (set) => passes(isIndependent, set) };
}

/**
 * The convex hull of a matroid's independent sets, for continuous problems.
 *
 * @example
 * ```ts
 * import { matroidPolytope, uniformMatroid } from "@submax/constraints";
 * import assert from "node:assert/strict";
 *
 * const vertex = new Float64Array(3);
 * matroidPolytope(uniformMatroid({ k: 1 }), { dimension: 3 }).maximizeLinear(Float64Array.of(1, 3, 2), vertex);
 * assert.deepEqual([...vertex], [0, 1, 0]);
 * ```
 *
 * @param matroid Any matroid.
 * @param options The number of elements, where the matroid does not know it.
 */
export function matroidPolytope(matroid: Matroid, options: { readonly dimension?: number } = {}): Polytope {
  return hullOf(matroid, checkNumber("dimension", options.dimension ?? matroid.dimension, "count"));
}
