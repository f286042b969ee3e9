import type { IndexSet, Random } from "@submax/core";
import { sum } from "@submax/core/internal";
import { type Basis, joined, type Term, trendBasis } from "./_basis.ts";
import { likenessBasis } from "./_likeness.ts";
import { Overlaps, type Row } from "./_overlaps.ts";
import { type Guess, type Neighbourhood, Posterior } from "./_process.ts";

/** What is fitted, each with the value that is expected of it and the deviation of its logarithm. */
const PRIORS = {
  interaction: { usual: 0.2, spread: 1 },
  noise: { usual: 0.05, spread: 1.5 },
  overall: { usual: 2, spread: 2.5 },
  local: { usual: 2, spread: 2.5 },
};
/** The strengths that are tried for the terms from features. The least all but switches them off. */
const STRENGTHS = [0.01, 0.3, 1, 3, 10, 30];
/** Values are taken as the logarithm of a sum, bent by one of these for each deviation. Less is likelier. */
const BENDS = { tried: [0, 0.15, 0.3, 0.45], spread: 0.2, mostDeviations: 6 };
/** Exact answers get this much noise, which keeps the inverse stable. */
const JITTER = 2e-4;
/** A hint has about as much noise as sets differ by. */
const VAGUE = 1;
/** Settings are fitted whenever the answers have grown by a factor. The kernel's take cubic time, so they stop. */
const REFIT = { first: 8, growth: 1.35, lastOfKernel: 400, mostRounds: 4 };

type Settings = Record<keyof typeof PRIORS | "bend", number>;

/** What a surrogate is told beforehand. */
export interface SetSurrogateOptions {
  readonly dimension: number;
  /** About how many elements an answer has. */
  readonly size: number;
  readonly noisy?: boolean;
  readonly costs?: Float64Array;
  readonly features?: readonly ArrayLike<number>[];
  readonly random: Random;
  /** Leaves the values unbent, so that differences can be given in their units. */
  readonly straight?: boolean;
}

/** A set's value, or the mean of some samples of it. */
export interface Observation {
  readonly set: IndexSet;
  readonly value: number;
  readonly samples: number;
  /** Of `value`, where the function gave one. */
  readonly standardError?: number;
  /** True where `value` is no answer but a hint, which counts only if others agree. */
  readonly vague?: boolean;
}

/**
 * A Gaussian process over sets of any size, with a prior of diminishing returns: the function is taken for a concave
 * function of a random cover. Its guesses steer a search. No bound may rest on them.
 */
export class SetSurrogate {
  readonly observations: Observation[] = [];
  readonly #options: SetSurrogateOptions;
  readonly #basis: Basis;
  readonly #described: boolean;
  #settings: Settings;
  #kernel: Overlaps;
  #posterior!: Posterior;
  /** The observations on the model's scale, and the mean and deviation that lead there. */
  #values = new Float64Array(0);
  #standard = { mean: 0, deviation: 1 };
  /** The variance of one sample that is usual among those that came with an error. */
  #usualVariance?: number;
  /** The last scale, in which the terms' prior means are given. */
  #unit = 1;
  #fittedAt = 0;
  #work = 0;

  constructor(options: SetSurrogateOptions) {
    const { size, costs, features, random } = options;
    const likeness = features && likenessBasis(features, size, random);
    const { interaction, noise, overall } = PRIORS;
    this.#options = options;
    this.#basis = likeness ? joined(trendBasis(size, costs), likeness) : trendBasis(size, costs);
    this.#described = !!likeness;
    this.#settings = { interaction: interaction.usual, noise: noise.usual, overall: overall.usual, local: 1, bend: 0 };
    this.#kernel = this.#kernelFor(this.#settings);
  }

  /** The arithmetic steps since the last call, roughly. */
  takeWork(): number {
    const work = this.#work;
    this.#work = 0;
    return work;
  }

  /** How many observed or supposed sets hold this element. */
  timesSeen(element: number): number {
    return this.#kernel.holders[element].length;
  }

  #rowOf({ set, samples, standardError, vague }: Omit<Observation, "value">, { noise }: Settings): Row {
    const terms = new Float64Array(this.#basis.terms.length);
    this.#basis.at(set).here(terms);
    const relative = standardError !== undefined && this.#usualVariance
      ? standardError ** 2 / this.#usualVariance
      : 1 / samples;
    const count = this.#kernel?.rows.length ?? 0;
    this.#work += count * (2 * count + 2 * terms.length) + set.length * this.#basis.work;
    return { set, terms, noise: (vague ? VAGUE : JITTER) + (this.#options.noisy ? noise * relative : 0) };
  }

  #kernelFor(settings: Settings): Overlaps {
    const { dimension, size } = this.#options;
    const kernel = new Overlaps(dimension, size, this.#basis.terms.length, settings.interaction);
    for (const observation of this.observations) kernel.push(this.#rowOf(observation, settings));
    this.#work += dimension;
    return kernel;
  }

  /** Takes back what was supposed. Guesses wait for the next `fit`. */
  observe(observation: Observation): void {
    while (this.#kernel.rows.length > this.observations.length) this.#kernel.pop();
    this.#kernel.push(this.#rowOf(observation, this.#settings));
    this.observations.push(observation);
  }

  /** Takes a set that is being asked about to be worth what is expected, so that the next one is sought elsewhere. */
  suppose(set: IndexSet, samples: number = 1): void {
    this.#kernel.push(this.#rowOf({ set, samples }, this.#settings));
  }

  #termsFor(settings: Settings): Term[] {
    return this.#basis.terms.map(({ mean, variance, group }) => {
      const strength = group ? settings[group] : 1;
      return { mean: mean * Math.sqrt(strength), variance: variance * strength };
    });
  }

  #deviations(value: number): number {
    return (value - this.#standard.mean) / this.#standard.deviation;
  }

  #bent(value: number, bend: number): number {
    const deviations = this.#deviations(value);
    // An outlier would leave the exponential no digits for the other values.
    const within = Math.min(deviations, BENDS.mostDeviations);
    return bend ? Math.expm1(bend * within) / bend + deviations - within : deviations;
  }

