import { InputError } from "@submax/core";
import { checkLength } from "@submax/core/internal";
import type { Problem } from "@submax/optimizers";
import { buildPolytope, buildSetConstraint } from "./build_constraint.ts";
import type { BuiltObjective } from "./build_objective.ts";
import type { Inputs } from "./inputs.ts";
import { checkSameOrder } from "./same_order.ts";
import type { ProblemSpec } from "./schema.ts";

function toIndices(
  field: string,
  elements: (number | string)[] | undefined,
  labels?: readonly string[],
): number[] | undefined {
  const indexOf = elements && new Map(labels?.map((label, i) => [label, i]));
  return elements?.map((element, k) => {
    const index = typeof element === "number" ? element : indexOf!.get(element);
    if (index === undefined) {
      throw new InputError(`${field}[${k}]: no element has the label ${JSON.stringify(element)}`);
    }
    return index;
  });
}

/** What a problem file says about its objective's elements: the constraint, labels, forced elements and start. */
export async function buildProblem(spec: ProblemSpec, built: BuiltObjective, inputs: Inputs): Promise<Problem> {
  const { objective } = built;
  const labels = spec.labels ?? built.labels;
  if (spec.labels) checkLength("labels", spec.labels.length, objective.dimension);
  checkSameOrder("labels and the objective's file", built.labels, spec.labels);
  const elements = { dimension: objective.dimension, labels: built.labels, names: spec.labels, pairs: built.pairs };
  return {
    objective,
    labels,
    constraint: objective.domain === "set"
      ? await buildSetConstraint(spec.constraint, inputs, elements)
      : await buildPolytope(spec.constraint, inputs, objective, elements),
    include: toIndices("include", spec.include, labels),
    exclude: toIndices("exclude", spec.exclude, labels),
    start: spec.start === undefined ? undefined : await inputs.vector(spec.start, elements, "start"),
  };
}
