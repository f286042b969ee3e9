// Improves a max-min answer: asks for a little more distance, drops the members that then clash, and swaps until the
// set is full again. It works on a pool of promising elements, which grows whenever that fails.
import type { IndexSet, Search } from "@submax/core";
import { takeInOrder } from "@submax/core/internal";
import { type Method, PAUSE } from "../../engine/method.ts";
import { DistanceRows } from "./distance_rows.ts";
import type { MaxMinWorkspace } from "./farthest_first.ts";
import { Packing, type Pool } from "./packing.ts";
import { cheapestFirst } from "./sizes.ts";
import { canImprove, offer } from "./workspace.ts";

/** The first pool, as a multiple of the answer and some more, and the factor by which it grows. */
const POOL = { first: 1.25, more: 20, growth: 2 };
/** The traversal may pass a small group or the cheap elements by, so this many feasible sets join each pool. */
const FEASIBLE_SETS = 8;
/** A threshold is given up after so many moves without a larger set: some, and more for each element of the pool. */
const PATIENCE = { least: 300, perElement: 1 };
/** The step beyond the answer's value grows with each success. The least one is a share of the value. */
const STEP = { growth: 2, shrinking: 4, least: 2e-4 };

/** Adds the next picks of the traversal, which just missed the answer. Those that were there keep their places. */
function* grownPool(workspace: MaxMinWorkspace, before: IndexSet, size: number): Search<never, Pool> {
  const { family, sweep, spread, random, effort, fullest } = workspace;
  const all = POOL.growth * size > family.candidates.length;
  if (!all) yield* sweep.extend(size);
  const chosen = new Set([...before, ...all ? family.candidates : sweep.picks]);
  if (!all && !family.contains(sweep.picks.slice(0, fullest.length))) {
    const order = cheapestFirst(family, random);
    for (let round = 0; round < FEASIBLE_SETS; round++) {
      const fresh = order.filter((element) => !chosen.has(element));
      for (const element of takeInOrder(family.tracker(), fresh)) chosen.add(element);
      if (effort.charge(FEASIBLE_SETS * order.length)) yield PAUSE;
    }
  }
  const elements = [...chosen];
  const among = spread.among(elements);
  return { elements, spread: among, rows: new DistanceRows(among, elements.length, effort) };
}

/** Walks from these places. It returns where it ended, and whether that is a full and feasible set. */
function* pack(
  workspace: MaxMinWorkspace,
  pool: Pool,
  { from, threshold, patience }: { readonly from: IndexSet; readonly threshold: number; readonly patience: number },
): Search<never, { places: IndexSet; full: boolean }> {
  const { family, fullest, effort } = workspace;
  const packing = new Packing(workspace, pool, threshold);
  for (const place of from) {
    packing.tryToAdd(place);
    if (effort.charge(1)) yield PAUSE;
  }
  let largest = 0;
  for (let idle = 0; idle < patience; idle++) {
    const { members } = packing;
    if (members.length >= fullest.length) {
      if (family.contains(members.map((place) => pool.elements[place]))) return { places: members, full: true };
      packing.kick();
    } else packing.move();
    if (members.length > largest) idle = 0;
    largest = Math.max(largest, members.length);
    if (effort.charge(1)) yield PAUSE;
  }
  return { places: packing.members, full: false };
}

/** The worth of a set of places, from the index or from the rows that the walk has kept. */
function worthOf({ spread, rows }: Pool, places: IndexSet): number {
  if (spread.near(places[0], 0)) return spread.worth(places);
  let least = spread.worth([]);
  for (const place of places) {
    const row = rows.of(place);
    least = Math.min(least, spread.own(place));
    for (const other of places) if (other !== place && row[other] < least) least = row[other];
  }
  return least;
}

export const thresholdSwaps: Method<MaxMinWorkspace> = {
  name: "swaps",
  anytime: true,
  applies: (workspace) => canImprove(workspace) && workspace.fullest.length > 0,
  work: ({ usualWork }) => usualWork(),
  *search(workspace) {
    const { family, incumbent, effort } = workspace;
    const first = incumbent.answer();
    let size = Math.ceil(POOL.first * first.length) + POOL.more;
    let pool = yield* grownPool(workspace, first, size);
    let from: IndexSet = first.map((_, place) => place);
    let step = 0;
    while (true) {
      const { value } = incumbent;
      const patience = PATIENCE.least + PATIENCE.perElement * size;
      const { places, full } = yield* pack(workspace, pool, { from, threshold: value + step, patience });
      from = places;
      if (full) {
        offer(workspace, places.map((place) => pool.elements[place]), worthOf(pool, places));
        step = STEP.growth * Math.max(incumbent.value - value, STEP.least * value);
        if (effort.exhausted) yield PAUSE;
      } else if (step > 0) step = step > STEP.shrinking * STEP.least * value && value > 0 ? step / STEP.shrinking : 0;
      else {
        size *= POOL.growth;
        if (pool.elements.length < family.candidates.length) pool = yield* grownPool(workspace, pool.elements, size);
      }
    }
  },
};
