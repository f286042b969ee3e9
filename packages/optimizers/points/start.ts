import { InputError } from "@submax/core";
import { sum } from "@submax/core/internal";
import type { Outcome, StartResult } from "../result.ts";
import { type Domain, vertexOf } from "./geometry/domain.ts";
import { isInside } from "./geometry/feasibility.ts";
import { nearest } from "./geometry/projection.ts";

/** A model learns little of a coordinate that starts under this share of what an even split gives it. */
const THIN = 0.25;
/** A move by no more than this share is rounding. */
const UNMOVED = 1e-12;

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

/** The answers that a run got at its start. */
export class StartValues {
  readonly #x: Float64Array;
  readonly #moved: boolean;
  readonly #values: number[] = [];

  constructor(x: Float64Array, moved: boolean) {
    this.#x = x;
    this.#moved = moved;
  }

  see(x: Float64Array, value: number): void {
    const same = x.every((amount, i) => Math.abs(amount - this.#x[i]) <= UNMOVED * amount);
    if (same && Number.isFinite(value)) this.#values.push(value);
  }

  compare(answer: Outcome, noisy: boolean): StartResult {
    // Sorted, so that the order of arrival does not show in the last digit.
    const values = Float64Array.from(this.#values).sort();
    const count = values.length;
    const value = noisy ? sum(values) / count : this.#values[0] ?? NaN;
    const variance = sum(values.map((sample) => (sample - value) ** 2)) / (count - 1);
    return {
      x: Array.from(this.#x),
      moved: this.#moved,
      value,
      ...(noisy && count > 1 && { standardError: Math.sqrt(variance / count) }),
      gain: answer.value - value,
    };
  }
}
