import * as constraints from "@submax/constraints";
import {
  type ContinuousFunction,
  type IndexSet,
  InputError,
  type Matrix,
  type Matroid,
  type Polytope,
  type SetConstraint,
} from "@submax/core";
import { sortIds, toVector } from "@submax/core/internal";
import { rowsOf } from "./by_id.ts";
import type { Elements, Inputs } from "./inputs.ts";
import type { ConstraintSpec, FileSpec } from "./schema.ts";

async function groupsOf(
  spec: Omit<ConstraintSpec & { type: "partition" }, "type">,
  inputs: Inputs,
  elements: Elements,
): Promise<constraints.GroupOptions> {
  const { sizes, capacities } = spec;
  const groups = spec.groups === undefined || Array.isArray(spec.groups)
    ? spec.groups
    : (await inputs.column(spec.groups, elements, "group")).text();
  const names = groups && sortIds([...new Set(groups.map(String))]);
  return {
    sizes: sizes === undefined ? undefined : await inputs.vector(sizes),
    groups,
    capacities: typeof capacities === "string" ||
        (typeof capacities === "object" && "path" in capacities && typeof capacities.path === "string")
      ? await inputs.vector(capacities as FileSpec, names && { dimension: names.length, labels: names })
      : capacities as constraints.GroupOptions["capacities"],
  };
}

async function inequalities(
  spec: ConstraintSpec & { type: "linear" },
  inputs: Inputs,
  elements: Elements,
): Promise<{ A: Matrix; b: number[] }> {
  const rows = await inputs.across(spec.A, elements);
  return { A: rows.matrix, b: await inputs.matched(spec.b, rowsOf(rows, spec.A)) };
}

export async function buildSetConstraint(
  spec: ConstraintSpec,
  inputs: Inputs,
  elements: Elements,
): Promise<SetConstraint> {
  const { dimension } = elements;
  if (spec.type === "knapsack" && spec.exact) {
    throw new InputError("exact on a knapsack is only for continuous functions; for sets, use a linear constraint");
  }
  switch (spec.type) {
    case "cardinality":
      return constraints.uniformMatroid({ k: spec.k, exact: spec.exact ?? false });
    case "box":
      return constraints.uniformMatroid({ k: dimension });
    case "partition":
      return constraints.partitionMatroid({ ...await groupsOf(spec, inputs, elements), exact: spec.exact ?? false });
    case "quotas": {
      const { capacities: minimums, ...groups } = await groupsOf(
        { ...spec, capacities: spec.minimums },
        inputs,
        elements,
      );
      const capped = spec.capacities === undefined
        ? {}
        : await groupsOf({ ...spec, capacities: spec.capacities }, inputs, elements);
      return constraints.groupQuotas({ ...groups, ...capped, minimums, k: spec.k });
    }
    case "knapsack":
      return constraints.knapsack({ costs: await inputs.vector(spec.costs, elements, "cost"), budget: spec.budget });
    case "linear":
      return constraints.linearConstraint(await inequalities(spec, inputs, elements));
    case "matroid":
      return constraints.matroid({ isIndependent: await inputs.defaultExport<(set: IndexSet) => boolean>(spec.path) });
    case "laminar":
      return constraints.laminarMatroid({ dimension, limits: spec.limits });
    case "graphic":
      return constraints.graphicMatroid(spec);
    case "transversal":
      return constraints.transversalMatroid(spec);
    case "intersection": {
      const parts: SetConstraint[] = [];
      for (const part of spec.constraints) parts.push(await buildSetConstraint(part, inputs, elements));
      return constraints.intersection(parts);
    }
  }
}

export async function buildPolytope(
  spec: ConstraintSpec,
  inputs: Inputs,
  objective: ContinuousFunction,
  elements: Elements,
): Promise<Polytope> {
  const { dimension } = objective;
  const sides = toVector("upper", objective.upper ?? 1, dimension, "non-negative");
  // Bounds given to a polytope count as chosen, and would silence the warning about a forgotten upper.
  const upper = objective.upperIsDefault ? undefined : sides;
  switch (spec.type) {
    case "cardinality":
      return constraints.budgetPolytope({ dimension, budget: spec.k, exact: spec.exact, upper });
    case "box":
      return constraints.box({ upper: sides });
    case "partition":
      return constraints.partitionPolytope({ ...await groupsOf(spec, inputs, elements), exact: spec.exact, upper });
    case "knapsack":
      return constraints.budgetPolytope({
        dimension,
        costs: await inputs.vector(spec.costs, elements, "cost"),
        budget: spec.budget,
        exact: spec.exact,
        upper,
      });
    case "linear":
      return await constraints.linearPolytope({
        ...await inequalities(spec, inputs, elements),
        upper,
      });
    case "quotas":
      throw new InputError("quotas are only for set functions; for points, use a linear constraint");
    case "intersection": {
      const A = [new Float64Array(dimension)], b = [0];
      for (const part of spec.constraints) {
        const { rows, dimension: size } = await buildPolytope(part, inputs, objective, elements);
        if (!rows) throw new InputError(`A continuous intersection takes linear constraints only, not ${part.type}`);
        if (size !== dimension) {
          throw new InputError(`The ${part.type} constraint has dimension ${size}, not ${dimension}`);
        }
        for (const { indices, weights, limit } of rows) {
          const row = new Float64Array(dimension);
          Array.from(indices, (i, k) => row[i] = weights[k]);
          A.push(row), b.push(limit);
        }
      }
      return await constraints.linearPolytope({ A, b, upper });
    }
    default:
      return constraints.matroidPolytope(await buildSetConstraint(spec, inputs, elements) as Matroid, { dimension });
  }
}
