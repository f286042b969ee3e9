// The elements among which max-min looks for swaps.
import type { IndexSet, Search, Spread } from "@submax/core";
import { takeInOrder } from "@submax/core/internal";
import { PAUSE } from "../../engine/method.ts";
import { DistanceRows, KEPT } from "./distance_rows.ts";
import type { MaxMinWorkspace } from "./farthest_first.ts";
import { cheapestFirst } from "./sizes.ts";

/** The traversal may pass a small group or the cheap elements by, so this many feasible sets join each pool. */
const FEASIBLE_SETS = 8;
/** The steps of trying an element for such a set. */
const WORK_PER_TRY = 20;

/** Some of the elements, each known by its place among them. */
export interface Pool {
  readonly elements: IndexSet;
  readonly spread: Spread;
  readonly rows: DistanceRows;
}

/** Those that are too close to at most one member of the answer, and so could take its place. */
function* swappable({ spread, incumbent, effort }: MaxMinWorkspace, elements: IndexSet): Search<never, number[]> {
  const members = incumbent.answer();
  const { value } = incumbent;
  const found: number[] = [];
  for (const element of elements) {
    if (spread.own(element) <= value) continue;
    let clashes = 0;
    let compared = 0;
    for (; compared < members.length && clashes < 2; compared++) {
      if (spread.between(members[compared], element) <= value) clashes++;
    }
    if (clashes < 2) found.push(element);
    if (effort.charge((compared + spread.held.length) * spread.cost)) yield PAUSE;
  }
  return found;
}

/** Further picks are cheap where there is an index. Otherwise each element of the pool costs a distance a member. */
function* promising(workspace: MaxMinWorkspace, count: number): Search<never, IndexSet> {
  const { family: { candidates }, sweep, fullest } = workspace;
  const contenders = sweep.contenders(Math.min(count, candidates.length));
  const affordable = !contenders || 2 * fullest.length * candidates.length <= KEPT;
  if (affordable && 2 * count > candidates.length) return candidates;
  if (contenders) return yield* swappable(workspace, contenders);
  yield* sweep.extend(count);
  return sweep.picks;
}

/** Tries about `count` elements for the pool. Those that were there keep their places. */
export function* grownPool(workspace: MaxMinWorkspace, before: IndexSet, count: number): Search<never, Pool> {
  const { family, sweep, spread, random, effort, fullest } = workspace;
  const chosen = new Set([...before, ...yield* promising(workspace, count)]);
  if (chosen.size < family.candidates.length && !family.contains(sweep.picks.slice(0, fullest.length))) {
    const order = cheapestFirst(family, random);
    for (let round = 0; round < FEASIBLE_SETS; round++) {
      const fresh = order.filter((element) => !chosen.has(element));
      for (const element of takeInOrder(family.tracker(), fresh)) chosen.add(element);
      if (effort.charge(WORK_PER_TRY * order.length)) yield PAUSE;
    }
  }
  const elements = [...chosen];
  const among = spread.among(elements);
  return { elements, spread: among, rows: new DistanceRows(among, elements.length, effort) };
}
