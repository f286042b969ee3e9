import type { IndexSet, Search } from "@submax/core";
import type { Method, Sequels } from "../../engine/method.ts";
import type { Solution } from "../context.ts";
import { type FeasibleSets, feasibleSets } from "../family/feasible_sets.ts";
import type { SetWorkspace } from "../workspace.ts";

/** With more elements than this, finding that the sets are too many takes longer than somebody cares to wait. */
const MOST_WHILE_HURRIED = 32;
/** The most sets for a black box with no budget, as in its default effort, and with one, as memory allows. */
const MOST_QUERIED = { byDefault: 2000, onABudget: 500_000 };
/** The most sets for a function with cheap gains: a few hundredths of a second. */
const MOST_COMPUTED = { sets: 20_000, work: 5e7 };
/** Sets asked for at once, so that progress is heard of. */
const BATCH = 256;

function affordableSets({ effort, opaque, sweepWork, typicalSize, family, history }: SetWorkspace): number {
  const { queriesLeft, used } = effort;
  if (opaque) {
    return queriesLeft === Infinity
      ? MOST_QUERIED.byDefault
      : Math.min(MOST_QUERIED.onABudget, queriesLeft + used.queries + history.pastCount);
  }
  const workPerSet = (typicalSize + 1) * sweepWork / Math.max(1, family.candidates.length) + family.dimension;
  return Math.min(queriesLeft, MOST_COMPUTED.sets, MOST_COMPUTED.work / workPerSet);
}

/** Values every feasible set, which proves the optimum whatever the function's shape. */
function enumerationOf({ sets, restsOn }: FeasibleSets): Method<SetWorkspace> {
  return {
    name: "enumeration",
    applies({ source, effort }: SetWorkspace): boolean {
      return sets.filter((set) => source.known(set) === undefined).length <= effort.queriesLeft;
    },
    *search({ source, incumbent, ledger, width }: SetWorkspace): Search<IndexSet> {
      const size = width * Math.ceil(BATCH / width);
      let best: Solution = { set: [], value: -Infinity };
      for (let from = 0; from < sets.length; from += size) {
        const batch = sets.slice(from, from + size);
        for (const [k, value] of (yield* source.valuesOf(batch)).entries()) {
          incumbent.offer(batch[k], value, undefined, source.tolerance);
          if (value > best.value) best = { set: batch[k], value };
        }
      }
      // The incumbent passes over gains that may be rounding, but a proof may not.
      incumbent.offer(best.set, best.value);
      ledger.record(Math.max(best.value, incumbent.value), restsOn);
    },
  };
}

/** Lists the feasible sets, where there are few, for enumeration to go on from. */
export const listing: Method<SetWorkspace> = {
  name: "listing",
  unlisted: true,
  applies(workspace: SetWorkspace): boolean {
    const { family, typicalSize, effort } = workspace;
    if (effort.hurried && family.candidates.length > MOST_WHILE_HURRIED) return false;
    const fewest = family.closed ? Math.max(2 ** typicalSize, family.candidates.length + 1) : 1;
    return fewest <= affordableSets(workspace);
  },
  *search(workspace: SetWorkspace): Search<never, Sequels<SetWorkspace>> {
    const listed = yield* feasibleSets(workspace.family, affordableSets(workspace), workspace.effort);
    return listed && [enumerationOf(listed)];
  },
};
