import type { Query, Search } from "@submax/core";
import { sum } from "@submax/core/internal";
import type { Incumbent } from "./incumbent.ts";

/**
 * The fresh samples of a noisy answer: a share of the run's queries that the search does not miss, two so that there
 * is a standard error, and no more than bring that error to a twentieth of the noise.
 */
export const FRESH_SAMPLES = { share: 1 / 40, least: 2, most: 400 };

/** Fixes the incumbent's answer, and takes its value from samples that played no part in choosing it. */
export function* measure<Q extends Query>(incumbent: Incumbent<Q>, samples: number): Search<Q> {
  const answer = incumbent.answer();
  incumbent.replace(answer, NaN);
  if (samples < 1) return;
  const values = (yield new Array<Q>(samples).fill(answer)).subarray(0, samples);
  const mean = sum(values) / samples;
  const variance = sum(values.map((value) => (value - mean) ** 2)) / (samples - 1);
  incumbent.replace(answer, mean, { standardError: samples > 1 ? Math.sqrt(variance / samples) : undefined });
}

/** The queries that an algorithm with a fixed schedule keeps for `measure`, out of `total`. */
export function closingSamples(noisy: boolean | undefined, total: number): number {
  if (!noisy) return 1;
  return Math.min(FRESH_SAMPLES.most, Math.max(FRESH_SAMPLES.least, Math.floor(FRESH_SAMPLES.share * total)));
}
