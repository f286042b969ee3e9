import { ALGORITHMS } from "@submax/optimizers";
import * as z from "zod";

const count = z.int().min(0), positiveCount = z.int().min(1), amount = z.number().min(0);
const path = z.string().min(1).describe("A path, relative to the problem file");
const id = z.union([z.string(), z.number()]);
const column = z.union([z.string(), positiveCount]).describe("A header, or a place counted from 1");
const file = z.union([
  path,
  z.strictObject({
    encoding: z.string(),
    delimiter: z.string().describe("One character, tab, space or none"),
    decimal: z.enum([".", ","]),
    header: z.boolean(),
    skip: count,
    comment: z.string(),
    sheet: column,
    index: z.boolean(),
    columns: z.array(column),
    ignore: z.array(column),
    numbers: z.array(column).describe("Columns that are data, though they look like ids or codes"),
    totals: z.boolean().describe("Whether the table ends in a row of totals or averages"),
    label: column,
    categories: z.union([z.boolean(), z.array(column)]).describe("For the mixed metric; by default, text that repeats"),
    column,
    source: column,
    target: column,
    weight: z.union([column, z.boolean()]),
    counts: z.boolean(),
    pairs: z.boolean().describe("Whether the table is long, with a row for each pair"),
    symmetric: z.boolean().describe("Whether a pair also stands for its reverse"),
    repeated: z.enum(["sum", "min", "max"]).describe("How to join the values of a pair that is listed again"),
    missing: z.number().positive().describe("The distance of a pair that is not listed"),
    diagonal: z.number().describe("The similarity of an element to itself, where it is not listed"),
    edges: z.enum(["rows", "columns"]).describe("Whether each row of a graph's file is an edge, or each column"),
    parallel: z.enum(["keep", "merge", "add"]).describe("Edges between the same nodes; graph-cut merges them"),
  }).partial().extend({ path }).describe("A file, with whatever it leaves in doubt"),
]);
const matrix = z.union([file, z.array(z.array(z.number()))]);
const vector = z.union([file, z.array(z.number())]);
const upper = z.union([amount, vector]).describe("The far corner of a continuous domain; 1 by default");
const lower = z.union([amount, vector]).describe("The least of each coordinate; 0 by default");
const step = z.union([z.number().positive(), vector]).describe("For points: ask and answer in multiples of this");
const sides = { lower: lower.optional(), upper: upper.optional(), step: step.optional() };

function kind<T extends string, S extends z.ZodRawShape>(type: T, description: string, shape: S) {
  return z.strictObject({ type: z.literal(type), ...shape }).describe(description);
}

const blackBox = {
  domain: z.enum(["set", "continuous"]),
  dimension: positiveCount,
  noisy: z.boolean().optional(),
  feasibleOnly: z.boolean().optional().describe("Never ask the function about anything that breaks the constraint"),
  ...sides,
  monotone: z.boolean().optional(),
  concave: z.boolean().optional().describe("For points: declares the function concave, for a much tighter bound"),
  concurrency: positiveCount.optional(),
  timeoutSeconds: z.number().positive().optional(),
  retries: count.optional(),
  backoffSeconds: amount.optional(),
  id: z.string().min(1).optional().describe(
    "Names the function for journals and workers; by default a hash of its code",
  ),
};

const share = z.number().min(0).max(1), weights = z.union([amount, vector]).optional();
const similar = z.object({
  features: matrix,
  similarity: z.enum(["cosine", "rbf", "euclidean"]),
  gamma: z.number().positive(),
  kernel: matrix,
  threads: positiveCount,
  simd: z.boolean(),
}).partial();

const conditions = z.object({
  existing: matrix.describe("Rows that are already chosen, to add to"),
  query: matrix.describe("Rows that the chosen ones should be relevant to"),
  relevance: vector.describe("In place of query, a score for each element"),
  diversity: share.describe("From 0 for the most relevant rows to 1 for the most varied"),
}).partial();
const cells = z.union([file, z.array(z.array(z.union([z.number(), z.string(), z.null()])))]);

const builtIns = [
  kind("influence", "Nodes reached, seeds included", {
    graph: file,
    directed: z.boolean().optional(),
    model: z.enum(["one-hop", "independent-cascade", "linear-threshold"]).optional(),
    probability: z.union([share, z.enum(["weighted-cascade", "weights"])]).optional(),
    samples: positiveCount.optional(),
    confidence: share.optional(),
  }),
  kind("facility-location", "Σⱼ max(0, maxᵢ∈S sim(i, j))", {
    ...similar.shape,
    ...conditions.shape,
    represent: matrix.optional(),
    rectangular: z.boolean().optional(),
    weights,
  }),
  kind("medoids", "The least total distance from each row to its nearest chosen one", {
    features: cells.optional(),
    existing: cells.describe("Sites that are already open").optional(),
    metric: z.enum(["euclidean", "manhattan", "cosine", "great-circle", "mixed"]).optional(),
    distances: matrix.optional(),
    weights,
    threads: similar.shape.threads,
    simd: similar.shape.simd,
  }),
  kind("log-det", "log det(I + K[S, S])", { ...similar.shape, ...conditions.shape }),
  kind("saturated-coverage", "Σⱼ min(Σᵢ∈S sim(i, j), saturation·Σᵢ sim(i, j))", {
    ...similar.shape,
    saturation: share.optional(),
  }),
  kind("graph-cut", "Σᵢ∈S Σⱼ sim(i, j) − penalty·Σᵢ,ⱼ∈S sim(i, j)", {
    ...similar.shape,
    ...conditions.shape,
    graph: file.optional(),
    penalty: share.optional(),
  }),
  kind("feature-based", "Σⱼ φ(Σᵢ∈S Xᵢⱼ)", {
    features: matrix,
    concave: z.enum(["sqrt", "log", "saturating"]).optional(),
    cap: z.number().positive().optional(),
  }),
  kind("set-cover", "The weight of the items covered", {
    sets: z.array(z.array(count)).optional(),
    covers: matrix.optional(),
    weights,
  }),
  kind("probabilistic-coverage", "Σⱼ wⱼ·(1 − Πᵢ∈S (1 − pᵢⱼ))", {
    probabilities: matrix,
    weights,
    domain: blackBox.domain.optional(),
    lower: sides.lower,
    step: sides.step,
  }),
] as const;

