import { type IndexSet, InputError, type Matroid, type Random } from "@submax/core";
import { ascending, checkNumber, describe, passes } from "@submax/core/internal";

/** One term of a convex combination of sets. */
export interface WeightedSet {
  /** An independent set, which need not be a base. */
  readonly set: IndexSet;
  /** Its share. */
  readonly weight: number;
}

/** Options for {@linkcode swapRound}. */
export interface SwapRoundOptions {
  /** The point, as a mix of independent sets. What the weights lack to 1 goes to the empty set. */
  readonly mix: Iterable<WeightedSet>;
  /** The matroid. */
  readonly matroid: Matroid;
  /** The source of randomness. */
  readonly random: Random;
}

type Test = (set: IndexSet) => boolean;

function exchanged(set: Set<number>, out: number, into: number): number[] {
  return [...set].map((element) => element === out ? into : element);
}

/** Settles each element of `a` that `b` lacks, in favour of `a` with probability `share`. */
function settle(a: Set<number>, b: Set<number>, share: number, independent: Test, random: Random): void {
  for (const i of [...a]) {
    if (b.has(i)) continue;
    const aWins = random.uniform() < share;
    if (independent([...b, i])) {
      if (aWins) b.add(i);
      else a.delete(i);
      continue;
    }
    const j = [...b].find((j) => !a.has(j) && independent(exchanged(b, j, i)) && independent(exchanged(a, i, j)));
    if (j === undefined) {
      throw new InputError(
        `The constraint is not a matroid: ${describe([...a])} and ${describe([...b])} have no exchange for ${i}`,
      );
    }
    if (aWins) b.add(i).delete(j);
    else a.add(j).delete(i);
  }
}

/**
 * Swap rounding for any matroid. Each element is chosen with its total weight in the mix, and a submodular function
 * loses nothing in expectation against its multilinear extension.
 *
 * @example
 * ```ts
 * import { Random } from "@submax/core";
 * import { swapRound } from "@submax/rounding";
 * import assert from "node:assert/strict";
 *
 * const set = swapRound({
 *   mix: [{ set: [0, 1], weight: 0.5 }, { set: [1, 2], weight: 0.5 }],
 *   matroid: { isIndependent: (set) => set.length <= 2 },
 *   random: new Random(1),
 * });
 * assert.ok(set.length === 2 && set.includes(1));
 * ```
 *
 * @param options The mix, the matroid and the randomness.
 * @returns An independent set, in ascending order.
 */
export function swapRound(options: SwapRoundOptions): number[] {
  const { mix, matroid, random } = options;
  const independent: Test = (set) => passes((copy) => matroid.isIndependent(copy), set);
  const merged = new Set<number>();
  let total = 0;
  const merge = ({ set, weight }: WeightedSet): void => {
    if (checkNumber("A weight in mix", weight, "non-negative") === 0) return;
    if (!independent(set)) throw new InputError(`mix holds ${describe(set)}, which is not independent`);
    const next = new Set(set), share = total / (total += weight);
    settle(merged, next, share, independent, random);
    settle(next, merged, 1 - share, independent, random);
  };
  for (const term of mix) merge(term);
  if (total > 1 + 1e-7) throw new InputError(`The weights in mix must sum to at most 1, found ${total}`);
  if (total < 1 - 1e-9) merge({ set: [], weight: 1 - total });
  return ascending(merged);
}
