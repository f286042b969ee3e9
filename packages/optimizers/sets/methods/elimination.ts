import type { IndexSet, Search } from "@submax/core";
import { range, sum, takeInOrder } from "@submax/core/internal";
import { type Method, PAUSE } from "../../engine/method.ts";
import type { SetWorkspace } from "../workspace.ts";
import { canSearch } from "./when_to_search.ts";

/** With about two groups for each member of an answer, some group is likely to hold nothing that it needs. */
const GROUPS = { perMember: 2, least: 8, most: 40 };
/** Each run deals other groups, and a few are enough to find what this method can. */
const RUNS = 4;
/** A group that costs nothing is the last to go, unless it also adds nothing. */
const LEAST_COST = 1e-12;

function* eliminate(workspace: SetWorkspace): Search<IndexSet> {
  const { family, source, random, incumbent, effort, typicalSize } = workspace;
  const { costs } = family;
  const count = Math.min(GROUPS.most, Math.max(GROUPS.least, GROUPS.perMember * typicalSize + 2));
  let kept = [...family.candidates];
  while (kept.length && !family.contains(kept) && effort.queriesLeft > count + 2) {
    random.shuffle(kept);
    const groups = range(Math.min(count, kept.length)).map((g) => kept.filter((_, k) => k % count === g));
    const rests = groups.map((_, g) => kept.filter((_, k) => k % count !== g));
    const [whole, ...values] = yield* source.valuesOf([kept, ...rests]);
    const losses = groups.map((group, g) => {
      const cost = costs ? Math.max(LEAST_COST, sum(group.map((i) => costs[i]))) : group.length;
      return (whole - values[g]) / cost;
    });
    for (const [g, rest] of rests.entries()) incumbent.offer(rest, values[g], undefined, source.tolerance);
    const order = range(groups.length).sort((a, b) => losses[b] - losses[a]);
    if (kept.length <= count) {
      const fitting = takeInOrder(family.tracker(), order.flatMap((g) => groups[g]));
      incumbent.offer(fitting, (yield* source.valuesOf([fitting]))[0], undefined, source.tolerance);
    }
    kept = rests[order[order.length - 1]];
    yield PAUSE;
  }
}

/**
 * Starts from all elements and drops the group that is missed least, until the rest fits. Elements that are worth
 * something only together are seen at their worth from above, where greedy sees nothing from below.
 */
export const elimination: Method<SetWorkspace> = {
  name: "backward elimination",
  anytime: true,
  // It gives annealing a start, and annealing does the rest.
  priority: 0.4,
  applies: (workspace) => !workspace.ledger.allows(["submodular"]) && workspace.family.closed && canSearch(workspace),
  *search(workspace: SetWorkspace): Search<IndexSet> {
    for (let run = 0; run < RUNS; run++) yield* eliminate(workspace);
  },
};
