// The table of objectives, and how a spec finds its entry.
import { InputError, type Matrix, type SetFunction } from "@submax/core";
import { derive, SAME_FUNCTION } from "@submax/core/internal";
import * as oracles from "@submax/oracles";
import type { Inputs, VectorSpec } from "../inputs/_inputs.ts";
import { readLabels } from "../inputs/_labels.ts";
import { checkParts } from "../inputs/_same_order.ts";
import { type Built, fileOf, type FileSpec, isBlackBox, type PartSpec, type ProblemSpec } from "../spec.ts";
import { buildBlackBox } from "./_black_box.ts";
import { EXTREME_DISTANCES, RADIUS_COVER, TOTAL_DISTANCES } from "./_by_distance.ts";
import { BY_SIMILARITY } from "./_by_similarity.ts";
import { readFeatures } from "./_compared_rows.ts";
import { kind, type ObjectiveKind, type Run } from "./_kind.ts";
import { reachOf } from "./_reach.ts";

/** The share of the time left that drawing cascades may take. The search and the fresh samples need the rest. */
const SAMPLING_SHARE = 0.25;

/** These may also be parts of a mixture. */
const SET_OBJECTIVES: readonly ObjectiveKind[] = [
  kind({
    type: "influence",
    description: "Nodes reached, seeds included",
    fields: ({ z, file, share, positiveCount }) => ({
      graph: file.describe("An edge list or another graph file"),
      directed: z.boolean().optional().describe(
        "Whether edges go one way only. By default they do not. Where a pair has another weight each way, the " +
          "graph is directed if every edge is listed both ways, and otherwise you must say",
      ),
      model: z.enum(["one-hop", "independent-cascade", "linear-threshold"]).optional().describe(
        "How influence spreads; by default one-hop, to the chosen nodes' neighbours",
      ),
      probability: z.union([share, z.enum(["weighted-cascade", "weights"])]).optional().describe(
        "For cascades: the chance or weight of each edge. The default, weighted-cascade, is 1 over the number of " +
          "edges into its destination. weights takes the graph's own",
      ),
      samples: positiveCount.optional().describe(
        "For cascades: the samples to choose by; by default what a few seconds allow",
      ),
      confidence: share.optional().describe("For cascades: the chance that the bound holds; 0.99 by default"),
    }),
    async build(spec, inputs, { seed, gap, secondsLeft }) {
      const { model = "one-hop", directed, probability, samples, confidence } = spec;
      if (model === "one-hop" && (probability ?? samples ?? confidence) !== undefined) {
        throw new InputError(
          "probability, samples and confidence need the model independent-cascade or linear-threshold",
        );
      }
      const graph = await inputs.graph(spec.graph, { directed, weight: probability === "weights" });
      const elements = { labels: graph.ids };
      if (model === "one-hop") return { objective: oracles.oneHopInfluence({ graph }), elements };
      const maxSeconds = SAMPLING_SHARE * (secondsLeft() ?? Infinity);
      const sampling = { samples, confidence, seed, gap, maxSeconds, maxMemory: inputs.maxMemory };
      return { objective: oracles.cascadeInfluence({ graph, model, probability, ...sampling }), elements };
    },
  }),
  ...BY_SIMILARITY,
  ...TOTAL_DISTANCES,
  RADIUS_COVER,
  kind({
    type: "set-cover",
    description: "The weight of the items covered",
    fields: ({ z, count, matrix, weights }) => (
      {
        sets: z.array(z.array(count)).optional().describe("For each element, the numbers of the items that it covers"),
        covers: matrix.optional().describe(
          "In place of sets: a row for each element and a column for each item, or a long table",
        ),
        weights,
      }
    ),
    async build(spec, inputs) {
      const covers = spec.covers ? await inputs.relation(spec.covers, { holds: "covers" }) : undefined;
      const weights = await inputs.amounts(spec.weights, covers?.columns);
      const objective = oracles.setCover({ sets: spec.sets, covers: covers?.matrix, weights });
      return { objective, elements: covers?.rows };
    },
  }),
  kind({
    type: "probabilistic-coverage",
    description: "The expected weight of the items covered: Σⱼ wⱼ·(1 − Πᵢ∈S (1 − pᵢⱼ))",
    fields: ({ matrix, weights, blackBox: { domain, lower, step } }) => (
      {
        probabilities: matrix.describe("The chance that each element, as a row, covers each item"),
        weights: weights.describe("How much each item counts. By default the weights are equal and sum to 1"),
        domain: domain.optional().describe("With continuous, each element is taken with a chance xᵢ; set by default"),
        lower,
        step,
      }
    ),
    async build(spec, inputs) {
      const { matrix, rows, columns } = await inputs.relation(spec.probabilities, { holds: "probabilities" });
      const weights = await inputs.amounts(spec.weights, columns);
      const coverage = oracles.probabilisticCoverage({ probabilities: inputs.dense(matrix), weights });
      return { objective: spec.domain === "continuous" ? coverage.extension : coverage, elements: rows };
    },
  }),
];

