import type { Coverage, IndexSet } from "@submax/core";

/** How many pairs of an element and an item these elements have. */
export function entriesOf({ starts }: Coverage, elements: IndexSet): number {
  return elements.reduce((total, i) => total + starts[i + 1] - starts[i], 0);
}

export function itemsOf({ starts, items }: Coverage, element: number): Int32Array {
  return items.subarray(starts[element], starts[element + 1]);
}

/** The total price of the items that each element covers. */
export function priceElements({ starts, items }: Coverage, candidates: IndexSet, prices: Float64Array): Float64Array {
  const worth = new Float64Array(starts.length - 1);
  for (const i of candidates) {
    const end = starts[i + 1];
    let total = 0;
    for (let k = starts[i]; k < end; k++) total += prices[items[k]];
    worth[i] = total;
  }
  return worth;
}

/**
 * The most that rounding can take from a bound that sums the items' prices. The ledger rounds a bound on whole values
 * down, so there the slightest shortfall would cost a whole unit.
 */
export function roundingAllowance({ starts, weights, offset }: Coverage, bound: number): number {
  const terms = 2 * weights.length + starts.length;
  return terms * Number.EPSILON * (Math.abs(offset) + Math.abs(bound));
}
