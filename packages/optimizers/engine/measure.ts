import type { Query, Search } from "@submax/core";
import { sum } from "@submax/core/internal";
import type { Incumbent } from "./incumbent.ts";

/**
 * The fresh samples of a noisy answer: a share of the run's queries that the search does not miss, two so that there
 * is a standard error, and no more than bring that error to a twentieth of the noise.
 */
export const FRESH_SAMPLES = { share: 1 / 40, least: 2, most: 400 };

/** A value, or a mean of two or more samples with its standard error. */
export interface Estimate {
  readonly value: number;
  readonly standardError?: number;
}

export function meanOf(samples: ArrayLike<number>): Estimate {
  const count = samples.length;
  const value = sum(Array.from(samples)) / count;
  if (count < 2) return { value };
  const squares = sum(Array.from(samples, (sample) => (sample - value) ** 2));
  return { value, standardError: Math.sqrt(squares / (count - 1) / count) };
}

export function* sampled<Q extends Query>(query: Q, samples: number): Search<Q, Estimate> {
  const values = yield new Array<Q>(samples).fill(query);
  return meanOf(values.subarray(0, samples));
}

/** Fixes the incumbent's answer, and takes its value from samples that played no part in choosing it. */
export function* measure<Q extends Query>(incumbent: Incumbent<Q>, samples: number): Search<Q> {
  const answer = incumbent.answer();
  incumbent.replace(answer, NaN);
  if (samples < 1) return;
  const { value, standardError } = yield* sampled(answer, samples);
  incumbent.replace(answer, value, { standardError });
}

/** The queries that an algorithm with a fixed schedule keeps for `measure`, out of `total`. */
export function closingSamples(noisy: boolean | undefined, total: number): number {
  if (!noisy) return 1;
  return Math.min(FRESH_SAMPLES.most, Math.max(FRESH_SAMPLES.least, Math.floor(FRESH_SAMPLES.share * total)));
}
