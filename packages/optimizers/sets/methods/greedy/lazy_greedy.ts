import type { IndexSet, Search } from "@submax/core";
import { takeInOrder } from "@submax/core/internal";
import type { Method } from "../../../engine/method.ts";
import { offerCursor, type SetContext } from "../../context.ts";
import type { Cursor } from "../../gains/cursor.ts";
import type { SetWorkspace } from "../../workspace.ts";
import { greedyMethod } from "./greedy_method.ts";
import { type GreedyOptions, growGreedily, startEmpty } from "./grow_greedily.ts";

/** After a sweep most picks are cheap, so a hard one may take this multiple of its even share of the queries. */
const SHARES_FOR_A_HARD_PICK = 3;

/** Fills the set by what is known of the gains, which takes one query. */
function* fillUnseen(context: SetContext, cursor: Cursor, pool: IndexSet): Search<IndexSet> {
  const members = new Set(cursor.set);
  const worth = (i: number): number => cursor.bounds[i] === Infinity ? 0 : cursor.bounds[i];
  const rest = pool.filter((i) => !members.has(i) && worth(i) >= 0).sort((a, b) => worth(b) - worth(a));
  const filling = takeInOrder(context.family.tracker(cursor.set), rest);
  if (filling.length) yield* cursor.moveTo([...cursor.set, ...filling]);
  offerCursor(context, cursor);
}

/** Lazy greedy from the empty set that spreads a scarce budget over its picks, and still ends on a full set. */
export function* pacedGreedy(context: SetContext, cursor: Cursor, options: GreedyOptions = {}): Search<IndexSet> {
  const { family, random, effort } = context;
  const size = family.matroid || effort.queriesLeft < Infinity ? family.randomMaximal(random).length : Infinity;
  const goal = family.matroid && { target: -Infinity, slots: size };
  const onAdd = yield* startEmpty(context, cursor, options);
  if (effort.queriesLeft === Infinity) return yield* growGreedily(context, cursor, { ...options, goal, onAdd });

  const pool = options.pool ?? family.candidates;
  const unknown = pool.filter((element) => cursor.bounds[element] === Infinity);
  const swept = effort.queriesLeft >= unknown.length + size;
  const fills = family.closed || family.parts.some((part) => part.exact);
  const reserve = fills ? 1 : 0;
  if (swept) yield* cursor.refresh(unknown);
  // Too few queries to see every element: each pick then looks at a new random share of them.
  const affordable = swept ? pool : random.shuffle([...pool]).slice(0, Math.max(0, effort.queriesLeft - reserve));
  const allowance = (): number => {
    const picks = Math.max(1, size - cursor.set.length);
    const shares = swept ? SHARES_FOR_A_HARD_PICK : 1;
    return Math.floor(Math.min(effort.queriesLeft - picks, shares * effort.queriesLeft / picks));
  };
  yield* growGreedily(context, cursor, { ...options, pool: affordable, goal, allowance, reserve, onAdd });
  const cutShort = !swept || effort.queriesLeft <= reserve;
  if (fills && cutShort && effort.queriesLeft >= 1) yield* fillUnseen(context, cursor, pool);
}

/** The first answer to an exact set problem. */
export const lazyGreedy: Method<SetWorkspace> = {
  ...greedyMethod("lazy greedy", pacedGreedy),
  applies: ({ scale }) => !scale().pool && !scale().sketch,
};
