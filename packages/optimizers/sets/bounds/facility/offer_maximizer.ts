import type { IndexSet, Neighbours, Search } from "@submax/core";
import type { SetWorkspace } from "../../workspace.ts";
import { listedValue } from "./lists.ts";

/** Values a set and offers it. A new best set is the start that local search should take next. */
export function* offerSet(workspace: SetWorkspace, set: IndexSet): Search<IndexSet> {
  const { incumbent, source, family, effort, proposals } = workspace;
  if (effort.queriesLeft <= set.length || !family.contains(set)) return;
  const [value] = yield* source.valuesOf([set]);
  if (value > incumbent.value) proposals.unshift(set);
  incumbent.offer(set, value);
}

/** Offers a relaxation's maximizer if it beats the incumbent on the lists, which overstate both about alike. */
export function* offerMaximizer(workspace: SetWorkspace, set: IndexSet, lists: Neighbours): Search<IndexSet> {
  const { incumbent, family: { dimension } } = workspace;
  const listed = listedValue(lists, set, dimension);
  if (listed > incumbent.value && listed > listedValue(lists, incumbent.answer(), dimension)) {
    yield* offerSet(workspace, set);
  }
}
