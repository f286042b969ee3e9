import { maxAbs, range } from "@submax/core/internal";
import { withOraclePauses } from "@submax/linear/internal";
import type { Method } from "../../engine/method.ts";
import { nearest } from "../geometry/projection.ts";
import type { PointWorkspace } from "../workspace.ts";

/** Enough lengths for each to be about half the one before. A wider batch tries more at no cost in time. */
const LENGTHS = 7;
/** In sides of the box: from a step that lands near a vertex, down to a `span` of it, which stays well inside. */
const STEP = { longest: 8, span: 0.005 };

/**
 * Tries projected steps of many lengths from the origin. On a curved function they spread the budget far better than
 * a vertex does, and the best length says how curved it is.
 */
export const projectedStep: Method<PointWorkspace> = {
  name: "projected step",
  applies: ({ effort, findings, probe }) =>
    probe.seesBelow && findings.shape?.straight === false && effort.queriesLeft >= 1,
  queries: ({ width }) => ({ least: 1, most: Math.max(LENGTHS, width) }),
  *search({ probe, ascent, effort, incumbent, findings }) {
    const { slopes } = findings.origin!;
    const { reach, units, domain } = probe;
    const steepest = maxAbs(slopes.map((slope, i) => slope * units[i])) || 1;
    const longest = STEP.longest * maxAbs(reach.map((side, i) => side / units[i])) / steepest;
    const count = effort.queriesLeft;
    const lengths = range(count).map((k) => longest * STEP.span ** (k / count));
    const start = incumbent.answer();
    const targets = lengths.map((length) => slopes.map((slope, i) => length * slope * units[i] ** 2));
    const points = yield* withOraclePauses(() => targets.map((to) => nearest(domain.polytope, to, start, units)));
    const values = yield* probe.values(points);
    const best = values.indexOf(Math.max(...values));
    if (best > 0) ascent.stepLength = lengths[best];
  },
};
