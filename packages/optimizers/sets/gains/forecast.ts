import type { IndexSet } from "@submax/core";

const MEMORY = 24;
/** Keeps the logarithm finite where a gain falls to 0. */
const FLOOR = 0.02;
/** How much elements differ in their average overlap, and how far the model is from exact, in units of its variance. */
const SHARED = 0.02;
const MISFIT = 0.02;

/** One element's observations, with the Cholesky factor of their covariance. */
interface History {
  sets: IndexSet[];
  decays: number[];
  factor: number[][];
}

function forward(factor: number[][], vector: number[]): number[] {
  for (let r = 0; r < vector.length; r++) {
    const row = factor[r];
    for (let c = 0; c < r; c++) vector[r] -= row[c] * vector[c];
    vector[r] /= row[r];
  }
  return vector;
}

/**
 * Guesses gains that have not been asked for, so that a search can skip hopeless candidates. It models the logarithm of
 * gain(j | S) / gain(j | ∅) as a sum of unknown overlaps between j and the members of S: a Gaussian process for each j.
 * Its guesses steer the search only; no bound rests on them.
 */
export class Forecast {
  readonly #histories = new Map<number, History>();
  readonly #members: Uint8Array;
  #decay = 0;
  #sizes = 0;
  #squares = 0;
  #surprises = 0;

  constructor(dimension: number) {
    this.#members = new Uint8Array(dimension);
  }

  /** The posterior mean and unscaled variance of the decay at `set`, and the next row of the factor. */
  #posterior({ sets, decays, factor }: History, set: IndexSet): { mean: number; variance: number; row: number[] } {
    const members = this.#members, rate = this.#decay / this.#sizes || 0;
    for (const i of set) members[i] = 1;
    const row = forward(
      factor,
      sets.map((other) => {
        let common = 0;
        for (let k = 0; k < other.length; k++) common += members[other[k]];
        return common + SHARED * other.length * set.length;
      }),
    );
    for (const i of set) members[i] = 0;
    const residuals = forward(factor, decays.map((decay, k) => decay - rate * sets[k].length));
    let mean = rate * set.length, variance = set.length + SHARED * set.length ** 2 + MISFIT;
    row.forEach((weight, k) => (mean += weight * residuals[k], variance -= weight * weight));
    return { mean, variance: Math.max(variance, MISFIT), row };
  }

  #append(history: History, set: IndexSet, decay: number): number {
    const { mean, variance, row } = this.#posterior(history, set);
    history.sets.push(set);
    history.decays.push(decay);
    history.factor.push([...row, Math.sqrt(variance)]);
    return (decay - mean) ** 2 / variance;
  }

  /** Learns that `element`, which gains `single` alone, gains `gain` at `set`. The set is kept, not copied. */
  observe(element: number, single: number, set: IndexSet, gain: number): void {
    if (!(single > 0 && single < Infinity)) return;
    let history = this.#histories.get(element);
    if (!history || history.sets.length >= MEMORY) {
      const old = history;
      this.#histories.set(element, history = { sets: [], decays: [], factor: [] });
      for (let k = MEMORY / 3; old && k < MEMORY; k++) this.#append(history, old.sets[k], old.decays[k]);
    }
    const decay = Math.log((1 + FLOOR) / (Math.max(0, gain) / single + FLOOR));
    this.#decay += decay;
    this.#sizes += set.length;
    this.#squares += this.#append(history, set, decay);
    this.#surprises++;
  }

  /** A gain that `element` is unlikely to exceed at `set`: `caution` standard deviations above the guess. */
  hope(element: number, single: number, set: IndexSet, caution: number): number {
    if (this.#surprises < 20 || !(single > 0 && single < Infinity)) return single;
    const { mean, variance } = this.#posterior(
      this.#histories.get(element) ?? { sets: [], decays: [], factor: [] },
      set,
    );
    const decay = mean - caution * Math.sqrt(variance * this.#squares / this.#surprises);
    return Math.max(0, single * ((1 + FLOOR) * Math.exp(-decay) - FLOOR));
  }
}
