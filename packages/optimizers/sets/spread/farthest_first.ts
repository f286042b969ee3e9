// The first answer for max-min, and its bound.
import type { IndexSet, Search, Spread } from "@submax/core";
import type { Method } from "../../engine/method.ts";
import { cheapestFirst } from "./sizes.ts";
import { Sweep } from "./sweep.ts";
import { followPicks, offer, type SpreadWorkspace, valueAndOffer } from "./workspace.ts";

/** Rounding may bend the triangle inequality by this factor, most of all between opposite points of the globe. */
const ROUNDING = 1 + 1e-7;

/** A max-min problem, whose answers all have one size. */
export interface MaxMinWorkspace extends SpreadWorkspace {
  /** A feasible set of that size, and under a budget a cheap one. */
  readonly fullest: IndexSet;
  /** The traversal of all candidates, which heeds no constraint. */
  readonly sweep: Sweep;
}

/**
 * Every candidate is within the radius of an existing row or of a pick before the last. So a full set has an element
 * that close to an existing row, or two that close to the same pick. That bounds max-min by twice the radius, or four
 * times under cosine, if no cell is missing. It ignores groups and costs.
 */
function boundFrom(radius: number, size: number, { triangle, negativeType, diameter }: Spread): number {
  if (radius === Infinity) return 0;
  if (size === 1) return radius;
  if (triangle) return Math.min(diameter, 2 * ROUNDING * radius);
  // The roots of such distances obey the triangle inequality.
  return negativeType ? Math.min(diameter, 4 * ROUNDING * radius) : Infinity;
}

/** Keeps to the constraint. Where the budget runs out too soon, it tries the cheaper half of the elements, and so on. */
function* withinLimits(workspace: MaxMinWorkspace): Search<never, Sweep | undefined> {
  const { family, fullest, random } = workspace;
  const order = cheapestFirst(family, random);
  for (let count = order.length; count >= fullest.length; count >>= 1) {
    const sweep = new Sweep(workspace, [...new Set([...fullest, ...order.slice(0, count)])], family.tracker());
    followPicks(workspace, sweep.picks, fullest);
    yield* sweep.extend(fullest.length);
    if (sweep.picks.length === fullest.length && family.contains(sweep.picks)) return sweep;
  }
}

export const farthestFirst: Method<MaxMinWorkspace> = {
  name: "farthest first",
  applies: () => true,
  *search(workspace) {
    const { spread, family, fullest, sweep, ledger } = workspace;
    const base = spread.worth([]);
    followPicks(workspace, sweep.picks, fullest);
    yield* sweep.extend(fullest.length);
    const bound = fullest.length ? Math.min(base, boundFrom(sweep.radius, fullest.length, spread)) : base;
    ledger.record(bound === Infinity && !fullest.length ? 0 : bound, family.restsOn);
    const feasible = family.contains(sweep.picks) ? sweep : yield* withinLimits(workspace);
    if (feasible) offer(workspace, feasible.picks, Math.min(base, feasible.radius));
    else valueAndOffer(workspace, fullest);
  },
};
