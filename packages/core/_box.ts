import { toVector } from "./_validate.ts";
import type { ContinuousFunction } from "./objective.ts";

type Sides = Pick<ContinuousFunction, "lower" | "upper" | "step">;

/** The checked domain of a function of points. */
export function boxOf({ lower, upper, step }: Sides, dimension: number): Sides & { upperIsDefault: boolean } {
  return {
    upper: toVector("upper", upper ?? 1, dimension, "non-negative"),
    upperIsDefault: upper === undefined,
    ...lower !== undefined && { lower: toVector("lower", lower, dimension, "non-negative") },
    ...step !== undefined && { step: toVector("step", step, dimension, "positive") },
  };
}
