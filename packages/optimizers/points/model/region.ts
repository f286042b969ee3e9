import type { LinearRow } from "@submax/core";
import { Cholesky, clamp, dot } from "@submax/core/internal";

/** Passes over the rows. Prices carry over between calls, so a few are enough along a path. */
const MOST_PASSES = 100;
/** Newton steps on one row's price, whose excess is piecewise linear. */
const MOST_STEPS = 30;
/** A row is met within this distance. */
const TOLERANCE = 1e-11;
/** A joint step on the prices is damped by this much, since rows may be parallel, and is cut by `cut` until it gains. */
const JOINT = { damping: 1e-7, cut: 0.5, tries: 30 };

/** Rows of unit length and a box from 0, in scaled coordinates, with a quick projection that is nearly exact. */
export class Region {
  readonly upper: Float64Array;
  readonly #rows: { indices: Int32Array; weights: Float64Array; limit: number }[];
  readonly #prices: Float64Array;
  readonly #shifted: Float64Array;
  /** The arithmetic steps so far, roughly. */
  work = 0;

  /** Coordinate k of the region is coordinate `free[k]` of the rows, over `scales[k]`. The others are 0. */
  constructor(rows: readonly LinearRow[], free: readonly number[], scales: Float64Array, upper: Float64Array) {
    const placeOf = new Map(free.map((i, k) => [i, k]));
    this.upper = upper;
    this.#rows = rows.flatMap((row) => {
      const kept = Array.from(row.indices, (_, k) => k).filter((k) => placeOf.has(row.indices[k]) && row.weights[k]);
      const indices = Int32Array.from(kept, (k) => placeOf.get(row.indices[k])!);
      const weights = Float64Array.from(kept, (k, at) => row.weights[k] * scales[indices[at]]);
      const length = Math.hypot(...weights);
      return length ? [{ indices, weights: weights.map((weight) => weight / length), limit: row.limit / length }] : [];
    });
    this.#prices = new Float64Array(this.#rows.length);
    this.#shifted = new Float64Array(upper.length);
  }

  /** Sets one row's price so that the row is met, given the others, and returns by how much it changed. */
  #reprice(r: number): number {
    const { indices, weights, limit } = this.#rows[r];
    const shifted = this.#shifted;
    const { upper } = this;
    let low = -this.#prices[r];
    let high = Infinity;
    let change = 0;
    let lowTried = low === 0;
    for (let step = 0; step < MOST_STEPS; step++) {
      let excess = -limit;
      let slope = 0;
      for (let k = 0; k < indices.length; k++) {
        const value = shifted[indices[k]] - change * weights[k];
        if (value >= upper[indices[k]]) excess += weights[k] * upper[indices[k]];
        else if (value > 0) {
          excess += weights[k] * value;
          slope += weights[k] * weights[k];
        }
      }
      this.work += 3 * indices.length;
      if (Math.abs(excess) <= TOLERANCE || (excess < 0 && change === -this.#prices[r])) break;
      if (excess > 0) low = change;
      else high = change;
      lowTried ||= excess > 0;
      const newton = change + excess / slope;
      if (newton > low && newton < high) change = newton;
      else if (high === Infinity) change = 2 * Math.abs(change) + 1;
      else change = lowTried ? (low + high) / 2 : low;
      lowTried ||= change === low;
    }
    this.#prices[r] += change;
    for (let k = 0; k < indices.length; k++) shifted[indices[k]] -= change * weights[k];
    return Math.abs(change);
  }

  /** Shifts z by the prices, and returns the dual objective, which the right prices maximize. */
  #shift(z: Float64Array): number {
    const shifted = this.#shifted;
    let dual = 0;
    shifted.set(z);
    for (const [r, { indices, weights, limit }] of this.#rows.entries()) {
      if (!this.#prices[r]) continue;
      for (let k = 0; k < indices.length; k++) shifted[indices[k]] -= this.#prices[r] * weights[k];
      dual -= this.#prices[r] * limit;
      this.work += indices.length;
    }
    for (let i = 0; i < z.length; i++) {
      const x = clamp(shifted[i], 0, this.upper[i]);
      dual += x * (x / 2 - shifted[i]);
    }
    return dual;
  }

  /** A Newton step on all positive prices. One at a time, those of rows that are nearly parallel barely move. */
  #repriceJointly(z: Float64Array): void {
    const priced = [...this.#rows.keys()].filter((r) => this.#prices[r] > 0);
    if (priced.length < 2) return;
    const x = this.#shifted.map((at, i) => clamp(at, 0, this.upper[i]));
    const factor = new Cholesky();
    const moving: Float64Array[] = [];
    const step = Float64Array.from(priced, (r) => {
      const { indices, weights, limit } = this.#rows[r];
      const row = new Float64Array(x.length);
      for (const [k, i] of indices.entries()) row[i] = x[i] === this.#shifted[i] ? weights[k] : 0;
      moving.push(row);
      factor.append(
        Float64Array.from(moving, (other) => dot(row, other) + (other === row ? JOINT.damping : 0)),
        JOINT.damping,
      );
      return weights.reduce((excess, weight, k) => excess + weight * x[indices[k]], -limit);
    });
    factor.solve(step);
    this.work += priced.length ** 2 * x.length;
    const before = this.#prices.slice();
    const dual = this.#shift(z);
    let length = priced.reduce((most, r, k) => step[k] < 0 ? Math.min(most, -before[r] / step[k]) : most, 1);
    for (let tried = 0; tried < JOINT.tries; tried++, length *= JOINT.cut) {
      for (const [k, r] of priced.entries()) this.#prices[r] = Math.max(0, before[r] + length * step[k]);
      if (this.#shift(z) >= dual) return;
    }
    this.#prices.set(before);
    this.#shift(z);
  }

  /** Moves z to the nearest point of the region, by Hildreth's ascent on the rows' prices. */
  project(z: Float64Array): Float64Array {
    const shifted = this.#shifted;
    this.#shift(z);
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      let moved = 0;
      for (let r = 0; r < this.#rows.length; r++) moved += this.#reprice(r);
      if (moved <= TOLERANCE) break;
      if (pass > 0) this.#repriceJointly(z);
    }
    for (let i = 0; i < z.length; i++) z[i] = clamp(shifted[i], 0, this.upper[i]);
    return z;
  }

  /** The largest excess of a row at z. */
  violation(z: Float64Array): number {
    return this.#rows.reduce((worst, { indices, weights, limit }) => {
      return Math.max(worst, weights.reduce((total, weight, k) => total + weight * z[indices[k]], -limit));
    }, 0);
  }
}
