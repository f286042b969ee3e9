import type { Search } from "@submax/core";
import { clamp, sum } from "@submax/core/internal";
import type { Method } from "../../engine/method.ts";
import { randomVertex } from "../geometry/domain.ts";
import { sparseUnits } from "./in_whole_units.ts";
import { suitsRegression } from "./model_regression.ts";
import { mayFall, type NoisyPointWorkspace, sample } from "./point_workspace.ts";

/** It finds no answer, but the wrong search would cost more than this. */
const PRIORITY = 0.08;
/** It looks at the evidence this often, so that a clear case ends early. */
const ROUNDS = 4;
/** Trials in a round: enough for a standard error, and no more than a bend that matters needs. */
const TRIALS = { least: 8, most: 200 };
/** Half of a vertex, a random part of it, the other part, and the origin. */
const POINTS_PER_TRIAL = 4;
/** A bulge below this share of the rise costs whole units less than noise costs an ascent. */
const SLIGHT_BEND = 0.03;
/** The standard errors that settle the question early, and the fewer that show a bend after the last round. */
const EVIDENCE = { early: 3, last: 2.5, againstModel: 1.5 };

function trialPoints({ domain, random }: NoisyPointWorkspace): Float64Array[] {
  const vertex = randomVertex(domain, random);
  const part = vertex.map((value) => value * random.integer(2));
  const rest = vertex.map((value, i) => value - part[i]);
  return [vertex.map((value) => value / 2), part, rest, new Float64Array(vertex.length)];
}

/**
 * Whether the function bends along the axes by more than noise explains. If it is straight along each, half of a vertex
 * is on average worth as much as a random half of its coordinates. Bends add up over a vertex, and noise does not.
 */
function* bends(workspace: NoisyPointWorkspace): Search<Float64Array, boolean> {
  const affordable = Math.floor(workspace.effort.queriesLeft / POINTS_PER_TRIAL);
  const trials = clamp(Math.floor(affordable / ROUNDS), TRIALS.least, TRIALS.most);
  const rounds = Math.min(ROUNDS, Math.floor(affordable / trials));
  // An ascent suits any function, if not always well.
  if (rounds < 1) return true;
  const bulges: number[] = [];
  let rise = 0;
  for (let round = 1;; round++) {
    let points: Float64Array[] = [];
    const values = yield* sample(POINTS_PER_TRIAL * trials, (k) => {
      if (k % POINTS_PER_TRIAL === 0) points = trialPoints(workspace);
      return points[k % POINTS_PER_TRIAL];
    });
    for (let k = 0; k < values.length; k += POINTS_PER_TRIAL) {
      const [half, part, rest, origin] = values.subarray(k, k + POINTS_PER_TRIAL);
      bulges.push(2 * half - (part + rest));
      rise += part + rest - 2 * origin;
    }
    const bulge = sum(bulges);
    const standardError = Math.sqrt(sum(bulges.map((one) => (one - bulge / bulges.length) ** 2)));
    const excess = bulge - SLIGHT_BEND * Math.abs(rise);
    if (suitsRegression(workspace)) {
      // The model suits any function, so it gives way only to one that is shown to be straight.
      const margin = Math.abs(bulge) - SLIGHT_BEND * Math.abs(rise);
      if (Math.abs(margin) >= EVIDENCE.againstModel * standardError || round >= rounds) {
        return margin > -EVIDENCE.againstModel * standardError;
      }
      continue;
    }
    if (Math.abs(excess) >= EVIDENCE.early * standardError) return excess > 0;
    if (round >= rounds) return excess > 0 && bulge > EVIDENCE.last * standardError;
  }
}

/** Tells whether the function is straight along each axis, which decides how it is searched. */
export const curvatureCheck: Method<NoisyPointWorkspace> = {
  name: "curvature check",
  unlisted: true,
  priority: PRIORITY,
  // The search for straight functions fills the budget, which suits only monotone ones.
  applies: (workspace) =>
    workspace.free.length > 0 && !mayFall(workspace) && (workspace.interior?.downClosed ?? true) &&
    (!suitsRegression(workspace) || sparseUnits(workspace) !== undefined),
  *search(workspace) {
    workspace.straight = !(yield* bends(workspace));
  },
};
