import { closingSamples } from "../../engine/measure.ts";
import type { Method } from "../../engine/method.ts";
import { type NoisyPointWorkspace, sample } from "./point_workspace.ts";

/** Samples the user's start about as often as the answer will be, so that the gain between them has a standard error. */
export const startSamples: Method<NoisyPointWorkspace> = {
  name: "start samples",
  unlisted: true,
  applies: ({ start }) => start !== undefined,
  *search({ start, effort }) {
    yield* sample(Math.min(effort.queriesLeft, closingSamples(true, effort.queriesLeft)), () => start!);
  },
};
