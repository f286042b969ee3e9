import type { Method } from "../../engine/method.ts";
import { isInside } from "../geometry/feasibility.ts";
import type { PointWorkspace } from "../workspace.ts";

/**
 * Values the start or an even split, so that one query already gives a fair answer, and a model has
 * somewhere to begin. Then it takes up the best answer of earlier runs.
 */
export const centralStart: Method<PointWorkspace> = {
  name: "even split",
  unlisted: true,
  applies: ({ effort }) => effort.queriesLeft >= 1,
  *search({ probe, centre, earlier, effort, start, incumbent }) {
    if (start) yield* probe.visit(start.slice());
    if (effort.queriesLeft >= 1) yield* probe.visit(centre.slice());
    const [best] = earlier.filter(({ x }) => isInside(probe.domain, x)).sort((a, b) => b.value - a.value);
    if (best?.value > incumbent.value && effort.queriesLeft >= 1) yield* probe.visit(best.x);
  },
};
