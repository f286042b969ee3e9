import type { Method } from "../../engine/method.ts";
import { incumbentSolution } from "../context.ts";
import type { SetWorkspace } from "../workspace.ts";
import { RefillSearch } from "./refill_search.ts";
import { canWalk } from "./swaps/walk.ts";
import { longSearchPays } from "./when_to_search.ts";

/** Iterated local search from the best answer, for whatever effort the other methods leave. */
export const kicks: Method<SetWorkspace> = {
  name: "local search",
  anytime: true,
  applies: (workspace) => longSearchPays(workspace) && !canWalk(workspace),
  search: (workspace) => new RefillSearch(workspace, incumbentSolution(workspace)).explore(),
};
