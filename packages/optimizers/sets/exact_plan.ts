import { combinedCuts } from "../shared/combined_cuts.ts";
import { concaveBound } from "./bounds/concave/concave_bound.ts";
import { coverLagrangian } from "./bounds/cover/lagrangian.ts";
import { facilityLagrangian } from "./bounds/facility/lagrangian.ts";
import { largeSampleBound, smallSampleBound } from "./bounds/facility/sample_bound.ts";
import { sweepBound } from "./bounds/facility/sweep_bound.ts";
import { cutAtHalfAnswer, cutAtWholeAnswer } from "./bounds/marginal_cuts.ts";
import { sweepCut } from "./bounds/sweep_cut.ts";
import { wholeSet } from "./bounds/whole_set.ts";
import type { Plan } from "../engine/plan.ts";
import type { Method } from "../engine/method.ts";
import { nearlyProven } from "./nearly_proven.ts";
import type { SetRun } from "./run.ts";
import { openSets, type SetWorkspace } from "./workspace.ts";
import { annealing, flipsByValue } from "./methods/annealing.ts";
import { fromSubsets, pastLimits } from "./methods/askable.ts";
import { completion } from "./methods/completion.ts";
import { continuousGreedy } from "./methods/continuous_greedy.ts";
import { descent } from "./methods/descent.ts";
import { elimination } from "./methods/elimination.ts";
import { listing } from "./methods/enumeration.ts";
import { feasibleSwaps, swapsAgain } from "./methods/feasible_swaps.ts";
import { firstValue } from "./methods/first_value.ts";
import { kicks } from "./methods/kicks.ts";
import { lazyGreedy } from "./methods/greedy/lazy_greedy.ts";
import { linearizedSearch } from "./methods/linearized_search.ts";
import { appraisal, lastAppraisal } from "./methods/nearby/appraisal.ts";
import { nearbySearch } from "./methods/nearby/nearby_search.ts";
import { probes, spotCheck, wholeSetCheck } from "./methods/probes.ts";
import { quickCover } from "./methods/greedy/quick_cover.ts";
import { quickGreedy } from "./methods/greedy/quick_greedy.ts";
import { randomGreedy } from "./methods/greedy/random_greedy.ts";
import { ranking } from "./methods/ranking.ts";
import { sampleGreedy } from "./methods/greedy/sample_greedy.ts";
import { flipAnnealing } from "./methods/swaps/flip_annealing.ts";
import { swapDescent } from "./methods/swaps/swap_descent.ts";
import { tabuSearch } from "./methods/swaps/tabu_search.ts";
import { modelSearch } from "./model/model_search.ts";
import { pastCut } from "./bounds/past_cut.ts";
import { singleSweep } from "./methods/greedy/single_sweep.ts";

/** Marginal cuts do not beat settled prices, so HiGHS need not be loaded after those, nor while somebody waits. */
const combinedSetCuts: Method<SetWorkspace> = {
  ...combinedCuts,
  applies: (workspace) =>
    !workspace.effort.hurried && combinedCuts.applies(workspace) &&
    (workspace.scale().vast || !nearlyProven(workspace)),
};

/** A simulator may be unable to run all elements at once, and only the bound needs it to. */
const wholeSetOnceAnswered = pastLimits({
  ...wholeSet,
  applies: (workspace) =>
    (!workspace.opaque || !Number.isNaN(workspace.incumbent.value)) && wholeSet.applies(workspace),
});

/** What `auto` does with a set function that has no noise. */
export const exactSets: Plan<SetWorkspace, SetRun> = {
  open: openSets,
  start: [
    wholeSetOnceAnswered,
    pastCut,
    firstValue,
    modelSearch,
    nearbySearch,
    fromSubsets(singleSweep),
    quickCover,
    quickGreedy,
    sampleGreedy,
    fromSubsets(lazyGreedy),
    fromSubsets(randomGreedy),
    feasibleSwaps,
    appraisal,
  ],
  improve: [
    wholeSetOnceAnswered,
    wholeSetCheck,
    fromSubsets(completion),
    swapDescent,
    fromSubsets(descent),
    listing,
    fromSubsets(spotCheck),
    pastLimits(elimination),
    linearizedSearch,
    swapsAgain,
    annealing,
    smallSampleBound,
    sweepBound(),
    largeSampleBound,
    pastLimits(sweepCut),
    pastLimits(cutAtWholeAnswer),
    pastLimits(cutAtHalfAnswer),
    coverLagrangian,
    concaveBound,
    facilityLagrangian,
    pastLimits(continuousGreedy),
    flipAnnealing,
    fromSubsets(flipsByValue),
    tabuSearch,
    fromSubsets(kicks),
  ],
  checkpoint: [combinedSetCuts],
  challenge: [
    listing,
    fromSubsets(probes),
  ],
  finish: [
    lastAppraisal,
    ranking,
    combinedSetCuts,
  ],
};
