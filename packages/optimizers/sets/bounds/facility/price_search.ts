import type { Neighbours } from "@submax/core";
import { clamp } from "@submax/core/internal";

/** The step is a share of Polyak's. It shrinks after each run of rounds without a better bound. */
export interface Pace {
  readonly first: number;
  readonly shrink: number;
  readonly patience: number;
  /** Below this share, steps are of no use. */
  readonly least: number;
}

/** The weight of earlier directions, which damps the zigzag. */
const MOMENTUM = 0.7;
/** The weight of a new maximizer in their running mean, which estimates the LP's solution. */
const RECENCY = 0.05;
/** The steps of a round for each entry above its price, and for each target. */
const WORK = { perEntry: 3, perTarget: 30 };

/**
 * For any prices u on the targets, no less than their floors, f(O) ≤ Σⱼ uⱼ + Σᵢ∈O Σⱼ max(0, worthᵢⱼ − uⱼ). Subgradient
 * steps on u bring the maximum of that toward the LP bound. A round reads only the entries above the prices.
 */
export class PriceSearch {
  /** What each element is worth beyond the prices, as of the last `relax`. */
  readonly slopes: Float64Array;
  /** The running mean of the maximizers. */
  readonly promise: Float64Array;
  /** The least bound so far, and its prices. */
  least = Infinity;
  readonly bestPrices: Float64Array;
  /** The steps that the last round took. */
  work = 0;
  readonly #schedule: Pace;
  readonly #prices: Float64Array;
  readonly #direction: Float64Array;
  /** Where each target's entries above its price end. */
  readonly #ends: Int32Array;
  /** Each target's best worth, which caps its price and sizes its steps. */
  readonly #tops: Float64Array;
  readonly #lists: Neighbours;
  #pace: number;
  #stalled = 0;
  #rounds = 0;

  constructor(lists: Neighbours, prices: ArrayLike<number>, dimension: number, pace: Pace) {
    const { starts, worths, floors } = lists;
    this.#lists = lists;
    this.#tops = floors.map((floor, j) => starts[j] < starts[j + 1] ? Math.max(floor, worths[starts[j]]) : floor);
    this.#prices = floors.map((floor, j) => clamp(prices[j], floor, this.#tops[j]));
    this.bestPrices = this.#prices.slice();
    this.#direction = new Float64Array(floors.length);
    this.#ends = new Int32Array(floors.length);
    this.slopes = new Float64Array(dimension);
    this.promise = new Float64Array(dimension);
    this.#schedule = pace;
    this.#pace = pace.first;
  }

  /** Whether further rounds are of no use. */
  get settled(): boolean {
    return this.#pace < this.#schedule.least;
  }

  /** Sets `slopes`, and returns the constant that goes with them. */
  relax(): number {
    const { starts, elements, worths } = this.#lists;
    const prices = this.#prices;
    const slopes = this.slopes.fill(0);
    let constant = 0;
    let entries = 0;
    for (let j = 0; j < prices.length; j++) {
      const price = prices[j];
      const end = starts[j + 1];
      let k = starts[j];
      for (; k < end && worths[k] > price; k++) slopes[elements[k]] += worths[k] - price;
      this.#ends[j] = k;
      entries += k - starts[j];
      constant += price;
    }
    this.work = WORK.perEntry * entries + WORK.perTarget * prices.length;
    return constant;
  }

  /** Moves the prices, given the last relaxation's maximum and maximizer, and a value that the bound might reach. */
  step(bound: number, vertex: Float64Array, aim: number): void {
    const { promise } = this;
    const prices = this.#prices;
    this.#rounds++;
    const recency = Math.max(RECENCY, 1 / this.#rounds);
    for (let i = 0; i < promise.length; i++) promise[i] += recency * (vertex[i] - promise[i]);
    this.#stalled++;
    if (bound < this.least) {
      this.least = bound;
      this.bestPrices.set(prices);
      this.#stalled = 0;
    } else if (this.#stalled % this.#schedule.patience === 0) this.#pace *= this.#schedule.shrink;

    const length = this.#pace * (this.least - aim) / this.#steer(vertex);
    if (!(length > 0 && length < Infinity)) {
      this.#pace = 0;
      return;
    }
    const { floors } = this.#lists;
    const tops = this.#tops;
    const direction = this.#direction;
    for (let j = 0; j < prices.length; j++) {
      prices[j] = clamp(prices[j] + length * tops[j] * direction[j], floors[j], tops[j]);
    }
  }

  /** Blends into the direction how far each target is served beyond once, and returns its weighted square. */
  #steer(vertex: Float64Array): number {
    const { starts, elements, floors } = this.#lists;
    const direction = this.#direction;
    let square = 0;
    let plainSquare = 0;
    for (let j = 0; j < direction.length; j++) {
      const end = this.#ends[j];
      let excess = -1;
      for (let k = starts[j]; k < end; k++) excess += vertex[elements[k]];
      if (excess < 0 && this.#prices[j] === floors[j]) excess = 0;
      direction[j] = MOMENTUM * direction[j] + (1 - MOMENTUM) * excess;
      square += this.#tops[j] * direction[j] ** 2;
      plainSquare += this.#tops[j] * excess ** 2;
    }
    // Directions that nearly cancel would otherwise make for a leap.
    return plainSquare && Math.max(square, (1 - MOMENTUM) * plainSquare);
  }
}

/**
 * The most that rounding can take from a bound of this size. The ledger rounds a bound on whole values down, so there
 * the slightest shortfall would cost a whole unit.
 */
export function roundingAllowance({ floors }: Neighbours, dimension: number, bound: number): number {
  return (2 * floors.length + dimension) * Number.EPSILON * Math.abs(bound);
}
