import { combinedCuts } from "../shared/combined_cuts.ts";
import { concaveTangent, originTangent } from "./bounds/exact_tangents.ts";
import { farCorner } from "./bounds/far_corner.ts";
import type { Plan } from "../engine/plan.ts";
import type { PointRun } from "./run.ts";
import { openPoints, type PointWorkspace } from "./workspace.ts";
import { centralStart } from "./methods/central_start.ts";
import { challenge, earlyChallenge } from "./methods/challenge.ts";
import { continuousGreedy } from "./methods/continuous_greedy.ts";
import { defaultUpperCheck } from "./methods/default_upper.ts";
import { modelSearch } from "./methods/model_search.ts";
import { multistart } from "./methods/multistart.ts";
import { polish } from "./methods/polish.ts";
import { restarts } from "./methods/restarts.ts";
import { survey } from "./methods/survey.ts";

/** Enough gradients for a start, a polish and some restarts, and more where they are cheap. */
const DEFAULT_QUERIES = { least: 3000, gradients: 50 };

/** The plan for exact continuous functions. */
export const exactPoints: Plan<PointWorkspace, PointRun> = {
  open: openPoints,
  defaultQueries: (dimension) => Math.max(DEFAULT_QUERIES.least, DEFAULT_QUERIES.gradients * (dimension + 1)),
  start: [centralStart, farCorner, modelSearch, originTangent],
  improve: [survey, polish, continuousGreedy, earlyChallenge, restarts, multistart],
  checkpoint: [concaveTangent, combinedCuts],
  challenge: [challenge],
  finish: [concaveTangent, challenge, combinedCuts, defaultUpperCheck],
};
