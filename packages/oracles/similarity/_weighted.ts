import { InputError } from "@submax/core";
import { maxAbs, sum, toVector } from "@submax/core/internal";
import { type Row, sampled } from "./_rows.ts";
import type { Similarity } from "./_similarity.ts";

/** Checks how much each target counts. */
export function toWeights(given: number | ArrayLike<number>, targets: number): Float64Array {
  const weights = toVector("weights", given, targets, "non-negative");
  const total = sum(weights);
  if (total === 0) throw new InputError("weights are all 0, so no row counts");
  if (total === Infinity) throw new InputError("weights are too large to add up; rescale them");
  return weights;
}

/** Each target's similarities times its weight. */
export function weighted(similarity: Similarity, weights: Float64Array): Similarity {
  const { rows, columns, cost, square, computed, toward } = similarity;
  const scaled = new Float64Array(columns);
  return {
    rows,
    columns,
    cost,
    square,
    distance: similarity.distance,
    space: similarity.space,
    weights,
    computed: false,
    most: maxAbs(weights),
    ceiling: computed ? sum(weights) : undefined,
    at: (i, j) => weights[j] * similarity.at(i, j),
    row(i): Row {
      const { indices, values } = similarity.row(i);
      for (let k = 0; k < indices.length; k++) scaled[k] = weights[indices[k]] * values[k];
      return { indices, values: scaled.subarray(0, indices.length) };
    },
    screen: similarity.weightedScreen?.(weights),
    toward: toward && ((sample) => weighted(toward(sample), sampled(weights, sample))),
  };
}
