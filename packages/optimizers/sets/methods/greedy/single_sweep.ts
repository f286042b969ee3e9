import type { IndexSet, Random, Search } from "@submax/core";
import { takeInOrder } from "@submax/core/internal";
import type { Method } from "../../../engine/method.ts";
import type { Family } from "../../family/family.ts";
import type { SetWorkspace } from "../../workspace.ts";

/** The first part of a sweep has this many elements for each member of an answer. Each later one doubles the whole. */
const FIRST_PART = 2;

/** The candidates in random order, in parts that are whole rounds of this width. */
export function inDoublingParts({ candidates }: Family, size: number, width: number, random: Random): IndexSet[] {
  const order = random.shuffle([...candidates]);
  const parts: IndexSet[] = [];
  for (let from = 0; from < order.length; from += parts.at(-1)!.length) {
    parts.push(order.slice(from, from + Math.max(from, width * Math.ceil(FIRST_PART * size / width))));
  }
  return parts;
}

/**
 * Greedy's first sweep over a black box, with a full set of the best elements after each part of it. A run that is
 * stopped on the way then has more to show than what it began with.
 */
export const singleSweep: Method<SetWorkspace> = {
  name: "lazy greedy",
  applies: ({ opaque, family, typicalSize, effort }) =>
    opaque && family.closed && typicalSize > 1 && family.candidates.length > 4 * FIRST_PART * typicalSize &&
    effort.queriesLeft >= 2 * family.candidates.length,
  *search({ family, source, incumbent, random, typicalSize, width }: SetWorkspace): Search<IndexSet> {
    const worth = (i: number): number => source.singles[i] / (family.costs ? family.costs[i] + Number.MIN_VALUE : 1);
    const cursor = source.cursor();
    yield* cursor.moveTo([]);
    let seen: number[] = [];
    for (const part of inDoublingParts(family, typicalSize, width, random)) {
      yield* cursor.measure(part);
      seen = [...seen, ...part].sort((a, b) => worth(b) - worth(a));
      const set = takeInOrder(family.tracker(), seen);
      const [value] = yield* source.valuesOf([set]);
      incumbent.offer(set, value, undefined, source.tolerance);
    }
  },
};
