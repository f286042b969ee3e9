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
