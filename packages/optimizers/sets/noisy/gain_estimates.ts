import { clamp, sum } from "@submax/core/internal";

/** A normal belief about a number. */
export interface Estimate {
  readonly mean: number;
  readonly variance: number;
}

/** Once the set around it has changed entirely, a gain has moved by about this share of the element's own worth. */
const DRIFT = 0.4;
/** Noise may make the common fall of gains look like any number. */
const LEVEL = { least: 0.01, most: 1 };
const UNKNOWN: Estimate = { mean: 0, variance: Infinity };

/** Two independent estimates of one number, combined. Where neither has an error, the second counts. */
export function pooled(first: Estimate, second: Estimate): Estimate {
  if (second.variance === Infinity) return first;
  if (first.variance === Infinity || second.variance === 0) return second;
  const weight = first.variance / (first.variance + second.variance);
  return { mean: first.mean + weight * (second.mean - first.mean), variance: weight * second.variance };
}

/** What each element is believed to gain, from all its races. An estimate grows vaguer as the set changes. */
export class GainEstimates {
  /** In units of `#level`, as is `#worth`. */
  readonly #latest: (Estimate & { readonly at: number })[];
  /** The largest gain that each element has been believed to have. */
  readonly #worth: Float64Array;
  /** Gains fall together as a set grows, so those that were not measured follow those that were. */
  #level = 1;
  #changed = 0;

  constructor(dimension: number) {
    this.#latest = new Array(dimension).fill({ ...UNKNOWN, at: 0 });
    this.#worth = new Float64Array(dimension);
  }

  of(element: number): Estimate {
    const { mean, variance, at } = this.#latest[element];
    const drift = (DRIFT * this.#worth[element]) ** 2 * Math.min(1, this.#changed - at);
    return { mean: this.#level * mean, variance: this.#level ** 2 * (variance + drift) };
  }

  /** Replaces what is believed of an element. */
  set(element: number, { mean, variance }: Estimate): void {
    const level = this.#level;
    this.#latest[element] = { mean: mean / level, variance: variance / level ** 2, at: this.#changed };
    this.#worth[element] = Math.max(this.#worth[element], Math.abs(mean / level));
  }

  /** Takes in the gains that a race measured. After it, `share` of the set changes. */
  learn(measured: ReadonlyMap<number, Estimate>, share: number): void {
    const pairs = [...measured].map(([i, seen]) => ({ seen, expected: this.of(i) }))
      .filter(({ seen, expected }) => seen.variance + expected.variance < Infinity);
    const expected = sum(pairs.map((pair) => pair.expected.mean));
    if (expected > 0) {
      const mean = sum(pairs.map(({ seen }) => seen.mean)) / expected;
      // They all subtract the same set's mean, so their errors do not cancel.
      const variance = (sum(pairs.map(({ seen }) => Math.sqrt(seen.variance))) / expected) ** 2;
      const change = pooled({ mean: 1, variance: DRIFT ** 2 * share }, { mean, variance }).mean;
      this.#level = clamp(this.#level * change, LEVEL.least, LEVEL.most);
    }
    for (const [i, seen] of measured) this.set(i, pooled(this.of(i), seen));
    this.#changed += share;
  }
}
