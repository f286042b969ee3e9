// The table of objectives. An entry is all that problem files, their schema and `select` know of one.
import { InputError, type Matrix, type SetFunction } from "@submax/core";
import { derive, SAME_FUNCTION } from "@submax/core/internal";
import * as oracles from "@submax/oracles";
import type { Inputs, VectorSpec } from "../inputs/_inputs.ts";
import { readLabels } from "../inputs/_labels.ts";
import { choiceLine } from "../inputs/_measure_words.ts";
import { checkParts } from "../inputs/_same_order.ts";
import { readingFor } from "../inputs/_table_features.ts";
import type { Kind, Shape, SpecOf } from "../schema/_fields.ts";
import { type Built, fileOf, type FileSpec, isBlackBox, type PartSpec, type ProblemSpec } from "../spec.ts";
import { buildBlackBox } from "./_black_box.ts";
import { namingRows, readCompared, readFeatures, rowsBeside } from "./_compared_rows.ts";
import { reachOf } from "./_reach.ts";

/** What an objective that draws samples needs to know of the run. */
interface Run extends Pick<ProblemSpec, "seed" | "gap" | "minimize"> {
  secondsLeft(): number | undefined;
}

interface ObjectiveKind<S extends Shape = Shape> extends Kind<S> {
  build(spec: SpecOf<S>, inputs: Inputs, run: Run): Promise<Built>;
  /** Present if `select` may choose it, which then gives the table as `features`. */
  readonly select?: {
    /** The other fields that `select` may fill. It refuses the flag of any that is not listed. */
    readonly takes: readonly NoInfer<keyof S>[];
    /** Whether a copy of an `existing` row adds no value, and so need not be excluded. */
    readonly copiesGainNothing?: boolean;
  };
}

/** Checks an entry's builder against its own fields. */
function kind<S extends Shape>(entry: ObjectiveKind<S>): ObjectiveKind {
  return entry as ObjectiveKind;
}

/** The share of the time left that drawing cascades may take. The search and the fresh samples need the rest. */
const SAMPLING_SHARE = 0.25;
const NAMING_ROWS = "a table with a row for each element, which names them and is not compared";
const CONDITIONED = ["similarity", "gamma", "existing", "query", "relevance", "diversity"] as const;

