// How many elements a feasible set can have.
import { type IndexSet, InputError, type LinearRow, type Random, type Search, type Tracker } from "@submax/core";
import { forgivenRow, isPacking, rowSystem, takeInOrder, trackerOf } from "@submax/core/internal";
import type { Family } from "../family/family.ts";
import { heaviestSet } from "../family/heaviest_set.ts";
import type { SpreadWorkspace } from "./workspace.ts";

/** Where filling up a set may leave it short, an integer program of at most this size looks for a larger one. */
const PROGRAM = { elements: 20_000, nodes: 2000 };
/** A sum of costs in another order may be larger by this share. */
const ROUNDING = 1e-12;

/** A matroid that holds every feasible set, provided that the family's `restsOn` holds. */
export interface Envelope {
  readonly rank: number;
  tracker(): Tracker;
}

/** The most candidates that a row of costs has room for. */
function roomIn(row: LinearRow, { candidates, dimension }: Family): number {
  const { indices, weights, limit } = forgivenRow(row);
  const costs = new Float64Array(dimension);
  for (let k = 0; k < indices.length; k++) costs[indices[k]] = weights[k];
  let spent = 0;
  const over = Float64Array.from(candidates, (element) => costs[element]).sort().findIndex((cost) => {
    spent += cost;
    return spent > limit * (1 + ROUNDING);
  });
  return over < 0 ? candidates.length : over;
}

/** The part that is a matroid of the least rank, cut to the size that the rows have room for. */
export function envelopeOf(family: Family): Envelope {
  const { parts, rows, candidates, matroid } = family;
  const [tightest] = parts.filter((part) => "isIndependent" in part)
    .map((part) => ({ part, rank: takeInOrder(trackerOf(part), candidates).length }))
    .sort((a, b) => a.rank - b.rank);
  const budgets = matroid ? [] : rows.filter((row) => 2 * row.indices.length > candidates.length && isPacking([row]));
  const rank = Math.min(tightest?.rank ?? candidates.length, ...budgets.map((row) => roomIn(row, family)));
  function tracker(): Tracker {
    const inner = tightest && trackerOf(tightest.part);
    let size = 0;
    return {
      canAdd: (element) => size < rank && (!inner || inner.canAdd(element)),
      add(element): void {
        size++;
        inner?.add(element);
      },
      remove(element): void {
        size--;
        inner?.remove(element);
      },
    };
  }
  return { rank, tracker };
}

/** The candidates in random order, or from the cheapest up. */
export function cheapestFirst({ candidates, costs }: Family, random: Random): number[] {
  const order = random.shuffle(candidates.slice());
  return costs ? order.sort((a, b) => costs[a] - costs[b]) : order;
}

/** Whether only rows with unequal costs keep a further element out of the set. */
function isHeldBackByCosts(family: Family, set: IndexSet): boolean {
  const { rows, parts, candidates, dimension } = family;
  const counts = rows.filter(({ weights }) => new Set(Array.from(weights).filter(Boolean)).size <= 1);
  if (counts.length === rows.length) return false;
  const trackers = [rowSystem(counts, dimension), ...parts.filter((part) => !part.rows)].map(trackerOf);
  for (const tracker of trackers) set.forEach((element) => tracker.add(element));
  const members = new Set(set);
  return candidates.some((element) => !members.has(element) && trackers.every((tracker) => tracker.canAdd(element)));
}

/** A feasible set with as many elements as can be found. Their number must not be left to a budget. */
export function* fullestSet({ family, random, incumbent, effort, spread }: SpreadWorkspace): Search<never, IndexSet> {
  if (family.matroid) return family.randomMaximal(random);
  const cheapest = takeInOrder(family.tracker(), cheapestFirst(family, random));
  let fullest = family.contains(cheapest) ? cheapest : incumbent.answer();
  if (fullest.length < envelopeOf(family).rank && family.candidates.length <= PROGRAM.elements) {
    const ones = new Float64Array(family.dimension).fill(1);
    const { set = [] } = yield* heaviestSet(family, ones, { nodes: PROGRAM.nodes, signal: effort.signal });
    if (set.length > fullest.length) fullest = set;
  }
  if (!isHeldBackByCosts(family, fullest)) return fullest;
  const most = spread.held.length + fullest.length;
  throw new InputError(
    "max-min needs a number of rows that the budget can pay for, since fewer rows are always farther apart. " +
      `The budget buys ${most} of the cheapest; set k to ${most} or less`,
  );
}
