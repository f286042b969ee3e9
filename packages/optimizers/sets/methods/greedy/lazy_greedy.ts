import type { IndexSet, Search } from "@submax/core";
import { sum, takeInOrder } from "@submax/core/internal";
import type { Method } from "../../../engine/method.ts";
import { offerCursor, type SetContext } from "../../context.ts";
import type { Family } from "../../family/family.ts";
import type { Cursor } from "../../gains/cursor.ts";
import type { SetWorkspace } from "../../workspace.ts";
import { greedyMethod } from "./greedy_method.ts";
import { type GreedyOptions, growGreedily, startEmpty } from "./grow_greedily.ts";

/** After a sweep most picks are cheap, so a hard one may take this multiple of its even share of the queries. */
const SHARES_FOR_A_HARD_PICK = 3;
/** Standard deviations by which a guessed gain errs upward. With few queries, the likely ones must come first. */
const CAUTION = 1;

/** The picks to come, at the mean cost of those so far. A random full set of `size` counts as one more of them. */
function picksLeft({ costs }: Family, set: IndexSet, size: number): number {
  if (!costs) return size - set.length;
  const spent = sum(set.map((i) => costs[i]));
  return Math.max(size - set.length, Math.floor((1 - spent) * (set.length + 1) / (spent + 1 / size)));
}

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
  let shares = swept ? SHARES_FOR_A_HARD_PICK : 1;
  let leftAtEndOfPick = -Infinity;
  const allowance = (): number => {
    if (swept && context.source.opaque && effort.queriesLeft <= leftAtEndOfPick) {
      // Old gains have proved too loose to settle a pick within the budget.
      cursor.guessGains(CAUTION);
      shares = 1;
    }
    const picks = Math.max(1, picksLeft(family, cursor.set, size));
    const queries = Math.floor(Math.min(effort.queriesLeft - picks, shares * effort.queriesLeft / picks));
    leftAtEndOfPick = effort.queriesLeft - queries;
    return queries;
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
