import type { Search } from "@submax/core";
import { PAUSE } from "../../engine/method.ts";
import { costOf, hasWholeCosts } from "./cover_problem.ts";
import { greedyPicks } from "./greedy_cover.ts";
import type { CoverTask } from "./least_cover.ts";
import { type Exemption, PriceAscent, ROOT } from "./prices.ts";

const MOST_WORK = 1e9;
/** The price of a unit of weight is sought by this many halvings. Any price gives a bound. */
const HALVINGS = 24;

/** Leaves open the items of highest price for their weight, up to a weight of `spare`: a fractional knapsack. */
export function exemptionOf(weights: Float64Array, spare: number): Exemption {
  const rates = new Float64Array(weights.length);
  function weightAbove(rate: number): number {
    let total = 0;
    for (let item = 0; item < rates.length; item++) total += Number(rates[item] > rate) * weights[item];
    return total;
  }
  return {
    work: 2 * HALVINGS * weights.length,
    relieve(prices, shortfalls): number {
      let low = 0;
      let high = 0;
      for (let item = 0; item < rates.length; item++) {
        rates[item] = prices[item] / weights[item];
        high = Math.max(high, rates[item]);
      }
      for (let halving = 0; halving < HALVINGS; halving++) {
        const middle = (low + high) / 2;
        if (weightAbove(middle) > spare) low = middle;
        else high = middle;
      }
      const above = weightAbove(high);
      const share = Math.min(1, (spare - above) / (weightAbove(low) - above || 1));
      let relief = high * spare;
      for (let item = 0; item < rates.length; item++) {
        relief += Math.max(0, prices[item] - high * weights[item]);
        if (rates[item] > low) shortfalls[item] -= rates[item] > high ? 1 : share;
      }
      return relief;
    },
  };
}

/** Covers all but a weight of `spare` greedily before its first pause, and then bounds the cost by nearly the LP. */
export function* partialCover(task: CoverTask, weights: Float64Array, spare: number): Search<never> {
  const { problem, effort } = task;
  task.onStage("greedy");
  const cover = greedyPicks(problem, weights, spare);
  task.onCover(cover);
  yield PAUSE;
  if (task.satisfied()) return;
  task.onStage("cover bound");
  const aim = Math.min(task.tooMuch, costOf(problem, cover));
  const whole = hasWholeCosts(problem);
  const ascent = new PriceAscent(problem, { ...ROOT, exemption: exemptionOf(weights, spare) });
  while (!ascent.settled && ascent.bound < aim && effort.used.work < MOST_WORK && !task.satisfied()) {
    ascent.advance(aim);
    if (ascent.bound > 0) task.onBound(whole ? Math.ceil(ascent.bound) : ascent.bound);
    if (effort.charge(ascent.work)) yield PAUSE;
  }
}
