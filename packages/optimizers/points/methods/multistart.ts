import type { Search } from "@submax/core";
import { range } from "@submax/core/internal";
import { type Method, PAUSE } from "../../engine/method.ts";
import { vertexOf } from "../geometry/domain.ts";
import type { Point } from "../probe.ts";
import { nearest } from "../geometry/projection.ts";
import { isIrregular, type PointWorkspace } from "../workspace.ts";

/** Each start is the best of this many random points, or of fewer, so that some starts lie in poorer basins. */
const DRAWS = 16;
/** It ends after this many starts in a row without a gain. One local maximum of a concave function is enough. */
const PATIENCE = { general: 16, concave: 1 };
/** Some draws shrink toward the lowest vertex by up to this many decades, for a peak in a box that is far too large. */
const SHRINK = { chance: 0.25, decades: 6 };
/** Random steps as a share of each range. These factors hold the length where about one step in five succeeds. */
const STRIDE = { first: 0.1, least: 1e-8, grow: 2, shrink: 0.84 };
/** Random steps pay in few dimensions only, so a walk is no longer than this. */
const MOST_STRIDES = 250;
/** A gain under this share of the value does not count as one. */
const NEGLIGIBLE = 1e-9;

/** A random feasible point: a vertex, or a mix of two, whose directions may have either sign. */
function draw({ probe: { domain, reach }, random }: PointWorkspace, lowest: Float64Array): Float64Array {
  const vertex = (): Float64Array => {
    const lean = random.uniform();
    return vertexOf(domain.polytope, reach.map((side) => side && (lean + random.normal()) / side));
  };
  const mix = (from: Float64Array, to: Float64Array, share: number): Float64Array =>
    from.map((value, i) => value + share * (to[i] - value));
  let x = vertex();
  for (let more = Math.floor(3 * random.uniform()); more > 0; more--) x = mix(x, vertex(), random.uniform());
  return random.uniform() < SHRINK.chance ? mix(lowest, x, 10 ** (-SHRINK.decades * random.uniform())) : x;
}

/** Random steps of adaptive length from the answer. They pass the kinks and ledges at which differences mislead. */
function* walk({ probe, effort, incumbent, random, width }: PointWorkspace): Search<Float64Array> {
  let stride = STRIDE.first;
  for (let taken = 0; taken < MOST_STRIDES && stride > STRIDE.least && effort.queriesLeft >= 1; taken++) {
    const x = incumbent.answer();
    const before = incumbent.value;
    const step = (): Float64Array =>
      nearest(
        probe.domain.polytope,
        x.map((value, i) => value + stride * probe.reach[i] * random.normal()),
        x,
        probe.units,
      );
    yield* probe.values(range(Math.min(width, effort.queriesLeft)).map(step));
    stride = Math.min(1, stride * (incumbent.value > before ? STRIDE.grow : STRIDE.shrink));
  }
}

function* bestDraw(workspace: PointWorkspace, lowest: Float64Array, count: number): Search<Float64Array, Point> {
  const points: Float64Array[] = [];
  while (points.length < count) {
    points.push(draw(workspace, lowest));
    yield PAUSE;
  }
  const values = yield* workspace.probe.values(points);
  const best = values.indexOf(Math.max(...values));
  return { x: points[best], value: values[best] };
}

/**
 * Climbs from random points all over the polytope, for functions with peaks, thresholds or complements. It guarantees
 * only a local maximum.
 */
export const multistart: Method<PointWorkspace> = {
  name: "multistart",
  // Where no challenge may look below the answer, the function's shape stays unknown.
  applies: (workspace) => (isIrregular(workspace) || !workspace.probe.seesBelow) && workspace.effort.queriesLeft >= 1,
  *search(workspace) {
    const { probe, ascent, effort, incumbent, objective } = workspace;
    const patience = objective.shape?.concave ? PATIENCE.concave : PATIENCE.general;
    const lowest = vertexOf(probe.domain.polytope, probe.reach.map(() => -1));
    yield* probe.visit(lowest);
    let walkedAt = -Infinity;
    for (let start = 0, idle = 0; idle < patience && effort.queriesLeft >= 1; start++) {
      const before = incumbent.value;
      const count = Math.min(effort.queriesLeft, start % 2 ? DRAWS / 4 : DRAWS);
      const point = yield* bestDraw(workspace, lowest, count);
      ascent.negligible = NEGLIGIBLE * Math.abs(incumbent.value) || 0;
      ascent.stepLength = Infinity;
      yield* ascent.converge(point);
      idle = ascent.isWorthwhile(incumbent.value - before) ? 0 : idle + 1;
      if (idle === 0 || !ascent.isWorthwhile(incumbent.value - walkedAt)) continue;
      yield* walk(workspace);
      walkedAt = incumbent.value;
    }
  },
};
