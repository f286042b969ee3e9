import type { Query, Search } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import type { Incumbent } from "./incumbent.ts";
import { errorsBeside, type StandardErrors } from "./standard_errors.ts";
import type { Trial } from "./answers.ts";
import { fingerprint } from "./fingerprint.ts";

/**
 * The fresh samples of a noisy answer: a share of the run's queries that the search does not miss, two so that there
 * is a standard error, and no more than bring that error to a twentieth of the noise.
 */
export const FRESH_SAMPLES = { share: 1 / 40, least: 2, most: 400 };

/** A value, or a mean of samples with its standard error, which takes two of them or one that has its own. */
export interface Estimate {
  readonly value: number;
  readonly standardError?: number;
}

/** Where each sample has its own error, the mean's is the larger of what those and the samples' scatter say. */
export function meanOf(samples: ArrayLike<number>, errors: StandardErrors = []): Estimate {
  const count = samples.length;
  const value = sum(Array.from(samples)) / count;
  const given = errors.filter((error) => error !== undefined);
  const stated = count > 0 && given.length === count
    ? Math.sqrt(sum(given.map((error) => error ** 2))) / count
    : undefined;
  if (count < 2) return stated === undefined ? { value } : { value, standardError: stated };
  const squares = sum(Array.from(samples, (sample) => (sample - value) ** 2));
  return { value, standardError: Math.max(stated ?? 0, Math.sqrt(squares / (count - 1) / count)) };
}

export function* sampled<Q extends Query>(query: Q, samples: number): Search<Q, Estimate> {
  const values = yield new Array<Q>(samples).fill(query);
  const errors = errorsBeside(values) ?? [];
  const answered = range(samples).filter((k) => errors[k] !== Infinity);
  return meanOf(answered.map((k) => values[k]), answered.map((k) => errors[k]));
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

/** The mean of the samples of one query. Its standard error is there only if each sample stated one. */
export interface Pooled<Q extends Query> extends Trial<Q> {
  readonly samples: number;
}

/** One entry for each query among the trials. */
export function pooled<Q extends Query>(trials: readonly Trial<Q>[]): Pooled<Q>[] {
  const byQuery = new Map<string, Trial<Q>[]>();
  for (const trial of trials) {
    const key = fingerprint(trial.query);
    if (!byQuery.get(key)?.push(trial)) byQuery.set(key, [trial]);
  }
  return Array.from(byQuery.values(), (same) => {
    const samples = same.length;
    const variance = sum(same.map(({ standardError = NaN }) => standardError ** 2));
    const standardError = Number.isNaN(variance) ? undefined : Math.sqrt(variance) / samples;
    return { query: same[0].query, value: sum(same.map(({ value }) => value)) / samples, samples, standardError };
  });
}
