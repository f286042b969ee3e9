import type { IndexSet, Neighbours, Search } from "@submax/core";
import { clamp, dot, sum } from "@submax/core/internal";
import { withOraclePauses } from "@submax/linear/internal";
import { type Method, PAUSE } from "../../../engine/method.ts";
import { linearBound } from "../../../shared/cuts.ts";
import { charged } from "../../methods/nearby/appraisal.ts";
import type { SetWorkspace } from "../../workspace.ts";
import { oracleWork } from "./lagrangian.ts";
import { MOST_ENTRIES } from "./lists.ts";
import { type Pace, PriceSearch, roundingAllowance } from "./price_search.ts";

/** The first prices are near the best ones, so the first step is short. */
const PACE: Pace = { first: 0.3, shrink: 0.6, patience: 6, least: 0.005 };
/** The work of tuning the prices: between two sweeps a share of one, since its steps are the slower. */
const TUNING = { share: 0.3, least: 3e8, most: 1e10 };
/** Without a time limit, a gap is worth sweeps of up to a minute or so. */
const MOST_SWEEP = 1e11;
/** The kernel gets through this many times the work that a time limit is reckoned to have room for. */
const KERNEL_SPEED = 2;
/** It ends after so many sweeps, or so many in a row that each close less than this share of the gap. */
const SWEEPS = { most: 12, idle: 2, headway: 0.05 };
/** The random elements whose lists tell how many elements can be listed. */
const PILOT = 256;
/** An element keeps this share of its claim to be listed, so that the prices do not swing back. */
const MEMORY = 0.95;
/** An element stays listed if it was in about this share of the latest maximizers. */
const LEAST_PROMISE = 0.001;
/** A price starts this share of the way from its target's best worth to its second best. */
const FIRST_FALL = 0.25;

/** The lists of as many of the first elements as there is room for, and whether those are all. */
function* listsOfFirst(
  { assignment, effort }: SetWorkspace,
  order: IndexSet,
  floors: Float64Array,
  mostEntries: number,
): Search<never, { lists: Neighbours; whole: boolean } | undefined> {
  const list = (among: IndexSet, entries: number): Search<never, Neighbours | undefined> =>
    charged(effort, assignment!.sweeps!.neighbours(floors, among.toSorted((a, b) => a - b), entries));
  // Those in front may have the longest lists, so the pilot is repeated on what it has let in.
  let count = order.length;
  for (let trial = 0; trial < 2; trial++) {
    const stride = Math.ceil(count / PILOT);
    const pilot = yield* list(order.slice(0, count).filter((_, k) => k % stride === 0), Infinity);
    count = Math.min(order.length, Math.ceil(count * mostEntries / (stride * pilot!.elements.length + 1)));
  }
  const lists = yield* list(order.slice(0, count), 2 * mostEntries + floors.length);
  return lists && { lists, whole: count === order.length };
}

/** Records the bound of these prices' total and the slopes that go with them, and returns it. */
function record(
  workspace: SetWorkspace,
  total: number,
  slopes: Float64Array,
  lists: Neighbours,
): Search<never, number> {
  const { cuts, ledger, family } = workspace;
  const constant = total + (ledger.whole ? roundingAllowance(lists, family.dimension, ledger.bound) : 0);
  const vertex = new Float64Array(family.dimension);
  return withOraclePauses(() => cuts.maximize({ constant, slopes, restsOn: [] }, cuts.polytopes[0], vertex));
}

/** The best prices for the listed elements. Where the lists are `whole`, each round's prices prove a bound. */
function* tuned(
  workspace: SetWorkspace,
  { lists, whole }: { lists: Neighbours; whole: boolean },
  prices: Float64Array,
  aim: number,
): Search<never, PriceSearch> {
  const { family, cuts, effort, sweepWork } = workspace;
  const search = new PriceSearch(lists, prices, family.dimension, PACE);
  const vertex = new Float64Array(family.dimension);
  let workLeft = whole ? TUNING.most : clamp(TUNING.share * sweepWork, TUNING.least, TUNING.most);
  while (workLeft > 0 && !search.settled && !workspace.solved()) {
    const total = search.relax();
    const bound = total + linearBound(cuts.polytopes[0], search.slopes, vertex);
    if (whole && bound < search.least) yield* record(workspace, total, search.slopes, lists);
    search.step(bound, vertex, aim);
    const work = search.work + oracleWork(workspace);
    workLeft -= work;
    effort.countWork(work);
    yield PAUSE;
  }
  return search;
}

/**
 * The elements to list next: those that the last prices were tuned against, and then the rest by their claims. Those
 * above the `usual` slope are drawn by their excess, since the greatest may all be near copies of one.
 */
function nextOrder(
  { family, random }: SetWorkspace,
  claims: Float64Array,
  promise: Float64Array,
  usual: number,
): number[] {
  const keys = claims.map((claim, i) => {
    if (promise[i] > LEAST_PROMISE) return Number.MAX_VALUE;
    return claim > usual ? usual + (claim - usual) / (1 - random.uniform()) : claim;
  });
  return family.candidates.toSorted((a, b) => keys[b] - keys[a]);
}

/**
 * The Lagrangian bound where there are too many pairs to list. Prices are tuned on the lists of some elements, which
 * proves nothing. A sweep over all pairs then gives a true bound at those prices, and shows which elements to list
 * next. So no bound rests on a neighbour search. Where the lists of all elements fit, one sweep is enough.
 */
export function sweepBound(mostEntries: number = MOST_ENTRIES): Method<SetWorkspace> {
  return {
    name: "facility bound by sweeps",
    // A turn is then about one sweep, and the search for a better answer gets its turns between.
    anytime: true,
    work: ({ sweepWork }) => SWEEPS.most * sweepWork,
    applies: ({ assignment, scale, family, incumbent, gap, effort, sweepWork }) =>
      !!assignment?.sweeps && scale().vast && !family.wantsSolver && !Number.isNaN(incumbent.value) &&
      (effort.workInTime
        ? sweepWork <= KERNEL_SPEED * effort.workInTime
        : gap !== undefined && sweepWork <= MOST_SWEEP),
    *search(workspace: SetWorkspace): Search<IndexSet> {
      const { family, incumbent, effort, random } = workspace;
      const sweeps = workspace.assignment!.sweeps!;
      const answer = incumbent.answer();
      const { best, second } = yield* charged(effort, sweeps.served(answer));
      const aim = sum(best);
      let prices: Float64Array = best.map((worth, j) => worth - FIRST_FALL * (worth - second[j]));
      let order = [...new Set([...answer, ...random.shuffle([...family.candidates])])];
      const claims = new Float64Array(family.dimension);
      let leastGap = Infinity;
      for (let sweep = 0, idle = 0; sweep < SWEEPS.most && idle < SWEEPS.idle && !workspace.solved(); sweep++) {
        const listed = yield* listsOfFirst(workspace, order, second, mostEntries);
        if (!listed) return;
        const { bestPrices, promise } = yield* tuned(workspace, listed, prices, aim);
        prices = bestPrices;
        if (listed.whole) return;
        const swept = yield* charged(effort, sweeps.above(prices));
        const gap = (yield* record(workspace, sum(swept.prices), swept.slopes, listed.lists)) - incumbent.value;
        idle = gap < (1 - SWEEPS.headway) * leastGap ? 0 : idle + 1;
        leastGap = Math.min(leastGap, gap);
        for (const i of family.candidates) claims[i] = Math.max(MEMORY * claims[i], swept.slopes[i]);
        order = nextOrder(workspace, claims, promise, dot(promise, swept.slopes) / sum(promise));
      }
    },
  };
}
