import type { Method } from "../../engine/method.ts";
import { evenSplit } from "../geometry/even_split.ts";
import { isInside } from "../geometry/feasibility.ts";
import { centreFor } from "../start.ts";
import type { PointWorkspace } from "../workspace.ts";

/**
 * Values the start or an even split, so that one query already gives a fair answer, and a model has
 * somewhere to begin. Then it takes up the best answer of earlier runs.
 */
export const centralStart: Method<PointWorkspace> = {
  name: "even split",
  unlisted: true,
  applies: ({ effort }) => effort.queriesLeft >= 1,
  *search({ probe, findings, recall, effort, start, incumbent }) {
    const centre = centreFor(evenSplit(probe.domain, probe.reach), start);
    findings.earlier = recall(centre);
    if (start) findings.start = yield* probe.visit(start.slice());
    findings.centre = centre === start || effort.queriesLeft < 1 ? findings.start! : yield* probe.visit(centre);
    const [best] = findings.earlier.filter(({ x }) => isInside(probe.domain, x)).sort((a, b) => b.value - a.value);
    if (best?.value > incumbent.value && effort.queriesLeft >= 1) yield* probe.visit(best.x);
  },
};
