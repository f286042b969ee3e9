import { countOf, type CoverProblem, lengthOf } from "./cover_problem.ts";

/** The step is a share of the one that would reach the aim. It grows with each gain, and shrinks after a run of none. */
const STEP = { first: 0.1, most: 2, least: 1e-4, growth: 1.1, shrinkage: 0.66 };
/** A price moves in proportion to itself plus this much of its first value, since dense regions have far lower ones. */
const LEAST_PACE = 0.5;

/** The items that a partial cover may leave open. */
export interface Exemption {
  readonly work: number;
  /** The most that the prices of open items can come to. It takes those items off `shortfalls`. */
  relieve(prices: Float64Array, shortfalls: Float64Array): number;
}

export interface AscentOptions {
  /** The step shrinks after this many rounds without a gain. */
  readonly patience: number;
  /** The newest subgradient's share in the direction. */
  readonly newest: number;
  /** The prices to begin at, which it takes over. */
  readonly prices?: Float64Array;
  readonly exemption?: Exemption;
}

/** For an ascent that begins afresh and is run until it settles. */
export const ROOT: AscentOptions = { patience: 8, newest: 0.04 };

/** Each item's least share in the cost of a coverer. No element's items are then worth more than it costs. */
function firstPrices({ costs, items, coverers }: CoverProblem): Float64Array {
  const prices = new Float64Array(countOf(coverers)).fill(costs.reduce((a, b) => Math.max(a, b), 0));
  const { starts, entries } = items;
  for (let element = 0; element < costs.length; element++) {
    const share = costs[element] / lengthOf(items, element);
    for (let k = starts[element]; k < starts[element + 1]; k++) {
      if (share < prices[entries[k]]) prices[entries[k]] = share;
    }
  }
  return prices;
}

/**
 * The Lagrangian bound. For any prices u ≥ 0 on the items, a cover costs at least Σ u plus the reduced costs of its
 * elements: their costs less the prices of their items. The volume algorithm (Barahona and Anbil, 2000) moves the
 * prices toward those of the LP.
 */
export class PriceAscent {
  /** The best prices so far, and the reduced costs at them. */
  prices: Float64Array;
  reduced: Float64Array;
  /** No cover costs less, rounding allowed for. One with an element of positive reduced cost costs that much more. */
  bound: number;
  readonly #problem: CoverProblem;
  readonly #options: AscentOptions;
  readonly #firstPrices: Float64Array;
  readonly #direction: Float64Array;
  /** By how much each item is short of one coverer among the elements of negative reduced cost. */
  readonly #shortfalls: Float64Array;
  #trial: Float64Array;
  #trialReduced: Float64Array;
  #step = STEP.first;
  #failures = 0;

  constructor(problem: CoverProblem, options: AscentOptions) {
    this.#problem = problem;
    this.#options = options;
    this.#firstPrices = firstPrices(problem);
    const { prices = this.#firstPrices.slice() } = options;
    this.prices = prices;
    this.reduced = new Float64Array(problem.costs.length);
    this.#trial = new Float64Array(prices.length);
    this.#trialReduced = new Float64Array(problem.costs.length);
    this.#shortfalls = new Float64Array(prices.length);
    this.bound = this.#boundAt(prices, this.reduced);
    this.#direction = this.#shortfalls.slice();
  }

  get settled(): boolean {
    return this.#step < STEP.least;
  }

  /** The work of a round. */
  get work(): number {
    const { costs, items } = this.#problem;
    return items.entries.length + 6 * (costs.length + this.prices.length) + (this.#options.exemption?.work ?? 0);
  }

  /** One round toward a bound of `aim`, which is above the present one. */
  advance(aim: number): void {
    const { prices } = this;
    const direction = this.#direction;
    const trial = this.#trial;
    const shortfalls = this.#shortfalls;
    const { patience, newest } = this.#options;
    let norm = 0;
    for (let item = 0; item < prices.length; item++) {
      trial[item] = (prices[item] + LEAST_PACE * this.#firstPrices[item]) * direction[item];
      if (prices[item] > 0 || direction[item] > 0) norm += trial[item] * direction[item];
    }
    const length = norm && this.#step * (aim - this.bound) / norm;
    for (let item = 0; item < prices.length; item++) trial[item] = Math.max(0, prices[item] + length * trial[item]);
    const bound = this.#boundAt(trial, this.#trialReduced);
    let agreement = 0;
    for (let item = 0; item < prices.length; item++) {
      agreement += direction[item] * shortfalls[item];
      direction[item] += newest * (shortfalls[item] - direction[item]);
    }
    if (bound > this.bound) {
      this.bound = bound;
      [this.prices, this.#trial] = [trial, prices];
      [this.reduced, this.#trialReduced] = [this.#trialReduced, this.reduced];
      if (agreement >= 0) this.#step = Math.min(STEP.most, this.#step * STEP.growth);
      this.#failures = 0;
    } else if (++this.#failures % patience === 0) this.#step *= STEP.shrinkage;
  }

  #boundAt(prices: Float64Array, reduced: Float64Array): number {
    const { costs, items: { starts, entries } } = this.#problem;
    const shortfalls = this.#shortfalls.fill(1);
    let bound = 0;
    for (let item = 0; item < prices.length; item++) bound += prices[item];
    const relief = this.#options.exemption?.relieve(prices, shortfalls) ?? 0;
    let magnitude = bound + relief;
    bound -= relief;
    for (let element = 0; element < costs.length; element++) {
      const end = starts[element + 1];
      let worth = 0;
      for (let k = starts[element]; k < end; k++) worth += prices[entries[k]];
      reduced[element] = costs[element] - worth;
      magnitude += worth;
      if (worth <= costs[element]) continue;
      bound += reduced[element];
      for (let k = starts[element]; k < end; k++) shortfalls[entries[k]]--;
    }
    return bound - 2 * (prices.length + costs.length) * Number.EPSILON * magnitude;
  }
}
