import type { Random, SetConstraint } from "@submax/core";
import { ascending, byWeight, checkNumber, sampleSet, takeInOrder, trackerOf } from "@submax/core/internal";

/** Options for {@linkcode contentionRound}. */
export interface ContentionRoundOptions {
  /** The fractional point. */
  readonly x: Float64Array;
  /** A constraint under which every subset of a feasible set is feasible. */
  readonly constraint: SetConstraint;
  /** The source of randomness. */
  readonly random: Random;
  /** Element i is drawn with probability `scale` · xᵢ. A lower scale means fewer conflicts. The default is 1. */
  readonly scale?: number;
  /** Fills the room that is left with undrawn elements, largest xᵢ first. The default is true. */
  readonly repair?: boolean;
}

/**
 * Contention resolution in random order, for knapsacks, rows and intersections: draws elements independently, then
 * keeps each that still fits. Unlike pipage and swap rounding, it can lose value.
 *
 * @example
 * ```ts
 * import { knapsack } from "@submax/constraints";
 * import { Random } from "@submax/core";
 * import { contentionRound } from "@submax/rounding";
 * import assert from "node:assert/strict";
 *
 * const constraint = knapsack({ costs: [2, 2, 1], budget: 3 });
 * const set = contentionRound({ x: Float64Array.of(0.5, 0.5, 1), constraint, random: new Random(1) });
 * assert.ok(constraint.isFeasible(set) && set.length === 2);
 * ```
 *
 * @param options The point, the constraint and the randomness.
 * @returns A feasible set, in ascending order.
 */
export function contentionRound(options: ContentionRoundOptions): number[] {
  const { x, constraint, random, repair = true } = options,
    scale = checkNumber("scale", options.scale ?? 1, "probability");
  const drawn = random.shuffle(sampleSet(x.map((share) => scale * share), random));
  return ascending(takeInOrder(trackerOf(constraint), new Set([...drawn, ...repair ? byWeight(x) : []])));
}
