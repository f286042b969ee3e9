import { FRESH_SAMPLES, measure } from "../engine/measure.ts";
import type { Method, Workspace } from "../engine/method.ts";

/** Values the answer by new samples. Those that chose it would flatter it. */
export const freshSamples: Method<Workspace> = {
  name: "fresh samples",
  unlisted: true,
  priority: FRESH_SAMPLES.share,
  queries: () => FRESH_SAMPLES,
  applies: ({ incumbent }) => incumbent.exists,
  search: ({ incumbent, effort }) => measure(incumbent, effort.queriesLeft),
};
