import { checkElements, checkNumber, range, toVector } from "@submax/core/internal";
import type { EstimatorOptions } from "./estimator.ts";

/** Samples per batch. It bounds memory at a fixed number of vectors, whatever the batch size. */
export const CHUNK = 64;

export function readOptions(options: EstimatorOptions): { delta: number; upper: Float64Array; free: Int32Array } {
  const dimension = checkNumber("dimension", options.dimension, "count");
  return {
    delta: checkNumber("delta", options.delta, "positive"),
    upper: toVector("upper", options.upper ?? 1, dimension, "non-negative"),
    free: Int32Array.from(options.free ? checkElements("free", options.free, dimension) : range(dimension)),
  };
}

/** Hands out the same vectors again and again, so that a loop allocates none. */
export function vectorPool(dimension: number): (count: number) => Float64Array[] {
  const vectors: Float64Array[] = [];
  return (count) => {
    while (vectors.length < count) vectors.push(new Float64Array(dimension));
    return vectors.length === count ? vectors : vectors.slice(0, count);
  };
}
