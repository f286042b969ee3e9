import { addScaled } from "@submax/core/internal";
import { withOraclePauses } from "@submax/linear/internal";
import type { Method } from "../../engine/method.ts";
import type { Point } from "../probe.ts";
import type { PointWorkspace } from "../workspace.ts";

/** Its point may lead nowhere, so most of the queries stay with the best answer. */
const PRIORITY = { path: 0.2, climb: 1 / 3 };
/** The guarantee is then within about one per cent of 1 − 1/e. */
const MAX_STEPS = 40;

function climbFrom(point: Point): Method<PointWorkspace> {
  return {
    name: "polish",
    priority: PRIORITY.climb,
    applies: ({ ascent, probe }) => ascent.canAfford(probe.free.length),
    *search({ ascent }) {
      yield* ascent.converge(point);
    },
  };
}

/**
 * Frank–Wolfe from the origin in equal steps, which reaches 1 − 1/e of the optimum as the steps grow in number. It has
 * no answer until its last step, so it waits for the first polish. Its gradients are cuts, and its point a second start.
 */
export const continuousGreedy: Method<PointWorkspace> = {
  name: "continuous greedy",
  priority: PRIORITY.path,
  applies: ({ effort, probe }) => probe.seesBelow && effort.queriesLeft > probe.sweep,
  *search({ probe, effort }) {
    const steps = Math.min(MAX_STEPS, Math.floor((effort.queriesLeft - 1) / probe.sweep));
    const slopes = new Float64Array(probe.reach.length);
    const x = new Float64Array(slopes.length);
    for (let step = 0; step < steps; step++) {
      if (effort.queriesLeft > probe.sweep) yield* probe.gradient(x, slopes);
      addScaled(x, 1 / steps, yield* withOraclePauses(() => probe.fullVertex(slopes)));
    }
    return [climbFrom(yield* probe.visit(x))];
  },
};
