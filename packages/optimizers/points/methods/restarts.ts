import type { Random } from "@submax/core";
import { sum } from "@submax/core/internal";
import type { Method } from "../../engine/method.ts";
import { hasSlowOracles } from "../geometry/slow_oracles.ts";
import { isIrregular, type PointWorkspace } from "../workspace.ts";

/**
 * Restarts end after the queries of this many gradients without a gain. Counting queries treats all widths alike, and
 * small problems, whose restarts are cheap, count as if they had `leastDimension` coordinates.
 */
const PATIENCE = { gradients: 12, leastDimension: 80 };
/** A better answer is polished in full only if this many gradients are left, since one alone seldom moves it. */
const GRADIENTS_TO_POLISH = 4;
/** Where the best point need not be near a vertex, most queries are left to starts from anywhere. */
const IRREGULAR_PRIORITY = 0.25;

/** The slopes with noise on those in `open`, as large as their own spread so that their order changes. */
function perturbed(slopes: Float64Array, open: readonly number[], random: Random): Float64Array {
  const mean = sum(open.map((i) => slopes[i])) / open.length;
  const spread = Math.sqrt(sum(open.map((i) => (slopes[i] - mean) ** 2)) / open.length) || 0;
  const result = slopes.slice();
  for (const i of open) result[i] += spread * random.normal();
  return result;
}

/** Jumps to vertices of perturbed slopes and climbs again, since the function need not be concave. */
export const restarts: Method<PointWorkspace> = {
  name: "restarts",
  priority: (workspace) => isIrregular(workspace) ? IRREGULAR_PRIORITY : 1,
  // With slow oracles each restart takes seconds, so it waits for a user who has given it the time.
  applies: ({ ascent, probe, effort }) =>
    ascent.slopesAtBest !== undefined && (effort.openEnded || !hasSlowOracles(probe.domain.polytope)),
  *search({ probe, ascent, effort, incumbent, random }) {
    const patience = PATIENCE.gradients * Math.max(PATIENCE.leastDimension, probe.free.length);
    let gainedAt = effort.used.queries;
    while (effort.used.queries < gainedAt + patience) {
      const x = incumbent.answer();
      const before = incumbent.value;
      ascent.slopes.set(ascent.slopesAtBest!);
      const open = yield* ascent.doubtful(x);
      // The vertex takes one query more.
      if (!ascent.canAfford(open.length + 1)) return;
      const start = yield* probe.visit(probe.fullVertex(perturbed(ascent.slopes, open, random)));
      const moved = [...new Set([...open, ...ascent.differing(x, start.x)])];
      if (!ascent.canAfford(moved.length)) return;
      yield* probe.gradient(start.x, ascent.slopes, moved);
      ascent.stepLength = Infinity;
      yield* ascent.ascend(start, moved);
      if (!ascent.isWorthwhile(incumbent.value - before)) continue;

      if (effort.queriesLeft > GRADIENTS_TO_POLISH * probe.free.length) {
        yield* ascent.converge({ x: incumbent.answer(), value: incumbent.value });
      }
      gainedAt = effort.used.queries;
    }
  },
};
