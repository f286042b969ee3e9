import type { Method } from "../../engine/method.ts";
import { incumbentSolution } from "../context.ts";
import type { SetWorkspace } from "../workspace.ts";
import { RefillSearch } from "./refill_search.ts";
import { flipsBlackBox } from "./swaps/flip_annealing.ts";
import { canWalk } from "./swaps/walk.ts";
import { canSearch } from "./when_to_search.ts";

/** A cover's relaxation finds more than a descent does, so it gets most of the effort. */
const PRIORITY = { usual: 0.6, cover: 0.2 };

/** Takes the first answer to a local optimum. */
export const descent: Method<SetWorkspace> = {
  name: "local search",
  priority: ({ coverage }) => coverage ? PRIORITY.cover : PRIORITY.usual,
  // A descent ends with few lanes busy, which wastes a wide run's rounds. Its kicks descend anyway.
  applies: (workspace) =>
    !flipsBlackBox(workspace) && canSearch(workspace) && !canWalk(workspace) && workspace.width === 1,
  search: (workspace) => new RefillSearch(workspace, incumbentSolution(workspace)).descend(),
};
