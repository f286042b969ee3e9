import type { IndexSet, Search } from "@submax/core";
import type { Method } from "../../engine/method.ts";
import { offerCursor } from "../context.ts";
import type { SetWorkspace } from "../workspace.ts";
import { completeGreedily } from "./greedy/complete_greedily.ts";
import { RefillSearch } from "./refill_search.ts";
import { descendBySwaps } from "./swaps/swap_descent.ts";
import { canWalk } from "./swaps/walk.ts";
import { canSearch } from "./when_to_search.ts";

/** Fills up a set that another method has proposed, such as a rounded relaxation, and takes it to a local optimum. */
export const completion: Method<SetWorkspace> = {
  name: "local search",
  // Several starts may come, and each should leave most of the effort to the next.
  priority: 0.3,
  repeats: "whenever it applies",
  applies: (workspace) => workspace.proposals.length > 0 && canSearch(workspace),
  *search(workspace: SetWorkspace): Search<IndexSet> {
    const cursor = workspace.source.cursor();
    yield* cursor.moveTo(workspace.proposals.shift()!);
    yield* completeGreedily(workspace, cursor, { costExponent: 1 });
    if (!workspace.family.contains(cursor.set)) return;
    offerCursor(workspace, cursor);
    const start = { set: [...cursor.set], value: cursor.value };
    yield* canWalk(workspace) ? descendBySwaps(workspace, start) : new RefillSearch(workspace, start).descend();
  },
};
