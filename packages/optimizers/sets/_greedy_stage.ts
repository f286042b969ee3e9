import type { IndexSet, Search } from "@submax/core";
import type { Cursor } from "./_cursor.ts";
import { type GreedyOptions, lazyGreedy, pacedGreedy } from "./_lazy_greedy.ts";
import type { Session } from "./_session.ts";

export type Greedy = typeof pacedGreedy;

/** Notes cuts along a growing set, more sparsely as it grows. */
export function cutsAlong(session: Session, cursor: Cursor): () => void {
  let next = 1;
  return () => {
    if (cursor.set.length < next) return;
    next = Math.ceil(1.4 * cursor.set.length + 0.1);
    session.cut(cursor);
  };
}

/** Runs a greedy method by gain per cost and, under costs, by gain too: either alone can be arbitrarily bad. */
export function* greedyStage(
  session: Session,
  greedy: Greedy = pacedGreedy,
  options: GreedyOptions = {},
): Search<IndexSet> {
  const { context } = session, cursor = context.source.cursor();
  for (const thrift of context.family.costs ? [1, 0] : [0]) {
    if (!thrift && context.family.costs && context.left() < 2) break;
    yield* greedy(context, cursor, { ...options, thrift, onAdd: cutsAlong(session, cursor) });
    session.cut(cursor);
    yield* cursor.moveTo([]);
    session.cut(cursor);
  }
}

/** The set in greedy order with its gains, or nothing if the budget does not allow that. */
export function* ranking(session: Session, set: IndexSet): Search<IndexSet, Cursor | undefined> {
  const cursor = session.context.source.cursor();
  yield* cursor.moveTo([]);
  cursor.screen = undefined;
  yield* lazyGreedy(session.context, cursor, { pool: set });
  return cursor.set.length === set.length ? cursor : undefined;
}
