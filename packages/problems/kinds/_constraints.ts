// The table of constraints. An entry is all that problem files and their schema know of one.
import * as constraints from "@submax/constraints";
import type { IndexSet, Matrix, Matroid, Objective, Polytope, SetConstraint } from "@submax/core";
import { InputError } from "@submax/core";
import { sortIds, toVector } from "@submax/core/internal";
import type { About } from "../inputs/_by_id.ts";
import type { Inputs, MatrixSpec, VectorSpec } from "../inputs/_inputs.ts";
import type { Fields, Kind, Shape, SpecOf } from "../schema/_fields.ts";
import type { FileSpec, PartSpec } from "../spec.ts";

interface Context {
  readonly objective: Objective;
  readonly elements: About & { readonly dimension: number };
  readonly inputs: Inputs;
}

/** The far corner of a continuous domain. It is an `upper` only where the user has set it. */
interface Corner {
  readonly dimension: number;
  readonly sides: Float64Array;
  readonly upper?: Float64Array;
}

interface ConstraintKind<S extends Shape = Shape> extends Kind<S> {
  sets(spec: SpecOf<S>, context: Context): SetConstraint | Promise<SetConstraint>;
  /** The default is the polytope of the matroid that `sets` gives. */
  points?(spec: SpecOf<S>, corner: Corner, context: Context): Polytope | Promise<Polytope>;
}

/** Checks an entry's builders against its own fields. */
function kind<S extends Shape>(entry: ConstraintKind<S>): ConstraintKind {
  return entry as ConstraintKind;
}

type PerGroup = constraints.GroupOptions["capacities"];

async function groupsOf(
  spec: SpecOf<Fields["groups"]>,
  { inputs, elements }: Context,
): Promise<{ sizes?: number[]; groups?: (string | number)[] }> {
  const groups = spec.groups === undefined || Array.isArray(spec.groups)
    ? spec.groups
    : (await inputs.column(spec.groups, elements, "group")).text();
  return { sizes: spec.sizes ? await inputs.vector(spec.sizes) : undefined, groups };
}

/** A number for each group. A record of them may have a group that is named "path", whose value is then no text. */
async function perGroup(spec: unknown, groups: (string | number)[] | undefined, inputs: Inputs): Promise<PerGroup> {
  if (typeof spec !== "string" && typeof (spec as { path?: unknown })?.path !== "string") return spec as PerGroup;
  const names = groups && sortIds([...new Set(groups.map(String))]);
  return await inputs.vector(spec as FileSpec, names && { dimension: names.length, labels: names });
}

async function partitionOf(
  spec: SpecOf<Fields["groups"]> & { capacities: unknown },
  context: Context,
): Promise<constraints.GroupOptions> {
  const { sizes, groups } = await groupsOf(spec, context);
  return { sizes, groups, capacities: await perGroup(spec.capacities, groups, context.inputs) };
}

async function inequalities(
  spec: { A: MatrixSpec; b: VectorSpec },
  { inputs, elements }: Context,
): Promise<{ A: Matrix; b: number[] }> {
  const { matrix, rows } = await inputs.across(spec.A, elements);
  return { A: matrix, b: await inputs.matched(spec.b, rows) };
}

const CAPACITIES =
  "The most from each group: one number, an object by label, or a list in the order of sizes or of the sorted labels";

