import type { ContinuousFunction, Polytope } from "@submax/core";
import { support } from "@submax/core/internal";
import { PAUSE } from "../engine/method.ts";
import type { Plan } from "../engine/plan.ts";
import { domainOf, randomVertex } from "./geometry/domain.ts";
import { recallFor } from "./earlier.ts";
import { evenSplit } from "./geometry/even_split.ts";
import { isInside } from "./geometry/feasibility.ts";
import { interiorOf } from "./geometry/interior.ts";
import { reachOf } from "./probe.ts";
import { centreFor } from "./start.ts";
import type { Run } from "../engine/run.ts";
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

/** The plan for noisy continuous functions. */
export const noisyPoints: Plan<NoisyPointWorkspace> = {
  *open(run, constraint) {
    const workspace = (run as unknown as Run<Float64Array>).workspace();
    const domain = domainOf(run.objective as ContinuousFunction, constraint as Polytope);
    const reach = reachOf(domain);
    // The first LP may outlast the time limit.
    workspace.incumbent.guard((x) => isInside(domain, x), new Float64Array(reach.length));
    const vertex = run.start ?? randomVertex(domain, run.random);
    workspace.incumbent.guard((x) => isInside(domain, x), vertex);
    workspace.incumbent.lead(vertex);
    yield PAUSE;
    const free = support(reach);
    const modelled = suitsRegression({ free, domain });
    const centre = modelled ? centreFor(evenSplit(domain, reach), run.start) : vertex;
    return {
      ...workspace,
      opaque: true,
      smallestStep: 0,
      constraint: constraint as Polytope,
      domain,
      interior: interiorOf(domain, reach),
      start: run.start,
      centre,
      earlier: modelled ? recallFor(run, domain)(centre) : [],
      reach,
      free,
      straight: false,
    };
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
