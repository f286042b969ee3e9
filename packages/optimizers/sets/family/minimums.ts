import type { LinearRow, Random, SetConstraint, Tracker } from "@submax/core";
import { forgivenRow, isPacking, sum } from "@submax/core/internal";

/** A limit must be exceeded by this share before rounding cannot be the cause. */
const CLEARLY = 1e-9;

/** The rows of one part that ask for so many elements of a group. The groups are disjoint. */
export function minimumsOf(part: SetConstraint, dimension: number): LinearRow[] {
  return part.exact && part.rows ? part.rows(dimension).filter(({ limit }) => limit < 0) : [];
}

/** The cheapest elements that fit and meet the minimums. Under one budget, they are feasible if any set is. */
export function cheapestMinimums(
  minimums: readonly LinearRow[],
  tracker: Tracker,
  costs: Float64Array | undefined,
  random: Random,
): number[] {
  const taken = new Set<number>();
  for (const { indices, limit } of minimums) {
    const group = random.shuffle(Array.from(indices));
    if (costs) group.sort((a, b) => costs[a] - costs[b]);
    let missing = -limit - group.filter((element) => taken.has(element)).length;
    for (const element of group) {
      if (missing <= 0) break;
      if (taken.has(element) || !tracker.canAdd(element)) continue;
      tracker.add(element);
      taken.add(element);
      missing--;
    }
  }
  return [...taken];
}

/** Whether even the cheapest elements of these disjoint groups break a budget on most of the elements. */
export function overspends(minimums: readonly LinearRow[], rows: readonly LinearRow[], dimension: number): boolean {
  const budgets = rows.filter((row) => 2 * row.indices.length > dimension && isPacking([row])).map(forgivenRow);
  return minimums.length > 0 && budgets.some(({ indices, weights, limit }) => {
    const costs = new Float64Array(dimension);
    for (let k = 0; k < indices.length; k++) costs[indices[k]] = weights[k];
    const least = minimums.map((group) =>
      sum(Float64Array.from(group.indices, (element) => costs[element]).sort().subarray(0, -group.limit))
    );
    return sum(least) > limit * (1 + CLEARLY);
  });
}