/** These may also be parts of an intersection. */
const SIMPLE: readonly ConstraintKind[] = [
  kind({
    type: "cardinality",
    description: "At most k elements, or a total of at most k",
    fields: ({ amount, exact }) => ({ k: amount.describe("The limit. Elements of `include` count"), exact }),
    sets: ({ k, exact = false }) => constraints.uniformMatroid({ k, exact }),
    points: ({ k, exact }, { dimension, upper }) => constraints.budgetPolytope({ dimension, budget: k, exact, upper }),
  }),
  kind({
    type: "partition",
    description: "A capacity for each of some disjoint groups. Give either `sizes` or `groups`",
    fields: ({ groups, perGroup, exact }) => ({ ...groups, capacities: perGroup.describe(CAPACITIES), exact }),
    sets: async (spec, context) =>
      constraints.partitionMatroid({ ...await partitionOf(spec, context), exact: spec.exact ?? false }),
    points: async (spec, { upper }, context) =>
      constraints.partitionPolytope({ ...await partitionOf(spec, context), exact: spec.exact, upper }),
  }),
  kind({
    type: "quotas",
    description:
      "For sets: a minimum for each of some disjoint groups, within their capacities and k in all. It is far " +
      "faster than the same minimums as linear rows",
    fields: ({ groups, perGroup, count }) => (
      {
        ...groups,
        minimums: perGroup.describe("The fewest from each group"),
        capacities: perGroup.optional().describe(CAPACITIES),
        k: count.optional().describe("The most in all"),
      }
    ),
    async sets(spec, context) {
      const partition = await partitionOf({ ...spec, capacities: spec.capacities }, context);
      const minimums = await perGroup(spec.minimums, partition.groups as string[], context.inputs);
      return constraints.groupQuotas({ ...partition, minimums, k: spec.k });
    },
    points() {
      throw new InputError("quotas are only for set functions; for points, use a linear constraint");
    },
  }),
  kind({
    type: "knapsack",
    description: "Costs that sum to at most the budget. Here `exact` is only for points",
    fields: ({ vector, amount, exact }) => ({
      costs: vector.describe("The cost of each element, or of a unit of each coordinate"),
      budget: amount.describe("The most to spend"),
      exact,
    }),
    async sets({ costs, budget, exact }, { inputs, elements }) {
      if (!exact) return constraints.knapsack({ costs: await inputs.vector(costs, elements, "cost"), budget });
      throw new InputError("exact on a knapsack is only for continuous functions; for sets, use a linear constraint");
    },
    async points(spec, { dimension, upper }, { inputs, elements }) {
      const costs = await inputs.vector(spec.costs, elements, "cost");
      return constraints.budgetPolytope({ dimension, costs, budget: spec.budget, exact: spec.exact, upper });
    },
  }),
  kind({
    type: "linear",
    description:
      "Ax ≤ b. A row with negative entries asks for a minimum: −x₀ − x₁ ≤ −1 means at least one of the two. " +
      "Coefficients from 1e-9 to 1e12 may share a problem. A set may exceed a row by rounding alone, so that 0.1 " +
      "+ 0.2 fits 0.3, and a point by 1e-10 of the row's terms",
    fields: ({ matrix, vector }) => ({
      A: matrix.describe("A row of coefficients for each inequality"),
      b: vector.describe("The limit of each row"),
    }),
    sets: async (spec, context) => constraints.linearConstraint(await inequalities(spec, context)),
    points: async (spec, { upper }, context) =>
      constraints.linearPolytope({ ...await inequalities(spec, context), upper }),
  }),
  kind({
    type: "box",
    description: "No limit but the objective's domain",
    fields: () => ({}),
    sets: (_, { elements }) => constraints.uniformMatroid({ k: elements.dimension }),
    points: (_, { sides }) => constraints.box({ upper: sides }),
  }),
  kind({
    type: "matroid",
    description: "A module whose default export is isIndependent(indices). It runs as code.",
    fields: ({ path }) => ({ path }),
    sets: async ({ path }, { inputs }) =>
      constraints.matroid({ isIndependent: await inputs.exportedFunction<(set: IndexSet) => boolean>(path) }),
  }),
  kind({
    type: "laminar",
    description: "Nested groups with a capacity each",
    fields: ({ z, count }) => {
      const group = z.strictObject({
        elements: z.array(count).describe("Its members, by number"),
        capacity: count.describe("The most of them to choose"),
      });
      return { limits: z.array(group).describe("The groups. Two may overlap only if one holds the other") };
    },
    sets: ({ limits }, { elements }) => constraints.laminarMatroid({ dimension: elements.dimension, limits }),
  }),
  kind({
    type: "graphic",
    description: "Element i is edge i; no cycle may be chosen",
    fields: ({ z, id }) => ({ edges: z.array(z.array(id).length(2)).describe("The two ends of each edge") }),
    sets: (spec) => constraints.graphicMatroid(spec),
  }),
  kind({
    type: "transversal",
    description: "Each chosen element needs one of its slots to itself",
    fields: ({ z, id }) => ({ slots: z.array(z.array(id)).describe("For each element, the slots that it can take") }),
    sets: (spec) => constraints.transversalMatroid(spec),
  }),
];

export const CONSTRAINTS: readonly ConstraintKind[] = [
  ...SIMPLE,
  kind({
    type: "intersection",
    description: "All of these at once. For points, each must be linear",
    fields: ({ z, oneOf }) => ({ constraints: z.array(oneOf(SIMPLE)).min(1).describe("Any of the other constraints") }),
    async sets(spec, context) {
      const parts: SetConstraint[] = [];
      for (const part of spec.constraints) parts.push(await buildConstraint(part, context) as SetConstraint);
      return constraints.intersection(parts);
    },
    async points(spec, { dimension, upper }, context) {
      const A = [new Float64Array(dimension)];
      const b = [0];
      for (const part of spec.constraints) {
        const { rows, dimension: size } = await buildConstraint(part, context) as Polytope;
        if (!rows) throw new InputError(`A continuous intersection takes linear constraints only, not ${part.type}`);
        if (size !== dimension) {
          throw new InputError(`The ${part.type} constraint has dimension ${size}, not ${dimension}`);
        }
        for (const { indices, weights, limit } of rows) {
          const row = new Float64Array(dimension);
          for (let k = 0; k < indices.length; k++) row[indices[k]] = weights[k];
          A.push(row);
          b.push(limit);
        }
      }
      return await constraints.linearPolytope({ A, b, upper });
    },
  }),
];

export async function buildConstraint(spec: PartSpec, context: Context): Promise<SetConstraint | Polytope> {
  const { sets, points } = CONSTRAINTS.find(({ type }) => type === spec.type)!;
  const { objective } = context;
  if (objective.domain === "set") return await sets(spec, context);
  const { dimension } = objective;
  const sides = toVector("upper", objective.upper ?? 1, dimension, "non-negative");
  // Bounds given to a polytope count as chosen, and would silence the warning about a forgotten upper.
  const upper = objective.upperIsDefault ? undefined : sides;
  if (points) return await points(spec, { dimension, sides, upper }, context);
  return constraints.matroidPolytope(await sets(spec, context) as Matroid, { dimension });
}
