import type { IndexSet, Random, Search } from "@submax/core";
import { type Greedy, growGreedily, startEmpty } from "./grow_greedily.ts";

const ONE_PICK = { target: -Infinity, slots: 1 };

/** Moves up to `wanted` random elements that fit to the front, drops those met that do not, and returns the count. */
function drawToFront(open: number[], wanted: number, fits: (element: number) => boolean, random: Random): number {
  let drawn = 0;
  while (drawn < wanted && drawn < open.length) {
    const at = drawn + random.integer(open.length - drawn);
    const element = open[at];
    if (fits(element)) {
      open[at] = open[drawn];
      open[drawn++] = element;
    } else {
      open[at] = open[open.length - 1];
      open.pop();
    }
  }
  return drawn;
}

/** Makes each of k picks from a random (n / k)·log(1 / ε) of the elements, lazily. */
export function stochasticGreedy(epsilon: number): Greedy {
  return function* (context, cursor, options = {}): Search<IndexSet> {
    const { family, random, effort } = context;
    const open = [...family.candidates];
    const k = Math.max(1, family.randomMaximal(random).length);
    const wanted = Math.ceil(open.length / k * Math.log(1 / epsilon));
    const onAdd = yield* startEmpty(context, cursor, options);
    while (open.length && effort.queriesLeft >= 1) {
      const tracker = family.tracker(cursor.set);
      const members = new Set(cursor.set);
      const drawn = drawToFront(open, wanted, (element) => !members.has(element) && tracker.canAdd(element), random);
      yield* growGreedily(context, cursor, { ...options, pool: open.slice(0, drawn), goal: ONE_PICK, onAdd });
      // Gains only fall, so a sample with none to offer is done with.
      if (cursor.set.length === members.size) open.splice(0, drawn);
    }
  };
}
