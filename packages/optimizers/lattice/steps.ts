import { type ContinuousFunction, InfeasibleError, InputError, type Polytope } from "@submax/core";
import { checkList, range, toVector } from "@submax/core/internal";
import type { Problem } from "../problem.ts";
import { type ContinuousResult, type Result, RunError } from "../result.ts";
import { checkLimits, limitsOf, slackAt } from "../points/geometry/limits.ts";
import { listCoordinates, type Wording, wordingFor } from "../engine/wording.ts";
import { Lattice, stepsIn } from "./lattice.ts";

/** A step with more digits than this is no decimal, and its multiples are left as they are computed. */
const DECIMAL_DIGITS = 12;
/** The digits that a product of doubles has right. */
const SURE_DIGITS = 15;
/** With more units than this in a coordinate, doubles no longer tell neighbouring multiples apart reliably. */
const MOST_UNITS = 1e13;

/** A sum or product of decimals, without its rounding error: 0.3, not 0.30000000000000004. */
export function cleaned(amount: number): number {
  return Number.isInteger(amount) ? amount + 0 : Number(amount.toPrecision(SURE_DIGITS));
}

/** The multiples of an objective's step, in the user's coordinates. */
export class Steps {
  readonly sizes: Float64Array;
  readonly #decimal: readonly boolean[];

  constructor({ step, dimension }: ContinuousFunction) {
    this.sizes = toVector("step", step!, dimension, "positive");
    this.#decimal = Array.from(this.sizes, (size) => Number(size.toPrecision(DECIMAL_DIGITS)) === size);
  }

  #each(x: Float64Array, count: (amount: number, size: number) => number): Float64Array {
    return this.sizes.map((size, i) => {
      const amount = count(x[i], size) * size;
      return this.#decimal[i] ? cleaned(amount) : amount + 0;
    });
  }

  nearest(x: Float64Array): Float64Array {
    return this.#each(x, (amount, size) => Math.round(amount / size));
  }

  below(x: Float64Array): Float64Array {
    return this.#each(x, stepsIn);
  }

  above(x: Float64Array): Float64Array {
    return this.#each(x, (amount, size) => -stepsIn(-amount, size));
  }
}

/** The bounds, drawn in to multiples of the step. */
function sidesOf({ objective, constraint }: Problem<ContinuousFunction>, steps: Steps, wording: Wording): {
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

/** Solves a problem whose objective has a step. The engine sees bounds that are multiples, and the user clean ones. */
export async function inSteps(given: Problem, solve: (problem: Problem) => Promise<Result>): Promise<Result> {
  const { objective, onProgress } = given;
  if (objective.domain === "set") throw new InputError("step is only for continuous functions");
  const { rows } = given.constraint as Polytope;
  if (!rows) {
    throw new InputError("step needs a constraint with rows, such as budgetPolytope, partitionPolytope or box");
  }
  const steps = new Steps(objective);
  const wording = wordingFor(given.labels);
  const { lower, upper, warnings } = sidesOf(given as Problem<ContinuousFunction>, steps, wording);

  let start: Float64Array | undefined;
  let moved = false;
  if (given.start !== undefined) {
    const wanted = toVector("start", checkList("start", given.start), objective.dimension, "finite");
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

  const { dimension, noisy, concurrency, shape, monotone, upperIsDefault } = objective;
  const stepped: ContinuousFunction = {
    ...objective,
    ...{ domain: "continuous", dimension, noisy, concurrency, shape, monotone, upperIsDefault, lower, upper },
    step: steps.sizes,
    borrows: true,
    value: (x) => objective.value(steps.nearest(x)),
    earlierAnswers: objective.earlierAnswers && ((run) => objective.earlierAnswers!(`${run};${steps.sizes}`)),
  };
  function restore(found: Result): ContinuousResult {
    const result = found as ContinuousResult;
    return {
      ...result,
      x: steps.nearest(result.x),
      ...result.start && { start: { ...result.start, x: Array.from(start!), moved } },
      warnings: [...warnings, ...result.warnings],
    };
  }
  try {
    return restore(
      await solve({
        ...given,
        objective: stepped,
        start,
        onProgress: onProgress &&
          ((progress) => onProgress({ ...progress, answer: () => steps.nearest(progress.answer() as Float64Array) })),
      }),
    );
  } catch (error) {
    throw error instanceof RunError ? new RunError(error, restore(error.best)) : error;
  }
}
