import type { IndexSet, Search } from "@submax/core";
import { PAUSE } from "../../../engine/method.ts";
import type { SetContext } from "../../context.ts";
import type { Cursor } from "../../gains/cursor.ts";
import { type GreedyOptions, worthOf } from "./grow_greedily.ts";

/** A screen pays from a few elements on, and fills the kernel at the most. */
const SCREENED = { least: 4, most: 256 };
/** The steps to pass over an element. */
const WORK_PER_LOOK = 5;

/**
 * Grows the cursor's set where the queries are too few to find each best gain. A pick goes round the pool in random
 * order until its `allowance` is spent, and passes over elements whose old gain is below the best that it has seen. So
 * it is no worse than a random pick, while the largest old gains may all point to one crowded place.
 */
export function* pickFromSamples(
  context: SetContext,
  cursor: Cursor,
  options: GreedyOptions & Required<Pick<GreedyOptions, "pool" | "allowance" | "reserve">>,
): Search<IndexSet> {
  const { family, random, effort, source } = context;
  const worth = worthOf(context, cursor, options);
  const tracker = family.tracker(cursor.set);
  const members = new Set(cursor.set);
  const ring = random.shuffle(options.pool.filter((element) => !members.has(element)));
  let at = 0;
  let unseen = 0;

  /** The next elements that fit and may be worth more than `floor`. Those that do not fit leave the ring. */
  function deal(count: number, floor: number): number[] {
    const batch: number[] = [];
    const before = unseen;
    for (; unseen > 0 && batch.length < count; unseen--) {
      const element = ring[at];
      at = (at + 1) % ring.length;
      if (element < 0 || !(worth(element) > floor) || cursor.bounds[element] < -source.tolerance) continue;
      effort.countWork(family.workPerMember * cursor.set.length);
      if (!members.has(element) && tracker.canAdd(element)) batch.push(element);
      else ring[(at || ring.length) - 1] = -1;
    }
    effort.countWork(WORK_PER_LOOK * (before - unseen));
    return batch;
  }

  while (effort.queriesLeft > options.reserve) {
    const stopAt = Math.max(options.reserve, effort.queriesLeft - Math.max(1, options.allowance()));
    let choice = -1;
    unseen = ring.length;
    while (unseen && effort.queriesLeft > stopAt) {
      const room = Math.min(SCREENED.most, effort.queriesLeft - stopAt - 1);
      const floor = choice < 0 ? -Infinity : worth(choice);
      const batch = deal(cursor.screen && room >= SCREENED.least ? room : 1, floor);
      if (!batch.length) break;
      if (batch.length > 1) yield* cursor.refresh(batch);
      const leader = batch.reduce((best, element) => worth(element) > worth(best) ? element : best);
      if (!cursor.isExact(leader)) yield* cursor.measure([leader]);
      if (worth(leader) > floor && cursor.bounds[leader] >= -source.tolerance) choice = leader;
    }
    if (choice >= 0) {
      members.add(choice);
      tracker.add(choice);
      cursor.add(choice);
      options.onAdd?.();
    } else if (!unseen) return;
    if (effort.charge(0)) yield PAUSE;
  }
}
