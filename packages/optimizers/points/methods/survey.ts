import type { Search } from "@submax/core";
import { dot, sum, support } from "@submax/core/internal";
import { withOraclePauses } from "@submax/linear/internal";
import type { Method, Sequels } from "../../engine/method.ts";
import type { Point } from "../probe.ts";
import { UnitSteps } from "../unit_steps.ts";
import type { PointWorkspace } from "../workspace.ts";
import { unitSearch } from "./unit_steps.ts";

/** A few axes tell for all. */
const AXES = 4;
/** Their first slopes are taken over this share of their length. */
const NEAR = 1 / 64;
/** A function is straight if its axes give this share of what their first slopes promise. An S-curve gives far more. */
const STRAIGHT = { least: 0.9, most: 2 };
/** Where a vertex keeps less than this share of its promise, its coordinates get in each other's way. */
const INTERACTING = 0.85;
/** With more than this share of the coordinates in an answer, picking them one by one costs more than gradients. */
const SPARSE = 0.25;
/** A gain under this share of the rise from the origin is within the error of the differences. */
const NEGLIGIBLE = 1e-7;

function* isStraight({ probe }: PointWorkspace, origin: Point, axes: number[]): Search<Float64Array, boolean> {
  const ends = probe.axisEnds;
  const near = yield* probe.along(origin.x, axes, (i) => NEAR * ends[i]);
  const far = yield* probe.along(origin.x, axes, (i) => ends[i]);
  for (const [k, i] of axes.entries()) {
    const middle = { x: origin.x.with(i, NEAR * ends[i]), value: near[k] };
    probe.audit.checkChord(origin, middle, { x: origin.x.with(i, ends[i]), value: far[k] }, NEAR);
  }
  const rise = sum(far) - axes.length * origin.value;
  const promise = (sum(near) - axes.length * origin.value) / NEAR;
  return rise >= STRAIGHT.least * promise && rise <= STRAIGHT.most * promise;
}

/** Tries the vertex that the slopes at the origin point to. Whole units come before ascent if their order matters. */
function* fromOrigin(
  workspace: PointWorkspace,
  atOrigin: number,
  order: number[],
): Search<Float64Array, Sequels<PointWorkspace>> {
  const { probe, ascent, effort } = workspace;
  const { free, reach } = probe;
  const slopes = new Float64Array(reach.length);
  const seen = ascent.canAfford(free.length) ? free : order.slice(0, Math.max(0, effort.queriesLeft - 2));
  if (!seen.length) return;
  yield* probe.gradient(new Float64Array(reach.length), slopes, seen);
  // With too few queries for every coordinate, the unseen ones are taken to be average.
  const average = sum(slopes) / seen.length;
  for (const i of order.slice(seen.length)) slopes[i] = average;
  const vertex = yield* probe.visit(yield* withOraclePauses(() => probe.fullVertex(slopes)));

  const interacting = vertex.value - atOrigin < INTERACTING * dot(vertex.x, slopes);
  const sparse = support(vertex.x).length <= SPARSE * free.length;
  const units = UnitSteps.of(probe.domain, reach);
  return units && [unitSearch(workspace, units, slopes, (interacting && sparse) || !ascent.canAfford(free.length))];
}

/**
 * Finds whether the function is nearly straight along the axes, in which case good answers lie near vertices. A curved
 * one is left to ascent from the even split, where slopes say more than at the origin.
 */
export const survey: Method<PointWorkspace> = {
  name: "survey",
  unlisted: true,
  applies: ({ effort, incumbent }) => effort.queriesLeft >= 1 && incumbent.exists,
  *search(workspace) {
    const { probe, ascent, incumbent, random } = workspace;
    const lowest = probe.seesBelow ? new Float64Array(probe.reach.length) : probe.fullVertex(probe.reach);
    const [atLowest] = yield* probe.inspect([lowest]);
    ascent.negligible = NEGLIGIBLE * Math.abs(incumbent.value - atLowest);
    if (!probe.seesBelow) return;
    const order = random.shuffle([...probe.free]);
    const testable = ascent.canAfford(probe.free.length + 2 * AXES);
    if (!testable || (yield* isStraight(workspace, { x: lowest, value: atLowest }, order.slice(0, AXES)))) {
      return yield* fromOrigin(workspace, atLowest, order);
    }
    ascent.stepLength = undefined;
  },
};
