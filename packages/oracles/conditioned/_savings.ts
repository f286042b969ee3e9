import { maxAbs, sum } from "@submax/core/internal";
import { type Distances, nearness } from "../similarity/_distances.ts";
import { sampled } from "../similarity/_rows.ts";
import type { Similarity } from "../similarity/_similarity.ts";
import { clippedScreen } from "./_clipped.ts";

/** The weighted distance that each site saves each customer, who now travels `current`. */
export function savings(distances: Distances, weights: Float64Array, current: Float64Array): Similarity {
  const { far, at, toward } = distances;
  const travelled = weights.map((weight, j) => weight * current[j]);
  // The screen knows no distance beyond `far`.
  const screen = current.every((distance) => distance <= far) ? distances.screen?.(weights) : undefined;
  return {
    ...nearness({ ...distances, far: 0, at: (i, j) => at(i, j) - current[j], screen: undefined }, weights),
    most: maxAbs(travelled),
    ceiling: distances.square ? sum(travelled) : undefined,
    screen: clippedScreen(screen, weights.map((weight, j) => weight * (far - current[j]))),
    toward: toward && ((sample) => savings(toward(sample), sampled(weights, sample), sampled(current, sample))),
  };
}