  /** Conditions on the observations, and returns how plausible the settings are. */
  #condition(settings: Settings, kernel: Overlaps): number {
    const { bend } = settings;
    const terms = this.#termsFor(settings);
    this.#values = Float64Array.from(this.observations, ({ value }) => this.#bent(value, bend));
    this.#posterior = new Posterior(kernel, this.#basis, terms, this.#values, this.#unit);
    this.#work += kernel.rows.length * (kernel.rows.length + 3 * terms.length) + terms.length ** 3 / 6;
    const stretch = sum(this.observations.map(({ value }) => {
      const deviations = this.#deviations(value);
      return deviations < BENDS.mostDeviations ? bend * deviations : 0;
    }));
    const surprises = Object.entries(PRIORS).map(([name, { usual, spread }]) =>
      Math.log(settings[name as keyof Settings] / usual) / spread
    );
    return this.#posterior.evidence + stretch - sum([...surprises, bend / BENDS.spread].map((z) => z * z)) / 2;
  }

  /** Keeps the most plausible value of one setting, and says whether that is a new one. */
  *#choose(name: keyof Settings, others: readonly number[]): Generator<void, boolean> {
    const before = this.#settings;
    let best = this.#condition(before, this.#kernel);
    for (const value of others.filter((other) => other !== before[name])) {
      const settings = { ...before, [name]: value };
      const kernel = name === "interaction" || name === "noise" ? this.#kernelFor(settings) : this.#kernel;
      const plausibility = this.#condition(settings, kernel);
      yield;
      if (!(plausibility > best)) continue;
      best = plausibility;
      this.#settings = settings;
      this.#kernel = kernel;
    }
    return this.#settings !== before;
  }

  *#refit(): Generator<void> {
    const { length } = this.observations;
    const manyAreNew = length > 2 * Math.max(REFIT.first, this.#fittedAt);
    const ofKernel = length <= REFIT.lastOfKernel || manyAreNew;
    const errors = this.observations.filter(({ standardError }) => standardError);
    if (ofKernel && errors.length) {
      this.#usualVariance = sum(errors.map(({ standardError, samples }) => samples * standardError! ** 2)) /
        errors.length;
      this.#kernel = this.#kernelFor(this.#settings);
    }
    this.#fittedAt = length;
    for (let round = 0; round < (manyAreNew ? REFIT.mostRounds : 1); round++) {
      const { interaction, noise } = this.#settings;
      let moved = yield* this.#choose("bend", this.#options.straight ? [] : BENDS.tried);
      if (this.#described) {
        yield* this.#choose("overall", STRENGTHS);
        yield* this.#choose("local", STRENGTHS);
      }
      if (ofKernel && (yield* this.#choose("interaction", [interaction / 2, interaction * 2]))) moved = true;
      if (ofKernel && this.#options.noisy && (yield* this.#choose("noise", [noise / 3, noise * 3]))) moved = true;
      if (!moved) return;
    }
  }

  /** Brings the guesses up to date with the observations, of which there must be one. It yields between its steps. */
  *fit(): Generator<void> {
    const { observations } = this;
    while (this.#kernel.rows.length > observations.length) this.#kernel.pop();
    const mean = sum(observations.map(({ value }) => value)) / observations.length;
    const variance = sum(observations.map(({ value }) => (value - mean) ** 2)) / observations.length;
    this.#standard = { mean, deviation: Math.sqrt(variance) || 1 };
    if (observations.length >= Math.max(REFIT.first, REFIT.growth * this.#fittedAt)) yield* this.#refit();
    this.#condition(this.#settings, this.#kernel);
    this.#unit = this.#posterior.scale;
  }

  /** What each observed set is believed to be worth once the noise is taken out, on the model's scale. */
  smoothed(): Float64Array {
    return this.#values.map((value, t) => value - this.#kernel.rows[t].noise * this.#posterior.weights[t]);
  }

  /** What each element seems to add beyond the usual, on the model's scale. */
  worths(): Float64Array {
    const { weights } = this.#posterior;
    const worths = new Float64Array(this.#options.dimension);
    for (const [t, { set }] of this.observations.entries()) {
      for (const element of set) worths[element] += weights[t] / this.#options.size;
    }
    return worths;
  }

  /** One set's value less another's, in the function's units. The model must be `straight`, and just fitted. */
  difference(set: IndexSet, other: IndexSet): Guess {
    const { mean, deviation } = this.#posterior.difference(set, other);
    return { mean: mean * this.#standard.deviation, deviation: deviation * this.#standard.deviation };
  }

  /** `candidates` is how many further elements will be tried, for the count of work. */
  around(set: IndexSet, candidates: number): Neighbourhood {
    const { length: rows } = this.#kernel.rows;
    const { terms: { length: terms }, work } = this.#basis;
    const holders = rows * this.#options.size / this.#options.dimension;
    this.#work += rows * (rows + terms) + (set.length + candidates) * work +
      candidates * (40 + terms * terms / 2 + holders * (holders / 2 + terms));
    return this.#posterior.around(set);
  }
}
