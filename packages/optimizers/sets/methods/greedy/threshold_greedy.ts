import type { IndexSet, Search } from "@submax/core";
import { type Greedy, growGreedily, startEmpty, worthOf } from "./grow_greedily.ts";

/** A screen is cheapest in bulk, but each pick makes the rest of its batch stale. */
const SCREENED_AT_ONCE = 32;

/** Takes whatever reaches a threshold, which falls by a factor of 1 − ε after each pass. */
export function thresholdGreedy(epsilon: number): Greedy {
  return function* (context, cursor, options = {}): Search<IndexSet> {
    const { family, effort } = context;
    const tracker = family.tracker();
    const worth = worthOf(context, cursor, options);
    const onAdd = yield* startEmpty(context, cursor, options);
    const members = new Set<number>();
    const fits = (element: number): boolean => !members.has(element) && tracker.canAdd(element);
    const batchSize = cursor.screen ? SCREENED_AT_ONCE : context.width;

    function* pass(due: IndexSet, threshold: number): Search<IndexSet> {
      const reaches = (element: number): boolean => worth(element) >= threshold && fits(element);
      for (const [at, element] of due.entries()) {
        if (effort.queriesLeft < 1) return;
        if (reaches(element) && !cursor.isScreened(element)) {
          yield* cursor.refresh(due.slice(at, at + Math.min(batchSize, effort.queriesLeft)).filter(reaches));
        }
        if (reaches(element) && !cursor.isExact(element)) {
          if (effort.queriesLeft < 1) return;
          yield* cursor.measure([element]);
        }
        if (!reaches(element)) continue;
        members.add(element);
        tracker.add(element);
        cursor.add(element);
        onAdd();
      }
    }

    let open = family.candidates.filter(fits);
    let threshold = Infinity;
    let lowest = 0;
    while (open.length && effort.queriesLeft >= 1 && threshold > lowest) {
      yield* pass(open.filter((element) => worth(element) >= threshold), threshold);
      // Passes in which no gain could reach the threshold are skipped.
      const highest = open.reduce((most, element) => members.has(element) ? most : Math.max(most, worth(element)), 0);
      if (threshold === Infinity) lowest = epsilon * highest / open.length;
      threshold = Math.min(highest, (1 - epsilon) * threshold);
      open = open.filter(fits);
    }
    if (open.length) yield* growGreedily(context, cursor, { ...options, pool: open, onAdd });
  };
}
