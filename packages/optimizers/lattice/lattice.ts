import type { LinearRow } from "@submax/core";
import { axisReach, clamp, isPacking, range, rowValue, support } from "@submax/core/internal";

/** Rounding may leave a multiple this share of itself off the step. */
const OFF_STEP = 1e-9;
/** An amount this close to a whole number of steps is that number: 0.3 / 0.1 falls just short of 3. */
const NEARLY_WHOLE = { steps: 1e-7, share: 4e-16 };
/** A row forgives rounding: a trace of its lightest step or of its limit, whichever is less, and a few last digits. */
const FORGIVEN = { ofStep: 1e-7, ofLimit: 1e-9, digits: 4e-15 };
/** Where no coordinate can mend a point alone, this many are each shifted by up to `units` first. */
const NUDGES = { coordinates: 3, units: 12 };

/** The number of whole steps in an amount. */
export function stepsIn(amount: number, step: number): number {
  return Math.floor(amount / step + NEARLY_WHOLE.steps + NEARLY_WHOLE.share * Math.abs(amount / step));
}

function inUnits({ indices, weights, limit }: LinearRow, steps: Float64Array): LinearRow {
  const scaled = Float64Array.from(weights, (weight, k) => weight * steps[indices[k]]);
  const lightest = scaled.reduce((least, weight) => weight ? Math.min(least, Math.abs(weight)) : least, Infinity);
  const size = Math.abs(limit);
  // Under a limit of 0, terms of both signs still round.
  const trace = size ? Math.min(FORGIVEN.ofStep * lightest, FORGIVEN.ofLimit * size) : FORGIVEN.ofLimit * lightest;
  return { indices, weights: scaled, limit: limit + trace + FORGIVEN.digits * size };
}

/** The feasible multiples of a step. Its points count units: coordinate i stands for that many times `steps[i]`. */
export class Lattice {
  readonly steps: Float64Array;
  readonly rows: readonly LinearRow[];
  /** The most units that each coordinate can have. */
  readonly tops: Float64Array;
  /** The units of each coordinate that would fill its tightest budget, which makes amounts comparable. */
  readonly spans: Float64Array;
  /** The coordinates that can be positive. */
  readonly free: readonly number[];
  readonly columns: readonly { readonly row: number; readonly weight: number }[][];

  constructor(steps: Float64Array, rows: readonly LinearRow[], upper: Float64Array) {
    this.steps = steps;
    this.rows = rows.filter(({ weights }) => Array.from(weights).some(Boolean)).map((row) => inUnits(row, steps));
    const alone = axisReach(this.rows.filter((row) => isPacking([row])), steps.map(() => Infinity));
    this.tops = upper.map((side, i) => Math.min(stepsIn(side, steps[i]), Math.floor(alone[i])));
    this.spans = alone.map((units, i) => units < Infinity ? units : this.tops[i]);
    this.free = support(this.tops);
    this.columns = range(steps.length).map(() => []);
    for (const [row, { indices, weights }] of this.rows.entries()) {
      for (let k = 0; k < indices.length; k++) {
        if (weights[k]) this.columns[indices[k]].push({ row, weight: weights[k] });
      }
    }
  }

  pointOf(units: Float64Array): Float64Array {
    return units.map((count, i) => count * this.steps[i]);
  }

  unitsOf(x: Float64Array): Float64Array {
    return x.map((amount, i) => Math.round(amount / this.steps[i]));
  }

  #slacks(units: Float64Array): Float64Array {
    return Float64Array.from(this.rows, (row) => row.limit - rowValue(row, units));
  }

  isMultiple(x: Float64Array): boolean {
    return this.unitsOf(x).every((units, i) => Math.abs(x[i] / this.steps[i] - units) <= OFF_STEP * (1 + units));
  }

  /** Whether x is a feasible multiple of the step. */
  contains(x: Float64Array): boolean {
    return this.isMultiple(x) && this.holds(this.unitsOf(x));
  }

  holds(units: Float64Array): boolean {
    return units.every((count, i) => count >= 0 && count <= this.tops[i]) &&
      this.#slacks(units).every((slack) => slack >= 0);
  }

  /** Moves coordinate i by `wanted` units, or as far as it can go before a row that holds would break. */
  #move(units: Float64Array, slacks: Float64Array, i: number, wanted: number): void {
    let change = clamp(wanted, -units[i], this.tops[i] - units[i]);
    for (const { row, weight } of this.columns[i]) {
      if (weight * change > Math.max(0, slacks[row])) change = Math.trunc(Math.max(0, slacks[row]) / weight);
    }
    units[i] += change;
    for (const { row, weight } of this.columns[i]) slacks[row] -= weight * change;
  }

  /** Lets each coordinate in turn mend the rows that are broken, and says whether all now hold. */
  #mend(units: Float64Array, order: readonly number[]): boolean {
    const slacks = this.#slacks(units);
    for (const i of order) {
      let wanted = 0;
      for (const { row, weight } of this.columns[i]) {
        const needed = slacks[row] < 0 ? -Math.sign(weight) * Math.ceil(-slacks[row] / Math.abs(weight)) : 0;
        if (Math.abs(needed) > Math.abs(wanted)) wanted = needed;
      }
      if (wanted) this.#move(units, slacks, i, wanted);
    }
    return this.holds(units);
  }

  /** A feasible point that differs only in the coordinates of `order`, and mostly in its first. It may miss one. */
  mended(given: Float64Array, order: readonly number[]): Float64Array | undefined {
    const inBox = given.map((count, i) => clamp(count, 0, this.tops[i]));
    const direct = inBox.slice();
    if (this.#mend(direct, order)) return direct;
    // An exact budget with unlike costs is met only by trading several units at once.
    for (let size = 1; size <= NUDGES.units; size++) {
      for (const i of order.slice(0, NUDGES.coordinates)) {
        for (const nudged of [inBox.with(i, inBox[i] - size), inBox.with(i, inBox[i] + size)]) {
          if (nudged[i] < 0 || nudged[i] > this.tops[i]) continue;
          if (this.#mend(nudged, order.filter((other) => other !== i))) return nudged;
        }
      }
    }
  }

  /** A feasible point with each coordinate of `order` raised in turn, by as much as fits up to `most` units. */
  filled(given: Float64Array, order: readonly number[], most: number = Infinity): Float64Array {
    const units = given.slice();
    const slacks = this.#slacks(units);
    for (const i of order) this.#move(units, slacks, i, most);
    return this.holds(units) ? units : given;
  }

  /** A feasible point near x, by largest remainders. With `spendAll`, what rounding leaves over is spent too. */
  rounded(x: Float64Array, spendAll: boolean): Float64Array | undefined {
    const units = x.map((amount, i) => clamp(stepsIn(amount, this.steps[i]), 0, this.tops[i]));
    const remainders = x.map((amount, i) => amount / this.steps[i] - units[i]);
    const order = this.free.toSorted((a, b) => remainders[b] - remainders[a]);
    const slacks = this.#slacks(units);
    for (const i of order) if (spendAll || remainders[i] >= 1 / 2) this.#move(units, slacks, i, 1);
    const feasible = this.mended(units, order);
    return feasible && spendAll ? this.filled(feasible, order) : feasible;
  }
}
