import { type ContinuousFunction, InfeasibleError, type LinearRow, type Polytope } from "@submax/core";
import { axisReach, isPacking, range, rowValue, toVector } from "@submax/core/internal";
import { listCoordinates, type Wording } from "../../engine/wording.ts";

/** All that limits a point, in the user's coordinates. */
export interface Limits {
  readonly lower: Float64Array;
  /** The objective's upper, or the constraint's own where that is less. */
  readonly caps: Float64Array;
  readonly rows: readonly LinearRow[];
}

/** The share of a row's terms that is put down to rounding, so that floors of 0.1 and 0.2 fit a budget of 0.3. */
const ROUNDING = 4e-15;
/** A row that asks for a minimum is left to the polytope within this share, which an LP forgives. */
const LP_TOLERANCE = 1e-9;

export function limitsOf(objective: ContinuousFunction, constraint: Polytope): Limits {
  const lower = toVector("lower", objective.lower ?? 0, objective.dimension, "non-negative");
  const upper = toVector("The objective's upper", objective.upper ?? 1, objective.dimension, "non-negative");
  const { rows = [] } = constraint;
  const own = constraint.withUpper ? undefined : constraint.upper;
  // A polytope's upper may only repeat what its rows imply, and is then no cap.
  const implied = axisReach(rows.filter((row) => isPacking([row])), upper);
  return { lower, rows, caps: upper.map((side, i) => own && own[i] < implied[i] ? own[i] : side) };
}

/** What a row has left at x. It is 0 where rounding accounts for the difference. */
export function slackAt(row: LinearRow, x: ArrayLike<number>, rounding: number = ROUNDING): number {
  const slack = row.limit - rowValue(row, x);
  let size = 0;
  for (let k = 0; k < row.indices.length; k++) size += Math.abs(row.weights[k] * x[row.indices[k]]);
  return Math.abs(slack) <= rounding * (size + Math.abs(row.limit)) ? 0 : slack;
}

/** Refuses floors above caps, and any row that no point between the two can keep. */
export function checkLimits({ lower, caps, rows }: Limits, wording: Wording, upperIsDefault?: boolean): void {
  const hint = upperIsDefault ? ". Set upper, which is 1 by default" : "";
  const crossed = range(lower.length).filter((i) => lower[i] > caps[i]);
  if (crossed.length) {
    const named = listCoordinates(wording, crossed, (i) => `${lower[i]} > ${caps[i]}`);
    throw new InfeasibleError(`lower is above upper for ${named}${hint}`);
  }
  const kindest = new Float64Array(lower.length);
  for (const row of rows) {
    const members = Array.from(row.indices);
    for (const [k, i] of members.entries()) kindest[i] = row.weights[k] < 0 ? caps[i] : lower[i];
    if (slackAt(row, kindest, isPacking([row]) ? ROUNDING : LP_TOLERANCE) >= 0) continue;
    const least = rowValue(row, kindest);
    const named = (which: number[]): string => listCoordinates(wording, which, (i) => `${kindest[i]}`);
    if (isPacking([row])) {
      const floored = named(members.filter((i) => lower[i] > 0));
      throw new InfeasibleError(`lower takes ${least}, which is over the budget of ${row.limit}, for ${floored}`);
    }
    throw new InfeasibleError(
      Array.from(row.weights).every((weight) => weight <= 0)
        ? `The polytope is empty: ${-row.limit} must be spent, but upper allows only ${-least}, for ${
          named(members)
        }${hint}`
        : `The polytope is empty: a row's limit is ${row.limit}, but it is no less than ${least}, at ${named(members)}`,
    );
  }
}
