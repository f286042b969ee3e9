import type { SetWorkspace } from "../workspace.ts";

/** The share of the optimum that continuous greedy guarantees. */
const GUARANTEE = 1 - 1 / Math.E;

export function guaranteeIsProven({ incumbent, ledger }: SetWorkspace): boolean {
  return incumbent.value >= GUARANTEE * ledger.bound;
}

/** Whether there is a valued answer to improve, and the means to look at all elements. */
export function canSearch({ incumbent, scale, effort }: SetWorkspace): boolean {
  return !scale().vast && !Number.isNaN(incumbent.value) && effort.queriesLeft >= 1;
}

/** What a long search would add to a sample's value is less than the sample's error. */
export function longSearchPays(workspace: SetWorkspace): boolean {
  return canSearch(workspace) && !(workspace.objective.assess && guaranteeIsProven(workspace));
}

/** The workspace as swaps see it. A thousandth of the value can be a tenth of a distance, so no size stops them. */
export function forSwaps(workspace: SetWorkspace): SetWorkspace {
  const { objective, scale } = workspace;
  return objective.distance && !scale().nearby ? { ...workspace, scale: () => ({ vast: false }) } : workspace;
}
