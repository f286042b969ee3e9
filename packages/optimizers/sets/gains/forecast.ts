import type { IndexSet } from "@submax/core";
import { sum } from "@submax/core/internal";

/** Keeps the logarithm finite where a gain falls to 0. */
const FLOOR = 0.1;
/** In units of one overlap's variance: how much elements differ in their mean overlap, and the model's own error. */
const VARIANCE = { shared: 0.1, misfit: 0.1, perUpdate: 0.5 };
/** One observation leaves at least this share of an overlap's variance, since it seldom isolates the overlap. */
const LEAST_KEPT = 0.2;
/** The mean overlap follows about the last thousand observations. */
const MEMORY = 0.999;
/** With fewer observations, the size of its errors is unknown. */
const FEWEST_OBSERVATIONS = 20;
/** Overlaps are kept for this many pairs, and for the rest the prior stands. */
const MOST_PAIRS = 2 ** 21;

/** A member's overlap with each element, less the mean overlap. */
interface Overlaps {
  readonly means: Float32Array;
  readonly variances: Float32Array;
}

/**
 * Guesses gains that have not been asked for, so that a search can skip hopeless candidates. It models the decay
 * log(gain(j | ∅) / gain(j | S)) as a sum of symmetric overlaps between j and the members of S, each weighted by the
 * member's own worth. A guess starts from j's latest gain and corrects it for the members that have changed since.
 * Its guesses steer the search only; no bound rests on them.
 */
export class Forecast {
  readonly #singles: Float64Array;
  readonly #overlaps = new Map<number, Overlaps>();
  readonly #rows: (Overlaps | undefined)[];
  /** Where each element's gain was last seen, and by how much its decay exceeded the usual one there. */
  readonly #lastSets: IndexSet[];
  readonly #lastExcess: Float64Array;
  readonly #members: Uint8Array;
  #unit = 0;
  #decays = 0;
  #weights = 0;
  #squares = 0;
  #observations = 0;

  /** `singles` are the gains at the empty set, which may be filled in later. */
  constructor(singles: Float64Array) {
    this.#singles = singles;
    this.#rows = new Array(singles.length).fill(undefined);
    this.#lastSets = new Array(singles.length).fill([]);
    this.#lastExcess = new Float64Array(singles.length);
    this.#members = new Uint8Array(singles.length);
  }

  #weight(member: number): number {
    const single = this.#singles[member];
    return single > 0 && single < Infinity ? single / this.#unit : 1;
  }

  /** The element's decay at `set`, with its variance up to a factor, and the set's weight. */
  #predict(element: number, set: IndexSet): { mean: number; variance: number; total: number } {
    const members = this.#members;
    let total = 0;
    let mean = 0;
    let here = 0;
    for (const member of set) {
      const weight = this.#weight(member);
      const row = this.#rows[member];
      members[member] = 1;
      total += weight;
      mean += row ? weight * row.means[element] : 0;
      here += weight * weight * (row ? row.variances[element] : 1);
    }
    let surprise = this.#lastExcess[element];
    let there = 0;
    let common = 0;
    for (const member of this.#lastSets[element]) {
      const weight = this.#weight(member);
      const row = this.#rows[member];
      const variance = weight * weight * (row ? row.variances[element] : 1);
      surprise -= row ? weight * row.means[element] : 0;
      there += variance;
      common += members[member] * variance;
    }
    for (const member of set) members[member] = 0;
    const { shared, misfit } = VARIANCE;
    const covariance = common + shared * Math.sqrt(here * there);
    const slope = covariance / ((1 + shared) * there + misfit);
    mean += total * (this.#decays / this.#weights || 0) + slope * surprise;
    return { mean, variance: (1 + shared) * here + misfit - slope * covariance, total };
  }

  #rowOf(member: number): Overlaps | undefined {
    const { length } = this.#singles;
    if (this.#rows[member] || this.#overlaps.size * length > MOST_PAIRS) return this.#rows[member];
    const row = { means: new Float32Array(length), variances: new Float32Array(length).fill(1) };
    for (const [other, { means, variances }] of this.#overlaps) {
      row.means[other] = means[member];
      row.variances[other] = variances[member];
    }
    this.#overlaps.set(member, row);
    this.#rows[member] = row;
    return row;
  }

  /** Kalman's update of the element's overlaps with the members of `set` that are not in `other`. */
  #blame(element: number, set: IndexSet, other: IndexSet, error: number, variance: number): void {
    for (const member of other) this.#members[member] = 1;
    for (const member of set) {
      const row = !this.#members[member] && this.#rowOf(member);
      if (!row) continue;
      const weight = this.#weight(member);
      const step = weight * row.variances[element] / (variance + VARIANCE.perUpdate);
      row.means[element] += step * error;
      row.variances[element] *= Math.max(LEAST_KEPT, 1 - step * weight);
      const mirror = this.#rows[element];
      if (!mirror) continue;
      mirror.means[member] = row.means[element];
      mirror.variances[member] = row.variances[element];
    }
    for (const member of other) this.#members[member] = 0;
  }

  /** Learns that `element` gains `gain` at `set`. The set is kept, not copied. */
  observe(element: number, set: IndexSet, gain: number): void {
    const single = this.#singles[element];
    if (!(single > 0 && single < Infinity && gain < Infinity)) return;
    if (!this.#unit) {
      const known = this.#singles.filter((other) => other > 0 && other < Infinity);
      this.#unit = sum(known) / known.length;
    }
    const decay = Math.log((1 + FLOOR) / (Math.max(0, gain) / single + FLOOR));
    const { mean, variance, total } = this.#predict(element, set);
    const error = this.#observations ? decay - mean : 0;
    this.#blame(element, set, this.#lastSets[element], error, variance);
    this.#blame(element, this.#lastSets[element], set, -error, variance + VARIANCE.misfit);
    this.#squares += error ** 2 / variance;
    this.#observations++;
    this.#decays = MEMORY * this.#decays + decay;
    this.#weights = MEMORY * this.#weights + total;
    this.#lastSets[element] = set;
    this.#lastExcess[element] = decay - total * this.#decays / this.#weights;
  }

  /** A gain that `element` is unlikely to exceed at `set`: `caution` standard deviations above the guess. */
  hope(element: number, set: IndexSet, caution: number): number {
    const single = this.#singles[element];
    if (this.#observations < FEWEST_OBSERVATIONS || !(single > 0 && single < Infinity)) return single;
    const { mean, variance } = this.#predict(element, set);
    const decay = mean - caution * Math.sqrt(variance * this.#squares / this.#observations);
    return Math.max(0, single * ((1 + FLOOR) * Math.exp(-decay) - FLOOR));
  }
}
