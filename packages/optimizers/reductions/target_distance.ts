import { InputError, type SetFunction } from "@submax/core";
import { checkNumber, range } from "@submax/core/internal";
import type { Found, Instance, Reduction } from "../engine/solver.ts";
import { type Result, TargetError } from "../result.ts";

/** A value and its distance add up to their constant within this share of it, so a distance that ties is not missed. */
const ROUNDING = 1e-13;
const SHOWN_DIGITS = 12;

/** A target's error, in distances. */
class DistanceError extends TargetError {
  override readonly proven: boolean;

  constructor(target: number, best: Result) {
    super(target, best);
    this.proven = (best.distanceBound ?? 0) > target && !best.confidence;
    this.message = `The target distance of ${target} ${shortfall(target, best, this.proven)}`;
  }
}

function shortfall(
  target: number,
  { distance, distanceBound: bound = 0, assumes = [] }: Result,
  proven: boolean,
): string {
  if (distance === undefined) return "was not reached: no answer was found that serves the rows";
  const shown = (figure: number): number => {
    const rounded = Number(figure.toPrecision(SHOWN_DIGITS));
    return rounded > target ? rounded : figure;
  };
  const found = shown(distance);
  if (!proven) return `was not reached. The best found is ${found}, which is not proven to be the least`;
  const least = bound >= distance
    ? `the least that can be is ${found}, which is proven`
    : `the best found is ${found}, and it is proven that no answer has less than ${shown(bound)}`;
  return `cannot be reached: ${least}${assumes.length ? ` (assumes ${assumes.join(", ")})` : ""}`;
}

/** The value that a set would have at no distance. */
async function valueAtNoDistance(objective: SetFunction): Promise<number> {
  const some = objective.distance!([0]) < Infinity ? [0] : range(objective.dimension);
  return await objective.value(some) + objective.distance!(some);
}

function hasDistance({ objective }: Instance): boolean {
  return objective.domain === "set" && !!objective.distance;
}

function checkedDistance(problem: Instance): number {
  if (!hasDistance(problem)) {
    throw new InputError("targetDistance needs an objective that has a distance, such as medoids or k-center");
  }
  const other = (["target", "frontier", "minimize"] as const).find((name) => (problem[name] ?? false) !== false);
  if (other) throw new InputError(`targetDistance does not go with ${other}`);
  return checkNumber("targetDistance", problem.targetDistance, "non-negative");
}

/** A distance that is given as a value is so small a value that any one element reaches it. */
function doubted(found: Found, problem: Instance): Found {
  const { result } = found;
  const { target, include = [] } = problem;
  if (typeof target !== "number" || !hasDistance(problem)) return found;
  if ("x" in result || result.selected.length > Math.max(1, include.length)) return found;
  const doubt = `The target of ${target} is a value, which rises as the distance falls, and is not a distance. ` +
    "For a distance use targetDistance (--target-distance), and to put every row within one, a radius (--radius)";
  return { ...found, result: { ...result, warnings: [...result.warnings, doubt] } };
}

/** Turns a distance to reach into the value that goes with it. */
export const withTargetDistance: Reduction = (inner) => ({
  name: inner.name,
  objection: ({ targetDistance, ...problem }) =>
    inner.objection(targetDistance === undefined ? problem : { ...problem, target: 0 }),
  async solve(problem, context): Promise<Found> {
    if (problem.targetDistance === undefined) return doubted(await inner.solve(problem, context), problem);
    const distance = checkedDistance(problem);
    const top = await valueAtNoDistance(problem.objective as SetFunction);
    // The empty set is worth 0 though it serves nobody, unless there are existing sites.
    const least = (problem.objective as SetFunction).distance!([]) <= distance ? -Infinity : Number.MIN_VALUE;
    const target = Math.max(least, top - distance - ROUNDING * Math.abs(top));
    return await inner.solve({ ...problem, targetDistance: undefined, target }, context).catch((error) => {
      throw error instanceof TargetError ? new DistanceError(distance, error.best) : error;
    });
  },
});