/** These may also be parts of a mixture. */
const SET_OBJECTIVES: readonly ObjectiveKind[] = [
  kind({
    type: "influence",
    description: "Nodes reached, seeds included",
    fields: ({ z, file, share, positiveCount }) => ({
      graph: file,
      directed: z.boolean().optional(),
      model: z.enum(["one-hop", "independent-cascade", "linear-threshold"]).optional(),
      probability: z.union([share, z.enum(["weighted-cascade", "weights"])]).optional(),
      samples: positiveCount.optional(),
      confidence: share.optional(),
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
  kind({
    type: "facility-location",
    description: "Σⱼ max(0, maxᵢ∈S sim(i, j))",
    fields: ({ z, similar, conditions, file, matrix, weights }) => (
      {
        ...similar,
        ...conditions,
        represent: matrix.optional(),
        rectangular: z.boolean().optional(),
        rows: file.optional().describe(`With kernel: ${NAMING_ROWS}`),
        weights,
      }
    ),
    select: { takes: [...CONDITIONED, "weights"], copiesGainNothing: true },
    async build(spec, inputs) {
      const { rectangular } = spec;
      const { options, represented, ...read } = await readCompared(spec, inputs, !rectangular);
      const others = spec.represent ? await readFeatures(spec.represent, inputs) : undefined;
      const represent = others && inputs.dense(others.features) as Matrix;
      const weights = await inputs.amounts(
        spec.weights,
        others ? { ...others.elements, names: undefined } : represented,
      );
      if (spec.rows && !spec.kernel) throw new InputError("rows goes with kernel");
      const named = spec.rows ? await namingRows(spec.rows, read.elements!, "kernel", inputs) : {};
      return {
        ...read,
        ...named,
        objective: oracles.facilityLocation({ ...options, represent, rectangular, weights }),
      };
    },
  }),
  kind({
    type: "neighbour-medoids",
    description: "Medoids on each row's list of neighbours, such as FAISS's I and D",
    fields: ({ z, file, matrix, weights }) => ({
      indices: matrix.describe("For each row, the rows that may stand for it, counted from 0, or -1"),
      distances: matrix.describe("The distance to each of those"),
      squared: z.boolean().optional().describe("Whether the distances are squared, as from FAISS's L2 indexes"),
      rows: file.optional().describe(NAMING_ROWS),
      weights,
    }),
    async build(spec, inputs) {
      const indices = await inputs.numbers(spec.indices);
      const distances = await inputs.numbers(spec.distances);
      const dimension = "rows" in indices ? indices.rows : indices.length;
      const named = await namingRows(spec.rows, { dimension, names: inputs.labels }, "indices", inputs);
      const weights = await inputs.amounts(spec.weights, named.elements);
      return { ...named, objective: oracles.neighbourMedoids({ indices, distances, squared: spec.squared, weights }) };
    },
  }),
  kind({
    type: "medoids",
    description: "The least total distance from each row to its nearest chosen one",
    fields: ({ z, cells, metric, matrix, weights, threading }) => ({
      features: cells.optional(),
      existing: cells.describe("Sites that are already open").optional(),
      metric: metric.optional(),
      rescale: z.boolean().optional().describe("Under mixed: false where the numbers are z-scores already"),
      distances: matrix.optional(),
      weights,
      ...threading,
    }),
    select: { takes: ["metric", "weights", "existing"], copiesGainNothing: true },
    async build(spec, inputs) {
      const { metric, rescale, threads, simd } = spec;
      const own = spec.features ? await readFeatures(spec.features, inputs, metric ?? "euclidean") : undefined;
      if (own?.model && readingFor(metric).mixed && !inputs.adopted(spec.features as FileSpec)) {
        inputs.note(choiceLine("medoids", own.model.table, metric!));
      }
      const given = spec.distances ? await inputs.relation(spec.distances, { holds: "distances" }) : undefined;
      const weights = await inputs.amounts(spec.weights, own?.elements ?? given?.columns);
      const distances = given?.matrix;
      if (distances && "starts" in distances) {
        throw new InputError("distances must be dense, since a pair that is left out would count as distance 0");
      }
      const old = await rowsBeside(spec.existing, own ?? given ?? {}, inputs);
      const rows = { features: own?.features, distances, existing: old?.features };
      const objective = oracles.medoids({
        ...rows,
        metric,
        rescale,
        weights,
        threads,
        simd,
        maxMemory: inputs.maxMemory,
      });
      const elements = own?.elements ?? given?.rows;
      return { objective, elements, table: own?.table, measure: metric, existingLabels: old?.labels };
    },
  }),
  kind({
    type: "log-det",
    description: "log det(I + K[S, S])",
    fields: ({ similar, conditions }) => ({ ...similar, ...conditions }),
    select: { takes: CONDITIONED },
    async build(spec, inputs) {
      const { options, ...read } = await readCompared(spec, inputs);
      return { ...read, objective: oracles.logDet(options) };
    },
  }),
  kind({
    type: "saturated-coverage",
    description: "Σⱼ min(Σᵢ∈S sim(i, j), saturation·Σᵢ sim(i, j))",
    fields: ({ similar, share }) => ({ ...similar, saturation: share.optional() }),
    select: { takes: ["similarity", "gamma"] },
    async build(spec, inputs) {
      const { options, ...read } = await readCompared(spec, inputs);
      return { ...read, objective: oracles.saturatedCoverage({ ...options, saturation: spec.saturation }) };
    },
  }),
  kind({
    type: "graph-cut",
    description: "Σᵢ∈S Σⱼ sim(i, j) − penalty·Σᵢ,ⱼ∈S sim(i, j)",
    fields: ({ similar, conditions, file, share }) => (
      { ...similar, ...conditions, graph: file.optional(), penalty: share.optional() }
    ),
    select: { takes: CONDITIONED },
    async build(spec, inputs) {
      const { options, ...read } = await readCompared(spec, inputs);
      const graph = spec.graph ? await inputs.graph(spec.graph, { directed: false, parallel: "merge" }) : undefined;
      const elements = graph ? { labels: graph.ids } : read.elements;
      return { ...read, elements, objective: oracles.graphCut({ ...options, graph, penalty: spec.penalty }) };
    },
  }),
  kind({
    type: "feature-based",
    description: "Σⱼ φ(Σᵢ∈S Xᵢⱼ)",
    fields: ({ z, matrix }) => ({
      features: matrix,
      concave: z.enum(["sqrt", "log", "saturating"]).optional(),
      cap: z.number().positive().optional(),
    }),
    select: { takes: ["concave"] },
    async build(spec, inputs) {
      const { features, ...read } = await readFeatures(spec.features, inputs);
      return { ...read, objective: oracles.featureBased({ ...spec, features: features as Matrix }) };
    },
  }),
  kind({
    type: "set-cover",
    description: "The weight of the items covered",
    fields: ({ z, count, matrix, weights }) => (
      { sets: z.array(z.array(count)).optional(), covers: matrix.optional(), weights }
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
    description: "Σⱼ wⱼ·(1 − Πᵢ∈S (1 − pᵢⱼ))",
    fields: ({ matrix, weights, blackBox: { domain, lower, step } }) => (
      { probabilities: matrix, weights, domain: domain.optional(), lower, step }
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
    fields: ({ path, positiveCount, blackBox }) => ({ path, workers: positiveCount.optional(), ...blackBox }),
    build: (spec, inputs) => buildBlackBox(spec, inputs),
  }),
  kind({
    type: "command",
    description: "A program that answers lines of JSON. It runs as code.",
    fields: ({ z, blackBox }) => ({ argv: z.array(z.string()).min(1), ...blackBox }),
    build: (spec, inputs) => buildBlackBox(spec, inputs),
  }),
  kind({
    type: "http",
    description: "A service that answers a POST of JSON",
    fields: ({ z, blackBox }) => ({
      url: z.string(),
      headersFromEnv: z.record(z.string(), z.string()).optional().describe(
        "For each header, the variable that holds it",
      ),
      ...blackBox,
    }),
    build: (spec, inputs) => buildBlackBox(spec, inputs),
  }),
  kind({
    type: "manual",
    description: "Runs that you make yourself: submax ask proposes them, and the history holds their values",
    fields: ({ sides, blackBox: { domain, dimension, noisy, feasibleOnly, monotone, concave, features } }) => (
      { domain, dimension, noisy, feasibleOnly, ...sides, monotone, concave, features }
    ),
    build: (spec, inputs) => buildBlackBox(spec, inputs),
  }),
  ...SET_OBJECTIVES,
  kind({
    type: "mixture",
    description: "A weighted sum of set functions",
    fields: ({ z, oneOf, amount }) => (
      { parts: z.array(z.strictObject({ objective: oneOf(SET_OBJECTIVES), weight: amount.optional() })).min(1) }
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
    description: "Σⱼ wⱼ·(1 − Πᵢ (1 − pᵢⱼ)^xᵢ)",
    fields: ({ matrix, weights, sides }) => ({ probabilities: matrix, weights, ...sides }),
    async build(spec, inputs) {
      const { matrix, rows, columns } = await inputs.relation(spec.probabilities, { holds: "probabilities" });
      const weights = await inputs.amounts(spec.weights, columns);
      const upper = await inputs.side("upper", spec.upper, rows);
      return { objective: oracles.budgetAllocation({ probabilities: matrix, weights, upper }), elements: rows };
    },
  }),
  kind({
    type: "d-optimal",
    description: "log det(I + Σᵢ xᵢ·aᵢaᵢᵀ / ridge)",
    fields: ({ z, matrix, sides }) => ({ features: matrix, ridge: z.number().positive().optional(), ...sides }),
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
    fields: ({ matrix, vector, sides }) => ({ H: matrix, b: vector.optional(), ...sides }),
    async build(spec, inputs) {
      const { matrix, rows } = await inputs.relation(spec.H, { holds: "similarities", square: true, pairs: false });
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
      return { parts: z.array(z.strictObject({ objective })).min(1) };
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
    const [, field] = /^(kernel|existing|query|distances|features|covers|probabilities|H)[ []/.exec(error.message) ??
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
