// Improves a max-min answer: asks for a little more distance, drops the members that then clash, and swaps until the
// set is full again. It works on a pool of promising elements, which grows whenever that fails.
import type { IndexSet, Search } from "@submax/core";
import { type Method, PAUSE } from "../../engine/method.ts";
import type { MaxMinWorkspace } from "./farthest_first.ts";
import { Packing } from "./packing.ts";
import { grownPool, type Pool } from "./pool.ts";
import { canImprove, offer } from "./workspace.ts";

/** The elements tried for the first pool: a multiple of the answer and some more. Later pools try more by a factor. */
const POOL = { first: 3, more: 60, growth: 3 };
/** A threshold is given up after so many moves without a larger set: some, and more for each element of the pool. */
const PATIENCE = { least: 300, perElement: 1 };
/** The step beyond the answer's value grows with each success. The least one is a share of the value. */
const STEP = { growth: 2, shrinking: 4, least: 2e-4 };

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
    const { family, fullest, incumbent, effort } = workspace;
    let size = POOL.first * fullest.length + POOL.more;
    let pool: Pool | undefined;
    let from: IndexSet = [];
    let step = 0;
    let value = NaN;
    while (true) {
      // Another method's answer may lie outside the pool.
      if (!pool || incumbent.value !== value) {
        value = incumbent.value;
        pool = yield* grownPool(workspace, incumbent.answer(), size);
        from = fullest.map((_, place) => place);
      }
      const { elements } = pool;
      const complete = elements.length >= family.candidates.length;
      const patience = PATIENCE.least + PATIENCE.perElement * (complete ? size : elements.length);
      const { places, full } = yield* pack(workspace, pool, { from, threshold: value + step, patience });
      from = places;
      if (full) {
        const worth = worthOf(pool, places);
        offer(workspace, places.map((place) => elements[place]), worth);
        step = STEP.growth * Math.max(worth - value, STEP.least * value);
        value = worth;
        if (effort.exhausted) yield PAUSE;
      } else if (step > 0) step = step > STEP.shrinking * STEP.least * value && value > 0 ? step / STEP.shrinking : 0;
      else {
        size *= POOL.growth;
        if (!complete) pool = yield* grownPool(workspace, elements, size);
      }
    }
  },
};