/** These may also be parts of a worst case. */
const PLAIN_OBJECTIVES: readonly ObjectiveKind[] = [
  kind({
    type: "module",
    description: "A module whose default export gives the value. It runs as code.",
    fields: ({ path, positiveCount, blackBox }) => ({
      path,
      workers: positiveCount.optional().describe("Run it in this many threads"),
      ...blackBox,
    }),
    build: (spec, inputs) => buildBlackBox(spec, inputs),
  }),
  kind({
    type: "command",
    description:
      "A program that answers lines of JSON. It runs as code. Unless `id` is set, a journal is refused once any " +
      "of these has changed: the program, also behind a wrapper such as `timeout`; an interpreter's script or " +
      "class path; the module or package of `python -m`; programs that shell code names by a plain path. Not " +
      "covered are wrappers and interpreters (unless `argv` starts with `./`), files that the code imports or " +
      "reads, and what a tool such as `cargo run` builds.",
    fields: ({ z, blackBox }) => ({
      argv: z.array(z.string()).min(1).describe("The program and its arguments"),
      ...blackBox,
    }),
    build: (spec, inputs) => buildBlackBox(spec, inputs),
  }),
  kind({
    type: "http",
    description: "A service that answers a POST of JSON",
    fields: ({ z, blackBox }) => ({
      url: z.string().describe("Where to post each query"),
      headersFromEnv: z.record(z.string(), z.string()).optional().describe(
        "For each header, the variable that holds it",
      ),
      ...blackBox,
    }),
    build: (spec, inputs) => buildBlackBox(spec, inputs),
  }),
  kind({
    type: "manual",
    description: "Trials that you make yourself: submax ask proposes them, and the history holds their values",
    fields: ({ sides, blackBox: { domain, dimension, noisy, feasibleOnly, monotone, concave, features } }) => (
      { domain, dimension, noisy, feasibleOnly, ...sides, monotone, concave, features }
    ),
    build: (spec, inputs) => buildBlackBox(spec, inputs),
  }),
  ...SET_OBJECTIVES,
  ...EXTREME_DISTANCES,
  kind({
    type: "mixture",
    description: "A weighted sum of set functions",
    fields: ({ z, oneOf, amount }) => (
      {
        parts: z.array(
          z.strictObject({
            objective: oneOf(SET_OBJECTIVES).describe(
              "A built-in objective on sets, other than k-center, max-min and max-sum",
            ),
            weight: amount.optional().describe("Its factor; 1 by default"),
          }),
        ).min(1).describe("The terms, which must have the same elements in the same order"),
      }
    ),
    async build(spec, inputs, run) {
      const built: Built[] = [];
      for (const { objective } of spec.parts) built.push(await buildPart(objective, inputs, run));
      checkParts(built.map(({ elements }) => elements ?? {}));
      const parts = spec.parts.map(({ weight }, k) => ({ objective: built[k].objective as SetFunction, weight }));
      const { elements } = built.find((part) => part.elements?.labels) ?? {};
      const { table, measure } = built.find((part) => part.table) ?? {};
      return { objective: oracles.mixture({ parts }), elements, table, measure };
    },
  }),
  kind({
    type: "budget-allocation",
    description: "The worth of the customers that a split reaches: Σⱼ wⱼ·(1 − Πᵢ (1 − pᵢⱼ)^xᵢ)",
    fields: ({ matrix, weights, sides }) => ({
      probabilities: matrix.describe(
        "The chance, below 1, that one unit on each channel, as a row, reaches each customer",
      ),
      weights,
      ...sides,
    }),
    async build(spec, inputs) {
      const { matrix, rows, columns } = await inputs.relation(spec.probabilities, { holds: "probabilities" });
      const weights = await inputs.amounts(spec.weights, columns);
      const upper = await inputs.side("upper", spec.upper, rows);
      return { objective: oracles.budgetAllocation({ probabilities: matrix, weights, upper }), elements: rows };
    },
  }),
  kind({
    type: "d-optimal",
    description: "The information from effort xᵢ on each experiment: log det(I + Σᵢ xᵢ·aᵢaᵢᵀ / ridge)",
    fields: ({ z, matrix, sides }) => ({
      features: matrix.describe("A row aᵢ for each experiment"),
      ridge: z.number().positive().optional().describe("The prior's precision; 1 by default"),
      ...sides,
    }),
    async build(spec, inputs) {
      const { features, elements } = await readFeatures(spec.features, inputs);
      const upper = await inputs.side("upper", spec.upper, elements);
      const objective = oracles.dOptimal({ features: inputs.dense(features) as Matrix, ridge: spec.ridge, upper });
      return { objective, elements };
    },
  }),
  kind({
    type: "quadratic",
    description: "½·xᵀHx + bᵀx",
    fields: ({ matrix, vector, sides }) => ({
      H: matrix.describe("A square matrix. Returns diminish where no entry of H + Hᵀ is positive"),
      b: vector.optional().describe("The linear term; by default the least with which more is never worse"),
      ...sides,
    }),
    async build(spec, inputs) {
      const reading = { holds: "similarities", square: true, pairs: false, pairwise: "none" } as const;
      const { matrix, rows } = await inputs.relation(spec.H, reading);
      const b = spec.b ? await inputs.matched(spec.b, rows) : undefined;
      const upper = await inputs.side("upper", spec.upper, rows);
      // Row numbers, as pandas and R add them, name nothing.
      const labels = rows.labels?.some((id) => Number.isNaN(Number(id))) ? rows.labels : undefined;
      return { objective: oracles.quadratic({ H: inputs.dense(matrix), b, upper }), elements: { labels } };
    },
  }),
];

