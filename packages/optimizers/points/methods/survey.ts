import type { Search } from "@submax/core";
import { dot, range, sum, support } from "@submax/core/internal";
import type { Method } from "../../engine/method.ts";
import type { Probe } from "../probe.ts";
import { UnitSteps } from "../unit_steps.ts";
import type { PointWorkspace } from "../workspace.ts";

/** The steepest axes bend the most, so a few of them tell for all. */
const AXES = 4;
/** The axes, the origin, and one query with which to act on what they show. */
const LEAST_QUERIES = AXES + 2;
/** A function is straight if its axes keep this share of what their first slopes promise. Multilinear ones keep all. */
const STRAIGHT = 0.9;
/** Where a vertex keeps less than this share of its promise, its coordinates get in each other's way. */
const INTERACTING = 0.85;
/** With more than this share of the coordinates in an answer, picking them one by one costs more than gradients. */
const SPARSE = 0.25;
/** A gain under this share of the rise from the origin is within the error of the differences. */
const NEGLIGIBLE = 1e-7;

function* isStraight(probe: Probe, atOrigin: number, slopes: Float64Array): Search<Float64Array, boolean> {
  const reach = probe.axisEnds;
  const promise = (i: number): number => slopes[i] * reach[i];
  const steepest = range(reach.length).sort((a, b) => promise(b) - promise(a)).slice(0, AXES);
  const values = yield* probe.along(new Float64Array(reach.length), steepest, (i) => reach[i]);
  return sum(values) - values.length * atOrigin >= STRAIGHT * sum(steepest.map(promise));
}

/** Finds the function's shape, which decides the methods that follow. */
export const survey: Method<PointWorkspace> = {
  name: "survey",
  unlisted: true,
  applies: ({ effort, findings, incumbent }) =>
    effort.queriesLeft >= LEAST_QUERIES && findings.origin !== undefined && incumbent.exists,
  *search({ probe, ascent, effort, incumbent, findings }) {
    const { slopes, vertex } = findings.origin!;
    if (!probe.seesBelow) {
      ascent.negligible = NEGLIGIBLE * Math.abs(incumbent.value - vertex.value);
      findings.shape = { straight: false, combinatorial: false, gradientsLeft: effort.queriesLeft / (probe.sweep + 1) };
      return;
    }
    const [atOrigin] = yield* probe.inspect([new Float64Array(slopes.length)]);
    ascent.negligible = NEGLIGIBLE * Math.abs(incumbent.value - atOrigin);
    const straight = yield* isStraight(probe, atOrigin, slopes);
    const interacting = vertex.value - atOrigin < INTERACTING * dot(vertex.x, slopes);
    const sparse = support(vertex.x).length <= SPARSE * probe.free.length;
    const gradientsLeft = effort.queriesLeft / (probe.sweep + 1);
    findings.shape = {
      straight,
      combinatorial: straight && interacting && sparse,
      units: straight || gradientsLeft < 1 ? UnitSteps.of(probe.domain, probe.reach) : undefined,
      gradientsLeft,
    };
  },
};
