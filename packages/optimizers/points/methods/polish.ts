import type { Method } from "../../engine/method.ts";
import type { PointWorkspace } from "../workspace.ts";

/** Climbs from the best answer to a local maximum. Its gradients are also the tightest cuts. */
export const polish: Method<PointWorkspace> = {
  name: "polish",
  repeats: "after a better answer",
  applies: ({ ascent, probe, incumbent }) => incumbent.exists && ascent.canAfford(probe.free.length),
  *search({ ascent, incumbent }) {
    yield* ascent.converge({ x: incumbent.answer(), value: incumbent.value });
  },
};