type Started = Built["objective"] & { close?(): Promise<void> };

async function closeAll(built: readonly Built[]): Promise<void> {
  await Promise.all(built.map(({ objective }) => (objective as Started).close?.()));
}

export const OBJECTIVES: readonly ObjectiveKind[] = [
  ...PLAIN_OBJECTIVES,
  kind({
    type: "worst-case",
    description: "The least of several functions or, with minimize, the greatest",
    fields: ({ z, oneOf }) => {
      const objective = oneOf(PLAIN_OBJECTIVES.filter(({ type }) => type !== "manual"));
      const part = z.strictObject({ objective: objective.describe("The function in one scenario") });
      return {
        parts: z.array(part).min(1).describe(
          "All over sets, or all over points. A trial in the history has no values of the parts, so it may be asked again",
        ),
      };
    },
    async build(spec, inputs, run) {
      const built: Built[] = [];
      try {
        for (const { objective } of spec.parts) built.push(await buildPart(objective, inputs, run));
        checkParts(built.map(({ elements }) => elements ?? {}), "worst case");
        const worst = oracles.worstCase({ parts: built, minimize: run.minimize });
        const { elements } = built.find((part) => part.elements?.labels) ?? {};
        return { objective: Object.assign(worst, { close: () => closeAll(built) }), elements };
      } catch (error) {
        await closeAll(built);
        throw error;
      }
    },
  }),
];

/** The objectives that `select` may choose. */
export const SELECTABLE: readonly string[] = OBJECTIVES.filter(({ select }) => select).map(({ type }) => type);

export function objectiveKind(type: string): ObjectiveKind {
  return OBJECTIVES.find((entry) => entry.type === type)!;
}

/** Built-in objectives take their floors as any other does: as a field beside `upper`. */
async function withLower(built: Built, spec: PartSpec, inputs: Inputs): Promise<Built> {
  if (isBlackBox(spec) || (spec.lower ?? spec.step) === undefined) return built;
  const { objective, elements: { labels, pairs } = {} } = built;
  if (objective.domain === "set") throw new InputError('lower and step are only for "domain": "continuous"');
  const about = { dimension: objective.dimension, labels, names: inputs.labels, pairs };
  const lower = await inputs.side("lower", spec.lower as VectorSpec, about);
  const step = await inputs.side("step", spec.step as VectorSpec, about);
  const box = { lower, step, upper: "keep", upperIsDefault: "keep" } as const;
  return {
    ...built,
    objective: derive(objective, { ...SAME_FUNCTION, value: objective.value.bind(objective), measure: "keep", box }),
  };
}

/** The library's errors start with the name of the field at fault. This adds the file that the field came from. */
async function buildPart(spec: PartSpec, inputs: Inputs, run: Run): Promise<Built> {
  try {
    return await withLower(await objectiveKind(spec.type).build(spec, inputs, run), spec, inputs);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [, field] =
      /^(kernel|existing|candidates|query|distances|features|covers|probabilities|H)[ []/.exec(error.message) ??
        [];
    const given = spec[field];
    if (given && !Array.isArray(given)) error.message = `${fileOf(given as FileSpec).path}: ${error.message}`;
    throw error;
  }
}

/** `secondsLeft` is asked once the files are read. */
export async function buildObjective(
  spec: Omit<ProblemSpec, "constraint"> & Partial<ProblemSpec>,
  inputs: Inputs,
  secondsLeft: () => number | undefined = () => spec.maxSeconds,
): Promise<Built> {
  const { constraint } = spec;
  inputs.labels = await readLabels(spec, inputs);
  inputs.reach = constraint && ((given, elements) => reachOf(constraint, given, elements, inputs));
  return await buildPart(spec.objective, inputs, {
    seed: spec.seed,
    gap: spec.gap,
    minimize: spec.minimize,
    secondsLeft,
  });
}
