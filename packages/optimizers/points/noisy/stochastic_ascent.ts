import type { Search } from "@submax/core";
import { addScaled, clamp, dot, maxAbs } from "@submax/core/internal";
import { momentum } from "@submax/estimators";
import { withOraclePauses } from "@submax/linear/internal";
import type { Method } from "../../engine/method.ts";
import { vertexOf } from "../geometry/domain.ts";
import { evenSplit } from "../geometry/even_split.ts";
import { madePositive } from "../geometry/positive.ts";
import { nearest, unitsOf } from "../geometry/projection.ts";
import { suitsRegression } from "./model_regression.ts";
import { mayFall, type NoisyPointWorkspace, slopesAt, sweepsLeft } from "./point_workspace.ts";

/** Noise is divided by the span of a difference, so it is as wide as the function's bend allows. */
const SPAN = { straight: 1, curved: 0.25 };
/** Continuous greedy only has to reach a good region, so it takes a share of the sweeps and a few dozen at most. */
const GREEDY_STEPS = { share: 0.25, most: 30 };
/** A trial step, as a share of the longest reach: short enough to meet only the nearby faces of the polytope. */
const TRIAL_STEP = 0.05;
/** The first step, as a share of the start's length. It may cross much of the polytope, and later ones shrink. */
const FIRST_STEP = 0.5;
/** In trial steps. Where the constraint blocks nearly all of the gradient, a longer one would upset the projection. */
const LONGEST_STEP = 1e4;

function* continuousGreedy(
  workspace: NoisyPointWorkspace,
  span: number,
  steps: number,
): Search<Float64Array, Float64Array> {
  const { domain, free, effort, random } = workspace;
  const x = new Float64Array(domain.upper.length);
  const units = unitsOf(workspace.reach);
  const gradient = momentum({ dimension: x.length });
  for (let step = 0; step < steps; step++) {
    const measured = sweepsLeft(workspace) > 0 ? free : random.shuffle([...free]).slice(0, effort.queriesLeft / 2);
    const slopes = yield* slopesAt(workspace, domain.confine(x), span, measured);
    gradient.update(slopes);
    const direction = mayFall(workspace) ? gradient.average : madePositive(gradient.average, slopes, units);
    addScaled(x, 1 / steps, yield* withOraclePauses(() => vertexOf(domain.polytope, direction)));
  }
  return domain.confine(x);
}

/** AdaGrad's step lengths. The answer is an average of the iterates in which the late ones weigh most. */
function* projectedAscent(workspace: NoisyPointWorkspace, span: number, start: Float64Array): Search<Float64Array> {
  const { domain: { polytope, confine }, reach, free, incumbent } = workspace;
  const units = unitsOf(reach);
  const inUnits = (x: Float64Array): Float64Array => x.map((at, i) => at / units[i]);
  const side = maxAbs(inUnits(reach));
  const radius = Math.sqrt(dot(inUnits(start), inUnits(start))) || span * side;
  const mean = start.slice();
  let x = start;
  let squares = 0;
  let weight = 0;
  for (let step = 1; sweepsLeft(workspace) > 0; step++) {
    const slopes = (yield* slopesAt(workspace, x, span, free)).map((slope, i) => slope * units[i]);
    const moved = (length: number): Search<never, Float64Array> =>
      withOraclePauses(() => nearest(polytope, x.map((at, i) => at + length * slopes[i] * units[i]), x, units));
    // The step is scaled by the part of the gradient that the constraint lets through.
    const trial = TRIAL_STEP * side / (maxAbs(slopes) || 1);
    const usable = inUnits((yield* moved(trial)).map((at, i) => (at - x[i]) / trial));
    squares += dot(usable, usable);
    x = confine(yield* moved(squares ? Math.min(FIRST_STEP * radius / Math.sqrt(squares), LONGEST_STEP * trial) : 0));
    weight += step ** 2;
    for (let i = 0; i < x.length; i++) mean[i] += step ** 2 / weight * (x[i] - mean[i]);
    incumbent.lead(confine(mean));
  }
}

/** Continuous greedy with momentum, then projected ascent, both on slopes from wide differences. */
export const stochasticAscent: Method<NoisyPointWorkspace> = {
  name: "stochastic ascent",
  applies: (workspace) => workspace.free.length > 0 && !workspace.units && !suitsRegression(workspace),
  *search(workspace) {
    const span = workspace.straight ? SPAN.straight : SPAN.curved;
    const steps = clamp(Math.floor(GREEDY_STEPS.share * sweepsLeft(workspace)), 1, GREEDY_STEPS.most);
    const { interior, domain, reach } = workspace;
    // Continuous greedy's path from the origin is feasible only where no row asks for a minimum.
    const start = workspace.start ??
      (interior?.downClosed === false ? evenSplit(domain, reach) : yield* continuousGreedy(workspace, span, steps));
    workspace.incumbent.lead(start);
    yield* projectedAscent(workspace, span, start);
  },
};
