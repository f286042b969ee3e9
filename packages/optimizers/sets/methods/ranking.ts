import type { IndexSet, Search } from "@submax/core";
import type { Method } from "../../engine/method.ts";
import type { SetWorkspace } from "../workspace.ts";
import { growGreedily } from "./greedy/grow_greedily.ts";
import { canRank } from "./nearby/appraisal.ts";

/** Puts the answer in greedy order and notes each element's gain, where gains are cheap. */
export const ranking: Method<SetWorkspace> = {
  name: "ranking",
  unlisted: true,
  // The order is a courtesy, so it takes little of a tight budget.
  priority: 0.1,
  queries({ opaque, incumbent }: SetWorkspace): { least: number; most: number } {
    const size = opaque ? 0 : incumbent.answer().length;
    return { least: 0, most: size * (size + 1) / 2 };
  },
  applies(workspace: SetWorkspace): boolean {
    const { opaque, incumbent } = workspace;
    return !opaque && !incumbent.details.gains && !Number.isNaN(incumbent.value) && canRank(workspace);
  },
  *search(workspace: SetWorkspace): Search<IndexSet> {
    const { incumbent, source } = workspace;
    const set = incumbent.answer();
    const cursor = source.cursor();
    yield* cursor.moveTo([]);
    cursor.screen = undefined;
    yield* growGreedily(workspace, cursor, { pool: set });
    if (cursor.set.length === set.length) incumbent.replace(cursor.set, incumbent.value, { gains: cursor.gains });
  },
};
