import { type ContinuousFunction, InfeasibleError, InputError } from "@submax/core";
import { checkList, derive, range, toVector } from "@submax/core/internal";
import type { Instance, Reduction } from "../engine/solver.ts";
import { listCoordinates, type Wording, wordingFor } from "../engine/wording.ts";
import { Lattice } from "../lattice/lattice.ts";
import { cleaned, Steps } from "../lattice/steps.ts";
import { checkLimits, limitsOf, slackAt } from "../points/geometry/limits.ts";
import type { ContinuousResult } from "../result.ts";
import { type Restated, restating } from "./reduction.ts";

/** With more units than this in a coordinate, doubles no longer tell neighbouring multiples apart reliably. */
const MOST_UNITS = 1e13;

/** The bounds, drawn in to multiples of the step. */
function sidesOf({ objective, constraint }: Instance<ContinuousFunction>, steps: Steps, wording: Wording): {
  lower: Float64Array;
  upper: Float64Array;
  warnings: string[];
} {
  const limits = limitsOf(objective, constraint);
  checkLimits(limits, wording, objective.upperIsDefault);
  const lower = steps.above(limits.lower);
  const upper = steps.below(limits.caps);
  const all = range(lower.length);
  const named = (which: number[]): string =>
    listCoordinates(wording, which, (i) => `step ${steps.sizes[i]}, from ${limits.lower[i]} to ${limits.caps[i]}`) +
    (objective.upperIsDefault ? ". Set upper, which is 1 by default" : "");
  const empty = all.filter((i) => lower[i] > upper[i]);
  if (empty.length) throw new InfeasibleError(`No multiple of step lies between the bounds of ${named(empty)}`);
  const tooFine = all.filter((i) => upper[i] / steps.sizes[i] > MOST_UNITS);
  if (tooFine.length) throw new InputError(`step is too small to count up to upper for ${named(tooFine)}`);
  const stuck = all.filter((i) => upper[i] === 0 && limits.caps[i] > 0);
  if (stuck.length === all.length) throw new InfeasibleError(`Not one step fits under upper for ${named(stuck)}`);
  try {
    checkLimits({ lower, caps: upper, rows: limits.rows }, wording);
  } catch (cause) {
    throw new InfeasibleError(`${(cause as Error).message}, once the bounds are multiples of step`, { cause });
  }
  return { lower, upper, warnings: stuck.length ? [`Not one step fits under upper for ${named(stuck)}`] : [] };
}

function restateInSteps(given: Instance<ContinuousFunction>): Restated {
  const { objective: f, constraint: { rows } } = given;
  if (!rows) {
    throw new InputError("step needs a constraint with rows, such as budgetPolytope, partitionPolytope or box");
  }
  const steps = new Steps(f);
  const wording = wordingFor(given.labels);
  const { lower, upper, warnings } = sidesOf(given, steps, wording);

  let start: Float64Array | undefined;
  let moved = false;
  if (given.start !== undefined) {
    const wanted = toVector("start", checkList("start", given.start), f.dimension, "finite");
    const above = (x: Float64Array): Float64Array => x.map((amount, i) => amount - lower[i]);
    const lattice = new Lattice(steps.sizes, rows.map((row) => ({ ...row, limit: slackAt(row, lower) })), above(upper));
    const units = lattice.rounded(above(wanted), false);
    if (!units) throw new InputError("start is not a feasible multiple of step, and none was found near it");
    const x = steps.nearest(lattice.pointOf(units).map((amount, i) => amount + lower[i]));
    const changed = range(x.length).filter((i) => cleaned(x[i]) !== cleaned(wanted[i]));
    const named = listCoordinates(wording, changed, (i) => `${wanted[i]} to ${x[i]}`);
    moved = changed.length > 0;
    if (moved) warnings.push(`start is not a feasible multiple of step, so it was moved to one: ${named}`);
    start = x;
  }

  const objective = derive(f, {
    value: (x) => f.value(steps.nearest(x)),
    measure: f.measure && ((x) => f.measure!(steps.nearest(x))),
    borrows: true,
    worstOf: "drop",
    asking: "keep",
    claims: "keep",
    box: { lower, upper, step: steps.sizes, upperIsDefault: "keep" },
    gradient: "drop",
    earlierAnswers: f.earlierAnswers && ((run) => f.earlierAnswers!(`${run};${steps.sizes}`)),
  });
  return {
    problem: { ...given, objective, start },
    restatement: { toOuter: (x) => steps.nearest(x as Float64Array), toInner: (x) => x },
    restore(found): ContinuousResult {
      const result = found.result as ContinuousResult;
      return {
        ...result,
        x: steps.nearest(result.x),
        ...result.start && { start: { ...result.start, x: Array.from(start!), moved } },
        warnings: [...warnings, ...result.warnings],
      };
    },
  };
}

/** For an objective with a step: the solver sees bounds that are multiples of it, and the user clean multiples. */
export const inWholeUnits: Reduction = restating((problem) => {
  const { objective } = problem;
  if (!("step" in objective) || objective.step === undefined) return undefined;
  if (objective.domain !== "continuous") throw new InputError("step is only for continuous functions");
  return restateInSteps(problem as Instance<ContinuousFunction>);
});
