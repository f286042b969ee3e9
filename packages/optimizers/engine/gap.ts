/**
 * How far a value may be from the optimum, as a share of the bound. Infinity where nothing is proven. Where the value
 * stands for a `distance`, it is a share of the bound on that distance.
 */
export function provenGap(value: number, bound: number | null, distance?: number): number {
  if (bound === null || Number.isNaN(value)) return Infinity;
  const room = bound - value;
  if (bound <= value) return 0;
  if (distance === undefined) return room / Math.abs(bound);
  // An empty set is infinitely far, and no share of that is small.
  return room < distance && distance < Infinity ? room / (distance - room) : Infinity;
}
