import type { Coverage, IndexSet, Search } from "@submax/core";
import { byWeight, clamp, sum, support, takeInOrder } from "@submax/core/internal";
import { withOraclePauses } from "@submax/linear/internal";
import { type Method, PAUSE, type Sequels } from "../../../engine/method.ts";
import type { SetWorkspace } from "../../workspace.ts";
import { entriesOf, itemsOf, priceElements, roundingAllowance } from "./item_prices.ts";
import { coverPrograms } from "./linear_program.ts";

/** A fraction of a second, but enough rounds to move the prices and no more than it takes them to settle. */
const ROUNDS = { work: 4e8, least: 8, most: 600 };
/** A polytope from HiGHS makes each round an LP. */
const ROUNDS_WITH_SOLVER = 30;
/** The steps of a round for each item and each element, besides one for each entry. */
const WORK = { perItem: 4, perElement: 20 };
/** The step is this share of Polyak's. It shrinks after each run of rounds without a better bound, until it is of no use. */
const PACE = { first: 0.3, shrink: 0.6, patience: 12, least: 3e-4 };
/** The weight of earlier directions, which damps the zigzag. */
const MOMENTUM = 0.7;
/** The weight of a new maximizer in their running mean, which estimates the LP's solution. */
const RECENCY = 0.02;

function roundWork({ coverage, family, typicalSize }: SetWorkspace): number {
  const perElement = WORK.perElement + family.workPerMember * typicalSize;
  return entriesOf(coverage!, family.candidates) + WORK.perItem * coverage!.weights.length +
    perElement * family.dimension;
}

function roundsFor(workspace: SetWorkspace): number {
  if (workspace.family.wantsSolver) return ROUNDS_WITH_SOLVER;
  return clamp(ROUNDS.work / roundWork(workspace), ROUNDS.least, ROUNDS.most);
}

/** Each item's weight, halved for each element of the answer that covers it. */
function firstPrices(coverage: Coverage, answer: IndexSet): Float64Array {
  const prices = coverage.weights.slice();
  for (const element of answer) for (const item of itemsOf(coverage, element)) prices[item] /= 2;
  return prices;
}

/** Blends into `direction` how far each item is covered beyond once, and returns its weighted square. */
function steer(coverage: Coverage, vertex: Float64Array, prices: Float64Array, direction: Float64Array): number {
  const { starts, items, weights } = coverage;
  const excess = new Float64Array(weights.length).fill(-1);
  for (const i of support(vertex)) for (let k = starts[i]; k < starts[i + 1]; k++) excess[items[k]] += vertex[i];
  let square = 0;
  for (let j = 0; j < prices.length; j++) {
    const pinned = excess[j] > 0 ? prices[j] === 0 : prices[j] === weights[j];
    direction[j] = MOMENTUM * direction[j] + (pinned ? 0 : (1 - MOMENTUM) * excess[j]);
    square += weights[j] * direction[j] ** 2;
  }
  return square;
}

/**
 * For any prices 0 ≤ u ≤ w on the items, f(O) ≤ Σⱼ (wⱼ − uⱼ) + the price of what each element of O covers. Subgradient
 * steps on u bring that toward the LP bound with nothing but a linear oracle, so it serves any matroid and any size.
 */
export const coverLagrangian: Method<SetWorkspace> = {
  name: "coverage bound",
  work: (workspace) => roundsFor(workspace) * roundWork(workspace),
  applies: ({ coverage, scale, incumbent }) => !!coverage && !scale().vast && !Number.isNaN(incumbent.value),
  *search(workspace: SetWorkspace): Search<never, Sequels<SetWorkspace>> {
    const { family, cuts, incumbent, ledger, effort } = workspace;
    const coverage = workspace.coverage!;
    const { weights } = coverage;
    const prices = firstPrices(coverage, incumbent.answer());
    const direction = new Float64Array(weights.length);
    const vertex = new Float64Array(family.dimension);
    const promise = new Float64Array(family.dimension);
    const work = roundWork(workspace);
    const ceiling = coverage.offset + sum(weights);
    let least = Infinity;
    let pace = PACE.first;
    let stalled = 0;
    while (effort.workLeft > 0 && pace > PACE.least && !workspace.solved()) {
      effort.countWork(work);
      yield PAUSE;
      let constant = coverage.offset;
      for (let j = 0; j < prices.length; j++) constant += weights[j] - prices[j];
      // A bound above the best so far does not count, so that one sets the scale.
      if (ledger.whole) constant += roundingAllowance(coverage, Math.min(ledger.bound, ceiling));
      const slopes = priceElements(coverage, family.candidates, prices);
      const bound = yield* withOraclePauses(() =>
        cuts.maximize({ constant, slopes, restsOn: [] }, cuts.polytopes[0], vertex)
      );
      for (let i = 0; i < promise.length; i++) promise[i] += RECENCY * (vertex[i] - promise[i]);

      stalled = bound < least ? 0 : stalled + 1;
      least = Math.min(least, bound);
      if (stalled && stalled % PACE.patience === 0) pace *= PACE.shrink;
      const step = pace * (least - incumbent.value) / steer(coverage, vertex, prices, direction);
      if (!Number.isFinite(step)) break;
      for (let j = 0; j < prices.length; j++) {
        prices[j] = clamp(prices[j] - step * weights[j] * direction[j], 0, weights[j]);
      }
    }
    workspace.proposals.push(takeInOrder(family.tracker(), byWeight(promise)));
    return coverPrograms({ promise });
  },
};
