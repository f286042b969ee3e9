import { InputError, type Partition, type Random } from "@submax/core";
import { ascending, checkLength, clamp } from "@submax/core/internal";

const TOLERANCE = 1e-7;

/** Options for {@linkcode pipageRound}. */
export interface PipageRoundOptions {
  /** A point of the partition polytope. Groups need not be full. */
  readonly x: ArrayLike<number>;
  /** The groups and their capacities. */
  readonly partition: Partition;
  /** The source of randomness. */
  readonly random: Random;
}

/**
 * Randomized pipage rounding for a partition matroid. Element i is chosen with probability xᵢ, and a submodular
 * function loses nothing in expectation against its multilinear extension.
 *
 * @example
 * ```ts
 * import { Random } from "@submax/core";
 * import { pipageRound } from "@submax/rounding";
 * import assert from "node:assert/strict";
 *
 * const partition = { groupOf: [0, 0, 1], capacities: [1, 1] };
 * assert.equal(pipageRound({ x: [0.5, 0.5, 1], partition, random: new Random(1) }).length, 2);
 * ```
 *
 * @param options The point, the partition and the randomness.
 * @returns An independent set, in ascending order.
 */
export function pipageRound(options: PipageRoundOptions): number[] {
  const { x, partition: { groupOf, capacities }, random } = options;
  checkLength("x", x.length, groupOf.length);
  const chosen: number[] = [], room = Array.from(capacities), load = room.map(() => 0);
  // Each group carries at most one fractional element at a time.
  const carrier = room.map(() => -1), carried = room.map(() => 0);
  const choose = (element: number): void => {
    if (room[groupOf[element]]-- >= 1) chosen.push(element);
  };
  for (let i = 0; i < x.length; i++) {
    if (!(x[i] >= -TOLERANCE && x[i] <= 1 + TOLERANCE)) {
      throw new InputError(`x[${i}] must be in [0, 1], found ${x[i]}`);
    }
    const g = groupOf[i], mass = clamp(x[i], 0, 1), total = carried[g] + mass;
    if ((load[g] += mass) > capacities[g] + TOLERANCE * (1 + capacities[g])) {
      throw new InputError(`x is outside the polytope: group ${g} exceeds its capacity of ${capacities[g]}`);
    }
    if (total < 1) {
      if (random.uniform() * total < mass) carrier[g] = i;
    } else if (random.uniform() * (2 - total) < 1 - mass) {
      choose(carrier[g]);
      carrier[g] = i;
    } else choose(i);
    carried[g] = total < 1 ? total : total - 1;
  }
  carried.forEach((mass, g) => random.uniform() < mass && choose(carrier[g]));
  return ascending(chosen);
}
