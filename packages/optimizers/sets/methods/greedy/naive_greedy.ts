import type { IndexSet, Search } from "@submax/core";
import type { SetContext } from "../../context.ts";
import type { Cursor } from "../../gains/cursor.ts";
import { type GreedyOptions, startEmpty, worthOf } from "./grow_greedily.ts";

/** Asks for every gain before every pick. */
export function* naiveGreedy(context: SetContext, cursor: Cursor, options: GreedyOptions = {}): Search<IndexSet> {
  const { family, source, effort } = context;
  const tracker = family.tracker();
  const worth = worthOf(context, cursor, options);
  const onAdd = yield* startEmpty(context, cursor, options);
  let open = family.candidates;
  while (open.length && effort.queriesLeft >= 1) {
    open = open.slice(0, effort.queriesLeft);
    yield* cursor.measure(open);
    const choice = open.reduce((best, element) => worth(element) > worth(best) ? element : best);
    if (cursor.bounds[choice] < -source.tolerance) return;
    tracker.add(choice);
    cursor.add(choice);
    onAdd();
    open = open.filter((element) => element !== choice && tracker.canAdd(element));
  }
}
