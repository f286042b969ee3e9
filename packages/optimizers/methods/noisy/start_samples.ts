import { FRESH_SAMPLES } from "../../engine/measure.ts";
import type { Method } from "../../engine/method.ts";
import { type NoisyPointWorkspace, sample } from "./point_workspace.ts";

/** Samples the user's start about as often as the answer will be, so that the gain between them has a standard error. */
export const startSamples: Method<NoisyPointWorkspace> = {
  name: "start samples",
  unlisted: true,
  priority: FRESH_SAMPLES.share,
  queries: () => FRESH_SAMPLES,
  applies: ({ start }) => start !== undefined,
  *search({ start, effort }) {
    yield* sample(effort.queriesLeft, () => start!);
  },
};
