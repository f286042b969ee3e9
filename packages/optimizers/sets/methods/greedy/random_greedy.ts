import type { IndexSet, Search } from "@submax/core";
import type { Method } from "../../../engine/method.ts";
import type { SetContext } from "../../context.ts";
import type { Cursor } from "../../gains/cursor.ts";
import type { SetWorkspace } from "../../workspace.ts";
import { flipsBlackBox } from "../swaps/flip_annealing.ts";
import { type GreedyOptions, startEmpty, worthOf } from "./grow_greedily.ts";

/** The steps to sort one element. */
const WORK_PER_ELEMENT = 30;
/** Refreshed gains fall, so a batch reaches this far past twice the wanted rank, which saves further rounds. */
const EXTRA_REFRESHED = 8;

/**
 * Makes each of k picks at random from the k best gains, where a pick past the positive ones is no pick. For "at most k"
 * that reaches 1/e of the optimum in expectation, even if the function is not monotone.
 */
export function* pickAmongBest(context: SetContext, cursor: Cursor, options: GreedyOptions = {}): Search<IndexSet> {
  const { family, random, effort } = context;
  const k = family.randomMaximal(random).length;
  const tracker = family.tracker();
  const onAdd = yield* startEmpty(context, cursor, options);
  const worth = worthOf(context, cursor, options);
  const stale = (element: number): boolean => !cursor.isExact(element);
  let open = [...family.candidates];
  for (let pick = 0; pick < k; pick++) {
    const rank = random.integer(k);
    for (;;) {
      effort.countWork(WORK_PER_ELEMENT * open.length);
      open.sort((a, b) => worth(b) - worth(a) || a - b);
      if (!open.slice(0, rank + 1).some(stale)) break;
      if (effort.queriesLeft < 1) return;
      const near = (element: number, at: number): boolean =>
        at < 2 * rank + EXTRA_REFRESHED || worth(element) === Infinity;
      yield* cursor.measure(open.filter(near).filter(stale).slice(0, effort.queriesLeft));
    }
    const choice = open[rank];
    if (!(cursor.bounds[choice] > 0)) continue;
    tracker.add(choice);
    cursor.add(choice);
    onAdd();
    open = open.filter((element) => element !== choice && tracker.canAdd(element));
  }
}

/** Each pick ranks all elements. Past this many in all, that would delay swap searches, which find far better sets. */
const MOST_BESIDE_SWAPS = 1e6;

/** A second first answer, which has a guarantee where plain greedy has none. */
export const randomGreedy: Method<SetWorkspace> = {
  name: "random greedy",
  // The other half is for local search, which does more in practice.
  priority: 0.5,
  applies(workspace: SetWorkspace): boolean {
    const { objective, family, scale, typicalSize, effort } = workspace;
    const rankings = family.dimension * typicalSize;
    // A run that is cut short has no guarantee, and flips make better use of its queries.
    if (rankings > effort.queriesLeft && flipsBlackBox(workspace)) return false;
    return objective.monotone === false && !effort.hurried && !!family.matroid && !scale().vast &&
      !(objective.swaps && rankings > MOST_BESIDE_SWAPS);
  },
  search: (workspace) => pickAmongBest(workspace, workspace.source.cursor()),
};
