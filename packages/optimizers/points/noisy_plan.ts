import { support } from "@submax/core/internal";
import { PAUSE } from "../engine/method.ts";
import type { Plan } from "../engine/plan.ts";
import { randomVertex } from "./geometry/domain.ts";
import { evenSplit } from "./geometry/even_split.ts";
import { isInside } from "./geometry/feasibility.ts";
import { interiorOf } from "./geometry/interior.ts";
import { reachOf } from "./probe.ts";
import { centreFor } from "./start.ts";
import type { PointRun } from "./run.ts";
import { curvatureCheck } from "./noisy/curvature_check.ts";
import { defaultQueries } from "../shared/default_queries.ts";
import { finalRace, openingRace } from "../sets/noisy/final_race.ts";
import { freshSamples } from "../shared/fresh_samples.ts";
import { inWholeUnits, switchToUnits } from "./noisy/in_whole_units.ts";
import type { NoisyPointWorkspace } from "./noisy/point_workspace.ts";
import { modelRegression, suitsRegression } from "./noisy/model_regression.ts";
import { racedGreedy } from "../sets/noisy/raced_greedy.ts";
import { racedSwaps } from "../sets/noisy/raced_swaps.ts";
import { startSamples } from "./noisy/start_samples.ts";
import { stochasticAscent } from "./noisy/stochastic_ascent.ts";
import { BEFORE_TOP_UP, topUp } from "./noisy/top_up.ts";
import { defaultUpperCheck } from "./methods/default_upper.ts";

/** Sets up the tools, and gives the incumbent the start or a random vertex. */
export function openNoisyPoints(run: PointRun): NoisyPointWorkspace {
  const { domain, constraint, incumbent, start } = run;
  const reach = reachOf(domain);
  // The first LP may outlast the time limit.
  incumbent.guard((x) => isInside(domain, x), new Float64Array(reach.length));
  const vertex = start ?? randomVertex(domain, run.random);
  incumbent.guard((x) => isInside(domain, x), vertex);
  const free = support(reach);
  const modelled = suitsRegression({ free, domain });
  const centre = modelled ? centreFor(evenSplit(domain, reach), start) : vertex;
  return {
    ...run.workspace(),
    opaque: true,
    smallestStep: 0,
    constraint,
    domain,
    interior: interiorOf(domain, reach),
    start,
    centre,
    earlier: modelled ? run.recall(centre) : [],
    reach,
    free,
    straight: false,
  };
}

/** The plan for noisy continuous functions. */
export const noisyPoints: Plan<NoisyPointWorkspace, PointRun> = {
  *open(run) {
    const workspace = openNoisyPoints(run);
    run.incumbent.lead(run.incumbent.answer());
    yield PAUSE;
    return workspace;
  },
  defaultQueries,
  start: [
    startSamples,
    curvatureCheck,
    switchToUnits,
    modelRegression,
    inWholeUnits(racedGreedy),
    inWholeUnits(openingRace),
  ],
  improve: [
    inWholeUnits(racedSwaps, BEFORE_TOP_UP.swaps),
    inWholeUnits(finalRace, BEFORE_TOP_UP.finalRace),
    topUp,
    stochasticAscent,
  ],
  finish: [freshSamples, defaultUpperCheck],
};
