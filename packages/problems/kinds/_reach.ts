import { InputError, type Polytope } from "@submax/core";
import { describe } from "@submax/core/internal";
import { continuousFunction } from "@submax/oracles";
import type { About } from "../inputs/_by_id.ts";
import type { Inputs } from "../inputs/_inputs.ts";
import type { PartSpec } from "../spec.ts";
import { buildConstraint } from "./_constraints.ts";

/** Stands for no cap while the constraint's rows are looked at. */
const FAR = 1e15;

/** The most that any one budget lets each coordinate have. `given` has the caps that are set, and NaN elsewhere. */
export async function reachOf(
  constraint: PartSpec,
  given: readonly number[],
  about: About,
  inputs: Inputs,
): Promise<number[]> {
  const dimension = given.length;
  const upper = given.map((cap) => Number.isNaN(cap) ? FAR : cap);
  const objective = continuousFunction(dimension, () => 0, { upper });
  const elements = { ...about, dimension };
  const { rows = [] } = await buildConstraint(constraint, { objective, elements, inputs }) as Polytope;
  const reach = given.map(() => FAR);
  for (const { indices, weights, limit } of rows) {
    const terms = Array.from(indices, (i, k) => ({ i, weight: weights[k] }));
    if (terms.some(({ i, weight }) => weight < 0 && upper[i] === FAR)) continue;
    const room = terms.reduce((total, { i, weight }) => total - Math.min(0, weight) * upper[i], limit);
    for (const { i, weight } of terms) if (weight > 0) reach[i] = Math.min(reach[i], Math.max(0, room / weight));
  }
  const free = reach.findIndex((most, i) => most === FAR && Number.isNaN(given[i]));
  if (free < 0) return reach;
  const name = describe((about.names ?? about.labels)?.[free] ?? `${free}`);
  throw new InputError(`upper: no budget limits ${name}; give it a number, or give "*" for all the rest`);
}
