import { FRESH_SAMPLES, measure } from "../engine/measure.ts";
import type { Method, Workspace } from "../engine/method.ts";

/** A round of samples is kept back only if it is at most this share of the budget. */
const MOST_SHARE = 0.1;

/** Values the answer by new samples. Those that chose it would flatter it. */
export const freshSamples: Method<Workspace> = {
  name: "fresh samples",
  unlisted: true,
  priority: FRESH_SAMPLES.share,
  // A wide run's last round is full, like the others.
  queries: ({ width, effort }) => {
    const least = width <= MOST_SHARE * effort.budget ? Math.max(width, FRESH_SAMPLES.least) : FRESH_SAMPLES.least;
    return { least, most: Math.max(least, FRESH_SAMPLES.most) };
  },
  applies: ({ incumbent }) => incumbent.exists,
  search: ({ incumbent, effort }) => measure(incumbent, effort.queriesLeft),
};
