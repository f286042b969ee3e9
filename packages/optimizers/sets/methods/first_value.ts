import type { IndexSet, Search } from "@submax/core";
import type { Method } from "../../engine/method.ts";
import type { SetWorkspace } from "../workspace.ts";

/** Values one feasible set, where greedy may reach none or has too few queries to get past the empty set. */
export const firstValue: Method<SetWorkspace> = {
  name: "first value",
  unlisted: true,
  applies: ({ family, effort, askable, scale }) =>
    !family.closed || askable === "feasible" || effort.queriesLeft === 1 && !scale().nearby,
  *search({ family, source, incumbent, random, proposals }: SetWorkspace): Search<IndexSet> {
    if (family.closed) incumbent.replace(family.randomMaximal(random), NaN);
    const set = incumbent.answer();
    const [value] = yield* source.valuesOf([set]);
    incumbent.offer(set, value);
    // Completing the empty set is greedy that meets the minimums first.
    if (!family.closed) proposals.push([]);
  },
};
