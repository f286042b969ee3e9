import type { IndexSet, Search } from "@submax/core";
import { sum, takeInOrder } from "@submax/core/internal";
import type { Method } from "../../../engine/method.ts";
import { offerCursor, type SetContext } from "../../context.ts";
import type { Family } from "../../family/family.ts";
import type { Cursor } from "../../gains/cursor.ts";
import type { SetWorkspace } from "../../workspace.ts";
import { filledAtRandom, offerSet } from "../random_filling.ts";
import { greedyMethod } from "./greedy_method.ts";
import { type GreedyOptions, growGreedily, startEmpty } from "./grow_greedily.ts";
import { pickFromSamples } from "./sampled_picks.ts";

/** After a sweep most picks are cheap, so a hard one may take this multiple of its even share of the queries. */
const SHARES_FOR_A_HARD_PICK = 3;
/** Standard deviations by which a guessed gain errs upward. With few queries, the likely ones must come first. */
const CAUTION = 1;
/** Where gains are screened, each pick changes most of them, so a sweep pays only with queries for this many. */
const SWEEPS_IF_DENSE = 4;
/** An offer reads the whole set, so past this size not every pick makes one, or the time would be quadratic. */
const OFFERS_TO_DOUBLE = 1000;

/** The picks to come, at the mean cost of those so far. A random full set of `size` counts as one more of them. */
function picksLeft({ costs }: Family, set: IndexSet, size: number): number {
  if (!costs) return size - set.length;
  const spent = sum(set.map((i) => costs[i]));
  return Math.max(size - set.length, Math.floor((1 - spent) * (set.length + 1) / (spent + 1 / size)));
}

/** So many even shares of the queries that are left, but one is kept for each pick to come. */
function shareOf({ family, effort }: SetContext, cursor: Cursor, size: number, shares: number): number {
  const picks = Math.max(1, picksLeft(family, cursor.set, size));
  return Math.floor(Math.min(effort.queriesLeft - picks, shares * effort.queriesLeft / picks));
}

/** Whether taking each element that fits gives a feasible set. */
function fillsUp(family: Family): boolean {
  return family.closed || family.parts.some((part) => part.exact);
}

/** The cursor's set, filled by what is known of the gains. */
function filledByGains({ family }: SetContext, cursor: Cursor, pool: IndexSet): number[] {
  const members = new Set(cursor.set);
  const worth = (i: number): number => cursor.bounds[i] === Infinity ? 0 : cursor.bounds[i];
  const rest = pool.filter((i) => !members.has(i) && worth(i) >= 0).sort((a, b) => worth(b) - worth(a));
  return [...cursor.set, ...takeInOrder(family.tracker(cursor.set), rest)];
}

/** Fast gains on a budget: lazy greedy while it can settle its picks, then the best of samples, and the rest at random. */
function* growOnBudget(context: SetContext, cursor: Cursor, size: number, options: GreedyOptions): Search<IndexSet> {
  const { family, effort } = context;
  const { pool = family.candidates } = options;
  const unknown = pool.filter((element) => cursor.bounds[element] === Infinity);
  const swept = effort.queriesLeft >= (cursor.screen ? SWEEPS_IF_DENSE : 1) * unknown.length + size;
  const reserve = fillsUp(family) ? 1 : 0;
  const paced = (shares: number) => (): number => shareOf(context, cursor, size, shares);
  if (swept) {
    yield* cursor.refresh(unknown);
    const allowance = paced(SHARES_FOR_A_HARD_PICK);
    yield* growGreedily(context, cursor, { ...options, allowance, reserve, sureOnly: true });
    if (family.matroid && cursor.set.length === size) return;
    // Where gains overlap little, the largest old ones are the better guess.
    const guess = filledByGains(context, cursor, pool);
    if (reserve && guess.length > cursor.set.length && effort.queriesLeft > reserve) yield* offerSet(context, guess);
  }
  yield* pickFromSamples(context, cursor, { ...options, pool, allowance: paced(1), reserve });
  if (!reserve || effort.queriesLeft !== reserve) return;
  const filled = filledAtRandom(context, cursor.set, pool);
  if (filled.length > cursor.set.length) yield* offerSet(context, filled);
}

/** Lazy greedy from the empty set that spreads a scarce budget over its picks, and still ends on a full set. */
export function* pacedGreedy(context: SetContext, cursor: Cursor, options: GreedyOptions = {}): Search<IndexSet> {
  const { family, random, effort } = context;
  const size = family.matroid || effort.queriesLeft < Infinity ? family.randomMaximal(random).length : Infinity;
  const goal = family.matroid && { target: -Infinity, slots: size };
  const offerAdded = yield* startEmpty(context, cursor, options);
  let offered = 0;
  function onAdd(): void {
    if (cursor.set.length - offered < cursor.set.length / OFFERS_TO_DOUBLE) return;
    offered = cursor.set.length;
    offerAdded();
  }
  if (effort.queriesLeft === Infinity) yield* growGreedily(context, cursor, { ...options, goal, onAdd });
  else {yield* (context.source.opaque ? growByGuesses : growOnBudget)(context, cursor, size, {
      ...options,
      goal,
      onAdd,
    });}
  if (offered < cursor.set.length) offerCursor(context, cursor);
}

/** A black box on a budget: each pick gets its share, and falls to the best element that it has seen. */
function* growByGuesses(context: SetContext, cursor: Cursor, size: number, options: GreedyOptions): Search<IndexSet> {
  const { family, random, effort } = context;
  const pool = options.pool ?? family.candidates;
  const unknown = pool.filter((element) => cursor.bounds[element] === Infinity);
  const swept = effort.queriesLeft >= unknown.length + size;
  const reserve = fillsUp(family) ? 1 : 0;
  if (swept) yield* cursor.refresh(unknown);
  // Too few queries to see every element: each pick then looks at a new random share of them.
  const affordable = swept ? pool : random.shuffle([...pool]).slice(0, Math.max(0, effort.queriesLeft - reserve));
  let shares = swept ? SHARES_FOR_A_HARD_PICK : 1;
  let leftAtEndOfPick = -Infinity;
  const allowance = (): number => {
    if (swept && effort.queriesLeft <= leftAtEndOfPick) {
      // Old gains have proved too loose to settle a pick within the budget.
      cursor.guessGains(CAUTION);
      shares = 1;
    }
    const queries = shareOf(context, cursor, size, shares);
    leftAtEndOfPick = effort.queriesLeft - queries;
    return queries;
  };
  yield* growGreedily(context, cursor, { ...options, pool: affordable, allowance, reserve });
  const cutShort = !swept || effort.queriesLeft <= reserve;
  if (!reserve || !cutShort || effort.queriesLeft < 1) return;
  const filled = filledByGains(context, cursor, pool);
  if (filled.length > cursor.set.length) yield* cursor.moveTo(filled);
  offerCursor(context, cursor);
}

/** The first answer to an exact set problem. */
export const lazyGreedy: Method<SetWorkspace> = {
  ...greedyMethod("lazy greedy", pacedGreedy),
  applies: ({ scale }) => !scale().nearby && !scale().sketch,
};