const objective = z.discriminatedUnion("type", [
  kind("module", "A module whose default export gives the value. It runs as code.", {
    path,
    workers: positiveCount.optional(),
    ...blackBox,
  }),
  kind("command", "A program that answers lines of JSON. It runs as code.", {
    argv: z.array(z.string()).min(1),
    ...blackBox,
  }),
  kind("http", "A service that answers a POST of JSON", {
    url: z.string(),
    headersFromEnv: z.record(z.string(), z.string()).optional().describe("For each header, the variable that holds it"),
    ...blackBox,
  }),
  ...builtIns,
  kind("mixture", "A weighted sum of set functions", {
    parts: z.array(z.strictObject({ objective: z.discriminatedUnion("type", builtIns), weight: amount.optional() }))
      .min(1),
  }),
  kind("budget-allocation", "Σⱼ wⱼ·(1 − Πᵢ (1 − pᵢⱼ)^xᵢ)", { probabilities: matrix, weights, ...sides }),
  kind("d-optimal", "log det(I + Σᵢ xᵢ·aᵢaᵢᵀ / ridge)", {
    features: matrix,
    ridge: z.number().positive().optional(),
    ...sides,
  }),
  kind("quadratic", "½·xᵀHx + bᵀx", { H: matrix, b: vector.optional(), ...sides }),
]);

const exact = z.boolean().optional().describe("Spend all of it, or take exactly this many elements");

const simpleConstraints = [
  kind("cardinality", "At most k elements, or a total of at most k", { k: amount, exact }),
  kind("partition", "A capacity for each of some disjoint groups", {
    sizes: z.union([file, z.array(count)]).optional(),
    groups: z.union([file, z.array(id)]).optional(),
    capacities: z.union([amount, vector, z.record(z.string(), amount)]),
    exact,
  }),
  kind("quotas", "A minimum for each of some disjoint groups, within their capacities and k in all", {
    sizes: z.union([file, z.array(count)]).optional(),
    groups: z.union([file, z.array(id)]).optional(),
    minimums: z.union([amount, vector, z.record(z.string(), amount)]),
    capacities: z.union([amount, vector, z.record(z.string(), amount)]).optional(),
    k: count.optional(),
  }),
  kind("knapsack", "Costs that sum to at most the budget", { costs: vector, budget: amount, exact }),
  kind("linear", "Ax ≤ b", { A: matrix, b: vector }),
  kind("box", "No limit but the objective's domain", {}),
  kind("matroid", "A module whose default export is isIndependent(indices). It runs as code.", { path }),
  kind("laminar", "Nested groups with a capacity each", {
    limits: z.array(z.strictObject({ elements: z.array(count), capacity: count })),
  }),
  kind("graphic", "Element i is edge i; no cycle may be chosen", { edges: z.array(z.array(id).length(2)) }),
  kind("transversal", "Each chosen element needs one of its slots to itself", { slots: z.array(z.array(id)) }),
] as const;

const constraint = z.discriminatedUnion("type", [
  ...simpleConstraints,
  kind("intersection", "All of these at once", {
    constraints: z.array(z.discriminatedUnion("type", simpleConstraints)).min(1),
  }),
]);

const elements = z.array(z.union([count, z.string()]));

export const problemSchema = z.strictObject({
  $schema: z.string().optional(),
  objective,
  constraint,
  include: elements.optional().describe("Elements that must be chosen: numbers are indices, strings are labels"),
  exclude: elements.optional().describe("Elements that must not be chosen"),
  start: vector.optional().describe("A point to begin at and to compare the answer with"),
  labels: z.array(z.string()).refine((labels) => new Set(labels).size === labels.length, "Labels must differ")
    .optional().describe("A name for each coordinate or element"),
  target: z.number().optional().describe("Reach this value with the least spending, or the fewest elements"),
  algorithm: z.enum(ALGORITHMS).optional(),
  maxQueries: count.optional(),
  maxSeconds: amount.optional(),
  gap: z.number().min(0).lt(1).optional().describe("Stop once this share is proven: 0.01 for 1%"),
  seed: z.int().optional(),
  width: positiveCount.optional(),
  options: z.strictObject({
    iterations: positiveCount,
    batchSize: positiveCount,
    samples: positiveCount,
    delta: z.number().positive(),
    stepSize: amount,
    coupled: z.boolean(),
    fill: z.boolean(),
    epsilon: share,
  }).partial().optional().describe("Settings of the algorithms other than auto"),
}).meta({ title: "A submax problem" });

export type ProblemSpec = z.infer<typeof problemSchema>;
export type ObjectiveSpec = ProblemSpec["objective"];
export type ConstraintSpec = ProblemSpec["constraint"];
export type SimilaritySpec = z.infer<typeof similar>;
export type FileSpec = z.infer<typeof file>;
export type MatrixSpec = z.infer<typeof matrix>;
export type VectorSpec = z.infer<typeof vector>;
export type BlackBoxSpec = Extract<ObjectiveSpec, { dimension: number }>;

export function isBlackBox(spec: ObjectiveSpec): spec is BlackBoxSpec {
  return "dimension" in spec;
}
