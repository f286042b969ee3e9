import type { IndexSet, Search } from "@submax/core";
import { takeInOrder } from "@submax/core/internal";
import type { Method } from "../../engine/method.ts";
import type { SetContext } from "../context.ts";
import type { SetWorkspace } from "../workspace.ts";

/** The set with each further element of the pool that fits, in random order. */
export function filledAtRandom(
  { family, random }: SetContext,
  set: IndexSet,
  pool: IndexSet = family.candidates,
): number[] {
  const members = new Set(set);
  const others = random.shuffle(pool.filter((element) => !members.has(element)));
  return [...set, ...takeInOrder(family.tracker(set), others)];
}

/** Values a set, which takes one query, and offers it. */
export function* offerSet({ source, incumbent }: SetContext, set: IndexSet): Search<IndexSet> {
  const [value] = yield* source.valuesOf([set]);
  incumbent.offer(set, value, undefined, source.tolerance);
}

/** One query for the answer filled up, and one for a set that owes nothing to it. */
const QUERIES = 2;

/** For a rule that does not pace itself: where it ran out of queries, it still ends no worse than a random set. */
export const randomFilling: Method<SetWorkspace> = {
  name: "random filling",
  unlisted: true,
  queries: () => ({ least: QUERIES, most: QUERIES }),
  applies: ({ effort }) => effort.queriesLeft >= 1 && effort.budget - effort.used.queries <= QUERIES,
  *search(workspace: SetWorkspace): Search<IndexSet> {
    const { incumbent, effort } = workspace;
    const answer = incumbent.answer();
    const filled = filledAtRandom(workspace, answer);
    // With fewer queries than elements, the run itself warns.
    if (2 * answer.length < filled.length && !workspace.opaque && effort.budget >= workspace.family.dimension) {
      workspace.warn(
        `The run was cut far short: its queries ran out after ${answer.length} picks, so the rest are random`,
      );
    }
    const sets = [...filled.length > answer.length ? [filled] : [], filledAtRandom(workspace, [])];
    for (const set of sets.slice(0, effort.queriesLeft)) yield* offerSet(workspace, set);
  },
};
