import { addScaled } from "@submax/core/internal";
import { withOraclePauses } from "@submax/linear/internal";
import type { Method } from "../../engine/method.ts";
import type { PointWorkspace } from "../workspace.ts";

/** It is a start for the polish, which needs most of the queries. On a straight function it is the only other start. */
const PRIORITY = { curved: 0.15, straight: 0.2 };
/** With fewer gradients than these, a projected step does as well on a curved function, and a vertex on a straight. */
const LEAST_GRADIENTS = { curved: 3, straight: 2.4 };
/** The guarantee is then within about one per cent of 1 − 1/e. */
const MAX_STEPS = 40;

/**
 * Frank–Wolfe from the origin in equal steps, which reaches 1 − 1/e of the optimum as the steps grow in number. On a
 * straight function it waits for the first polish, and its point becomes a candidate for a second.
 */
export const continuousGreedy: Method<PointWorkspace> = {
  name: "continuous greedy",
  priority: ({ findings }) => findings.shape?.straight ? PRIORITY.straight : PRIORITY.curved,
  applies({ effort, probe, findings: { shape, slopesAtBest } }) {
    if (!probe.seesBelow) return false;
    const gradients = effort.queriesLeft / probe.sweep;
    if (!shape?.straight) return shape !== undefined && gradients >= LEAST_GRADIENTS.curved;
    return slopesAtBest !== undefined && gradients >= LEAST_GRADIENTS.straight;
  },
  *search({ probe, effort, findings }) {
    const steps = Math.min(MAX_STEPS, Math.floor(effort.queriesLeft / probe.sweep));
    const slopes = findings.origin!.slopes.slice();
    const x = new Float64Array(slopes.length);
    for (let step = 0; step < steps; step++) {
      if (step > 0 && effort.queriesLeft > probe.sweep) yield* probe.gradient(x, slopes);
      addScaled(x, 1 / steps, yield* withOraclePauses(() => probe.fullVertex(slopes)));
    }
    const point = yield* probe.visit(x);
    if (findings.shape!.straight) findings.candidates.push(point);
  },
};
