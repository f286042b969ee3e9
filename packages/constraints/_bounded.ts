import type { Polytope } from "@submax/core";
import { toVector } from "@submax/core/internal";

/** Makes a polytope with the given bounds, or else in the unit cube until a run widens it to its objective's domain. */
export function bounded(
  upper: number | ArrayLike<number> | undefined,
  dimension: number,
  make: (upper: Float64Array) => Polytope,
): Polytope {
  const polytope = make(toVector("upper", upper ?? 1, dimension, "limit"));
  return upper === undefined ? Object.assign(polytope, { withUpper: make }) : polytope;
}
