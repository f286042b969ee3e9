import { InputError } from "@submax/core";
import type { Trial } from "../engine/answers.ts";
import { meanOf } from "../engine/measure.ts";
import type { Outcome, StartResult } from "../result.ts";
import { type Domain, vertexOf } from "./geometry/domain.ts";
import { isInside } from "./geometry/feasibility.ts";
import { nearest } from "./geometry/projection.ts";

/** A model learns little of a coordinate that starts under this share of what an even split gives it. */
const THIN = 0.25;
/** A move by no more than this share is rounding. */
const UNMOVED = 1e-12;

/** Under `feasibleOnly` the start is asked about up to this share further inside. */
const SHAVED = 1e-9;

/** `wanted` itself if it is feasible, or else the nearest point that is. */
export function feasibleStart(domain: Domain, wanted: Float64Array): Float64Array {
  const { polytope, upper } = domain;
  if (!polytope.rows && !polytope.project) {
    throw new InputError("start needs a constraint with rows or a projection, to tell whether it is feasible");
  }
  const inside = isInside(domain, wanted);
  if (inside && polytope.rows) return wanted;
  const x = domain.confine(nearest(polytope, wanted, vertexOf(polytope, wanted)));
  return inside && x.every((amount, i) => Math.abs(amount - wanted[i]) <= UNMOVED * upper[i]) ? wanted : x;
}

/** Where a model begins: at the start, or half way to the even split if the start leaves some coordinate thin. */
export function centreFor(even: Float64Array, start?: Float64Array): Float64Array {
  if (!start) return even;
  const thin = start.some((amount, i) => amount < THIN * even[i]);
  return thin ? start.map((amount, i) => (amount + even[i]) / 2) : start;
}

/** How an answer compares with the start `x`, by those of a run's trials that were made there. */
export function comparedWithStart(
  answer: Outcome,
  x: Float64Array,
  trials: readonly Trial<Float64Array>[],
  noisy?: boolean,
): Omit<StartResult, "moved"> {
  const there = trials.filter(({ query }) => query.every((amount, i) => Math.abs(amount - x[i]) <= SHAVED * amount));
  const values = there.map(({ value }) => value);
  const estimate = noisy ? meanOf(values, there.map((trial) => trial.standardError)) : meanOf(values.slice(0, 1));
  return { x: Array.from(x), ...estimate, gain: answer.value - estimate.value };
}
