import type { PointRun } from "../points/run.ts";
import { latticeCut } from "./bounds/lattice_cut.ts";
import { openLattice } from "./first_point.ts";
import { type LatticeWorkspace, openExactLattice } from "./workspace.ts";
import type { Plan } from "../engine/plan.ts";
import { latticeEnumeration } from "./methods/enumeration.ts";
import { unitExchanges } from "./methods/exchanges.ts";
import { type NoisyLatticeWorkspace, roundedAscent, roundedRegression } from "./methods/noisy.ts";
import { firstPoints, roundedModel } from "./methods/rounded_model.ts";
import { freshSamples } from "../shared/fresh_samples.ts";
import { startSamples } from "../points/noisy/start_samples.ts";
import { defaultUpperCheck } from "../points/methods/default_upper.ts";
import { noisyPoints, openNoisyPoints } from "../points/noisy_plan.ts";

/** Enough for a few rounds of exchanges at each of a dozen scales. A run mostly ends long before. */
const DEFAULT_QUERIES = { least: 3000, perCoordinate: 100 };

/** The plan for exact continuous functions with a step. */
export const exactLattice: Plan<LatticeWorkspace, PointRun> = {
  open: openExactLattice,
  defaultQueries: (dimension) => Math.max(DEFAULT_QUERIES.least, DEFAULT_QUERIES.perCoordinate * dimension),
  start: [firstPoints, roundedModel],
  improve: [unitExchanges, latticeEnumeration],
  checkpoint: [latticeCut],
  finish: [latticeCut, defaultUpperCheck],
};

/** The plan for noisy continuous functions with a step. */
export const noisyLattice: Plan<NoisyLatticeWorkspace, PointRun> = {
  *open(run) {
    const workspace = openNoisyPoints(run);
    const { lattice } = yield* openLattice(run, workspace.centre);
    run.incumbent.lead(run.incumbent.answer());
    return { ...workspace, lattice };
  },
  defaultQueries: noisyPoints.defaultQueries,
  start: [startSamples, roundedRegression, roundedAscent],
  finish: [freshSamples, defaultUpperCheck],
};
