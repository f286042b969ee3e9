import type { Query, Search } from "@submax/core";
import { addScaled } from "@submax/core/internal";
import { momentum } from "@submax/estimators";
import { withOraclePauses } from "@submax/linear/internal";
import { measure } from "../engine/measure.ts";
import { vertexOf } from "../points/geometry/domain.ts";
import { madePositive } from "../points/geometry/positive.ts";
import type { Run } from "../engine/run.ts";
import type { Plan } from "./_plan.ts";
import type { PaperOptions } from "./options.ts";

/** Algorithms 1 and 2 of the paper. With a first-order gradient it is SCG, and with ρ = 1 too, Continuous Greedy. */
export function* frankWolfe(run: Run<Query>, plan: Plan, options: PaperOptions): Search<Query> {
  const { relaxation, gradient, steps, origin, iterations: T } = plan;
  const x = origin.slice(); // The paper's xₜ + δ·1.
  const g = new Float64Array(x.length), v = new Float64Array(x.length);
  const gBar = momentum({ dimension: x.length, rho: options.rho ?? (gradient.steady ? () => 1 : undefined) });
  let t = 0;
  // Stopped early, the answer is the mean of the vertices so far. Unlike xₜ, that is feasible for every polytope.
  run.incumbent.follow(() => {
    const mean = t ? x.map((value, i) => (value - origin[i]) * (T / t)) : vertexOf(steps, new Float64Array(x.length));
    addScaled(mean, 1, origin);
    return relaxation.round(mean, plan.shrunk);
  });

  while (t < T) {
    yield* gradient.estimate(x, plan.batchSize(t + 1), g);
    gBar.update(g);
    const direction = options.fill ? madePositive(gBar.average, g) : gBar.average;
    yield* withOraclePauses(() => steps.maximizeLinear(direction, v));
    addScaled(x, 1 / T, v);
    relaxation.record(v);
    t++;
    run.report();
  }
  yield* measure(run.incumbent, plan.closingSamples);
}
