import { InputError, type Query, type Search } from "@submax/core";
import { addScaled, checkNumber, dot } from "@submax/core/internal";
import { measure } from "../engine/measure.ts";
import { vertexOf } from "../points/geometry/domain.ts";
import type { Run } from "../engine/run.ts";
import type { Plan } from "./_plan.ts";
import type { PaperOptions } from "./options.ts";

export const NO_PROJECTION = "GA and ZGA need a projection, which this constraint lacks; BCG, DBG and SCG need none";

/** Projected gradient ascent: GA, or ZGA when the gradient comes from values. */
export function* ascend(run: Run<Query>, plan: Plan, { stepSize }: PaperOptions): Search<Query> {
  const { relaxation, gradient, steps, origin } = plan;
  if (!steps.project) throw new InputError(NO_PROJECTION);
  const far = vertexOf(steps, origin.map(() => 1)), radius = Math.sqrt(dot(far, far));
  const step = new Float64Array(origin.length), g = step.slice(), x = step.slice();
  const project = (): void => {
    steps.project!(step, step);
    for (let i = 0; i < x.length; i++) x[i] = origin[i] + step[i];
  };
  project();
  run.incumbent.follow(() => relaxation.round(x));

  for (let t = 1, squares = 0; t <= plan.iterations; t++) {
    yield* gradient.estimate(x, plan.batchSize(t), g);
    squares += dot(g, g);
    const eta = typeof stepSize === "function" ? stepSize(t) : stepSize ?? (squares ? radius / Math.sqrt(squares) : 0);
    addScaled(step, checkNumber("stepSize", eta, "non-negative"), g);
    project();
    run.report();
  }
  yield* measure(run.incumbent, plan.closingSamples);
}
