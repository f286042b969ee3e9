import type { Polytope } from "@submax/core";
import { combinedCuts } from "../bounds/combined_cuts.ts";
import { concaveTangent, originTangent } from "../bounds/exact_tangents.ts";
import { farCorner } from "../bounds/far_corner.ts";
import type { Plan } from "../engine/plan.ts";
import { openPoints, type PointWorkspace } from "../engine/points/workspace.ts";
import { centralStart } from "../methods/points/central_start.ts";
import { challenge, earlyChallenge, lastChallenge } from "../methods/points/challenge.ts";
import { continuousGreedy } from "../methods/points/continuous_greedy.ts";
import { defaultUpperCheck } from "../methods/points/default_upper.ts";
import { modelSearch } from "../methods/points/model_search.ts";
import { multistart } from "../methods/points/multistart.ts";
import { polish, polishCandidate } from "../methods/points/polish.ts";
import { projectedStep } from "../methods/points/projected_step.ts";
import { restarts } from "../methods/points/restarts.ts";
import { steepestVertex } from "../methods/points/steepest_vertex.ts";
import { survey } from "../methods/points/survey.ts";
import { lateUnitSteps, topUp, unitSteps } from "../methods/points/unit_steps.ts";

/** Enough gradients for a start, a polish and some restarts, and more where they are cheap. */
const DEFAULT_QUERIES = { least: 3000, gradients: 50 };

/** The plan for exact continuous functions. */
export const exactPoints: Plan<PointWorkspace> = {
  open: (run, constraint) => openPoints(run, constraint as Polytope),
  defaultQueries: (dimension) => Math.max(DEFAULT_QUERIES.least, DEFAULT_QUERIES.gradients * (dimension + 1)),
  start: [centralStart, farCorner, modelSearch, originTangent, steepestVertex, survey],
  improve: [
    unitSteps,
    topUp,
    projectedStep,
    continuousGreedy,
    polishCandidate,
    lateUnitSteps,
    polish,
    earlyChallenge,
    restarts,
    multistart,
  ],
  checkpoint: [concaveTangent, combinedCuts],
  challenge: [challenge],
  finish: [concaveTangent, lastChallenge, combinedCuts, defaultUpperCheck],
};
