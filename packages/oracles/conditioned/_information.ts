import type { GainState, Immediate, SetFunction, SparseRow, SwapState } from "@submax/core";
import { derive, NO_SHORTCUTS } from "@submax/core/internal";

function gainsBetween(before: GainState, after: GainState): GainState {
  const gain = (i: number): number => before.gain(i) - after.gain(i);
  const cost = before.cost! + after.cost!;
  return {
    gain,
    cost,
    get changeCost(): number {
      return before.changeCost! + after.changeCost!;
    },
    screen: { cost, bounds: (elements, out) => elements.forEach((i, k) => out[k] = gain(i)) },
    add: (i) => [before, after].forEach((state) => state.add(i)),
    remove: (i) => [before, after].forEach((state) => state.remove!(i)),
  };
}

/** Both states list every element among a member's overlaps. */
function swapsBetween(before?: SwapState, after?: SwapState): SwapState | undefined {
  if (!before || !after) return undefined;
  const flips = before.flips.map((flip, i) => flip - after.flips[i]);
  const overlaps = new Float64Array(flips.length);
  return {
    flips,
    get work(): number {
      return before.work + after.work;
    },
    overlaps(member): SparseRow {
      const { indices, values } = before.overlaps(member);
      const lost = after.overlaps(member).values;
      for (let i = 0; i < overlaps.length; i++) overlaps[i] = values[i] - lost[i];
      return { indices, values: overlaps };
    },
    flip(element): void {
      before.flip(element);
      after.flip(element);
      for (let i = 0; i < flips.length; i++) flips[i] = before.flips[i] - after.flips[i];
    },
  };
}

/**
 * The mutual information of a set and a query: its log-det `before` the query is known, less that `after`. One row can
 * explain away the noise in another, so gains may grow, and only the query's own log-det, `ceiling`, bounds it.
 */
export function logDetInformation(
  before: Immediate<SetFunction>,
  after: Immediate<SetFunction>,
  ceiling: number,
): Immediate<SetFunction> {
  return derive(before, {
    value: (set) => before.value(set) - after.value(set),
    measure: "drop",
    borrows: "keep",
    worstOf: "drop",
    asking: "keep",
    claims: { shape: { monotone: true, submodular: false }, monotone: "keep", ceiling },
    hints: { interactive: true, reserve: "keep", features: "keep" },
    exact: {
      ...NO_SHORTCUTS,
      incremental: () => gainsBetween(before.incremental!(), after.incremental!()),
      swaps: (set) => swapsBetween(before.swaps!(set), after.swaps!(set)),
    },
    figures: "drop",
    sample: "drop",
  });
}
