import { InputError, type Matrix, type Objective, type SetFunction } from "@submax/core";
import * as oracles from "@submax/oracles";
import { type About, itemsOf, rowsOf } from "./by_id.ts";
import type { Inputs } from "./inputs.ts";
import { type Model, otherRows } from "./other_rows.ts";
import { type Limits, secondsLeft } from "./run.ts";
import { checkParts } from "./same_order.ts";
import { type FileSpec, isBlackBox, type MatrixSpec, type ObjectiveSpec, type SimilaritySpec } from "./schema.ts";
import { choiceLine } from "./select_defaults.ts";
import { medoidFeatures, type Metric, readingFor } from "./table_features.ts";
import { say } from "./terminal.ts";

export interface BuiltObjective {
  readonly objective: Objective;
  /** The elements' names, where they have any. */
  readonly labels?: readonly string[];
  /** Whether the names come from a long table. */
  readonly pairs?: boolean;
}

async function similarityOf(
  { features, kernel, similarity, gamma, threads, simd }: SimilaritySpec,
  inputs: Inputs,
  square: boolean = true,
): Promise<oracles.SimilarityOptions & { labels?: string[]; pairs?: boolean; columns?: About }> {
  const own = features === undefined ? undefined : await inputs.rows(features);
  const given = kernel === undefined ? undefined : await inputs.relation(kernel, "similarities", square);
  const settings = { similarity, gamma, threads, simd, maxMemory: inputs.maxMemory };
  return {
    ...settings,
    features: own?.matrix,
    kernel: given?.matrix,
    pairs: given?.pairs,
    columns: own ? rowsOf(own, features, inputs.labels) : given?.columns,
    labels: (own ?? given)?.labels,
  };
}

/** Reads `existing` or `query`. A file's columns are matched to those of the features, where those are in a file too. */
async function rowsBeside<R>(
  spec: FileSpec | R[] | undefined,
  model: Model | undefined,
  inputs: Inputs,
  columns?: About,
): Promise<R[] | Matrix | undefined> {
  if (spec === undefined || (Array.isArray(spec) && !columns?.order)) return spec;
  if (model) return (await otherRows(spec as FileSpec, model, inputs)).features as Matrix;
  return (await inputs.across(spec as MatrixSpec, columns ?? {})).matrix;
}

async function modelOf(
  features: FileSpec | unknown[] | undefined,
  inputs: Inputs,
  metric?: Metric,
): Promise<Model | undefined> {
  if (features === undefined || Array.isArray(features)) return undefined;
  const table = await inputs.table(features, metric ? readingFor(metric) : {});
  return { table, metric, options: typeof features === "string" ? {} : features };
}

async function conditionedOf(
  spec: ObjectiveSpec & { type: "facility-location" | "log-det" | "graph-cut" },
  inputs: Inputs,
  square?: boolean,
): Promise<
  oracles.SimilarityOptions & oracles.ConditioningOptions & { labels?: string[]; pairs?: boolean; columns?: About }
> {
  const options = await similarityOf(spec, inputs, square);
  const model = await modelOf(spec.features, inputs);
  const { labels, pairs } = options;
  const columns = spec.features ? undefined : options.columns;
  const matrix = options.features ?? options.kernel;
  const rows = matrix && rowsOf({ matrix, labels, pairs }, spec.features ?? spec.kernel, inputs.labels);
  return {
    ...options,
    existing: await rowsBeside(spec.existing, model, inputs, columns),
    query: await rowsBeside(spec.query, model, inputs, columns),
    relevance: spec.relevance === undefined ? undefined : await inputs.matched(spec.relevance, rows ?? {}),
    diversity: spec.diversity,
  };
}

async function medoidRows(
  spec: NonNullable<(ObjectiveSpec & { type: "medoids" })["features"]>,
  metric: Metric | undefined,
  inputs: Inputs,
): Promise<Pick<oracles.MedoidsOptions, "features"> & { labels?: string[] }> {
  if (Array.isArray(spec)) return { features: spec };
  if (typeof spec === "object" && spec.categories && metric !== "mixed") {
    throw new InputError("categories go with the metric mixed");
  }
  const table = await inputs.table(spec, readingFor(metric));
  if (readingFor(metric).mixed) say(choiceLine(table, metric!));
  return { features: medoidFeatures(metric, table), labels: table.labels };
}

/** The share of the time left that drawing cascades may take. The search and the fresh samples need the rest. */
const SAMPLING_SHARE = 0.25;

async function influence(
  spec: ObjectiveSpec & { type: "influence" },
  inputs: Inputs,
  limits: Limits = {},
): Promise<BuiltObjective> {
  const { model = "one-hop", directed, probability, samples, confidence } = spec;
  if (model === "one-hop" && (probability ?? samples ?? confidence) !== undefined) {
    throw new InputError("probability, samples and confidence need the model independent-cascade or linear-threshold");
  }
  const graph = await inputs.graph(spec.graph, { directed, weight: probability === "weights" });
  const maxSeconds = SAMPLING_SHARE * (secondsLeft(limits.maxSeconds) ?? Infinity);
  const objective = model === "one-hop" ? oracles.oneHopInfluence({ graph }) : oracles.cascadeInfluence({
    graph,
    model,
    probability,
    samples,
    confidence,
    seed: limits.seed,
    maxSeconds,
    gap: limits.gap,
    maxMemory: inputs.maxMemory,
  });
  return { objective, labels: graph.ids };
}

/** Built-in objectives take their floors as any other does: as a field beside `upper`. */
async function withLower(built: BuiltObjective, spec: ObjectiveSpec, inputs: Inputs): Promise<BuiltObjective> {
  if (isBlackBox(spec) || !("lower" in spec || "step" in spec)) return built;
  const { objective, labels, pairs } = built;
  if (objective.domain === "set") throw new InputError('lower and step are only for "domain": "continuous"');
  const about = { dimension: objective.dimension, labels, names: inputs.labels, pairs };
  const lower = await inputs.amounts(spec.lower, about);
  const step = await inputs.amounts(spec.step, about);
  return { ...built, objective: { ...objective, lower, step } };
}

/** The library's errors start with the name of the field at fault. This adds the file that the field came from. */
export function buildObjective(spec: ObjectiveSpec, inputs: Inputs, limits: Limits = {}): Promise<BuiltObjective> {
  return build(spec, inputs, limits).then((built) => withLower(built, spec, inputs)).catch((error) => {
    const field = error instanceof InputError &&
      /^(kernel|existing|query|distances|features|covers|probabilities|H)[ []/.exec(error.message)?.[1];
    const given = field && (spec as Record<string, unknown>)[field] as MatrixSpec | undefined;
    if (given && !Array.isArray(given)) {
      error.message = `${typeof given === "string" ? given : given.path}: ${error.message}`;
    }
    throw error;
  });
}

async function build(spec: ObjectiveSpec, inputs: Inputs, limits: Limits = {}): Promise<BuiltObjective> {
  if (isBlackBox(spec)) return { objective: await (await import("./black_box.ts")).buildBlackBox(spec, inputs) };
  const upperOf = (about: About): Promise<number[] | number | undefined> =>
    inputs.amounts("upper" in spec ? spec.upper : undefined, about);
  const weightsOf = (about: About = {}): Promise<number[] | number | undefined> =>
    inputs.amounts("weights" in spec ? spec.weights : undefined, about);
  switch (spec.type) {
    case "influence":
      return await influence(spec, inputs, limits);
    case "facility-location": {
      const { rectangular } = spec, options = await conditionedOf(spec, inputs, !rectangular);
      const others = spec.represent === undefined ? undefined : await inputs.rows(spec.represent);
      const represent = others && inputs.dense(others.matrix);
      const weights = await weightsOf(others ? rowsOf(others, spec.represent) : options.columns);
      return {
        objective: oracles.facilityLocation({ ...options, represent, rectangular, weights }),
        labels: options.labels,
        pairs: options.pairs,
      };
    }
    case "medoids": {
      const { metric, threads, simd } = spec;
      const own = spec.features === undefined ? undefined : await medoidRows(spec.features, metric, inputs);
      const given = spec.distances === undefined ? undefined : await inputs.relation(spec.distances, "distances");
      const weights = await weightsOf(
        own ? rowsOf({ matrix: own.features!, labels: own.labels }, spec.features, inputs.labels) : given?.columns,
      );
      const features = own?.features;
      const distances = given?.matrix;
      if (distances && "starts" in distances) {
        throw new InputError("distances must be dense, since a pair that is left out would count as distance 0");
      }
      return {
        objective: oracles.medoids({
          features,
          distances,
          existing: await rowsBeside(
            spec.existing,
            await modelOf(spec.features, inputs, metric ?? "euclidean"),
            inputs,
            given?.columns,
          ),
          metric,
          weights,
          threads,
          simd,
          maxMemory: inputs.maxMemory,
        }),
        labels: (own ?? given)?.labels,
        pairs: given?.pairs,
      };
    }
    case "log-det": {
      const options = await conditionedOf(spec, inputs);
      return { objective: oracles.logDet(options), labels: options.labels, pairs: options.pairs };
    }
    case "saturated-coverage": {
      const options = await similarityOf(spec, inputs);
      return {
        objective: oracles.saturatedCoverage({ ...options, saturation: spec.saturation }),
        labels: options.labels,
        pairs: options.pairs,
      };
    }
    case "graph-cut": {
      const options = await conditionedOf(spec, inputs),
        graph = spec.graph ? await inputs.graph(spec.graph, { directed: false, parallel: "merge" }) : undefined;
      return {
        objective: oracles.graphCut({ ...options, graph, penalty: spec.penalty }),
        labels: graph?.ids ?? options.labels,
        pairs: options.pairs,
      };
    }
    case "feature-based": {
      const { matrix, labels } = await inputs.rows(spec.features);
      return { objective: oracles.featureBased({ ...spec, features: matrix }), labels };
    }
    case "set-cover": {
      const covers = spec.covers === undefined ? undefined : await inputs.relation(spec.covers, "covers");
      const weights = await weightsOf(covers && itemsOf(covers.columns));
      return {
        objective: oracles.setCover({ sets: spec.sets, covers: covers?.matrix, weights }),
        labels: covers?.labels,
        pairs: covers?.pairs,
      };
    }
    case "probabilistic-coverage": {
      const { matrix, labels, pairs, columns } = await inputs.relation(spec.probabilities, "probabilities");
      const weights = await weightsOf(itemsOf(columns));
      const coverage = oracles.probabilisticCoverage({ probabilities: inputs.dense(matrix), weights });
      return { objective: spec.domain === "continuous" ? coverage.extension : coverage, labels, pairs };
    }
    case "mixture": {
      const parts: (BuiltObjective & oracles.MixturePart)[] = [];
      for (const { objective, weight } of spec.parts) {
        parts.push({ ...await buildObjective(objective, inputs, limits) as { objective: SetFunction }, weight });
      }
      checkParts(parts);
      const { labels, pairs } = parts.find((part) => part.labels) ?? {};
      return { objective: oracles.mixture({ parts }), labels, pairs };
    }
    case "budget-allocation": {
      const { matrix, labels, pairs, columns } = await inputs.relation(spec.probabilities, "probabilities");
      const weights = await weightsOf(itemsOf(columns));
      const upper = await upperOf(rowsOf({ matrix, labels, pairs }, spec.probabilities, inputs.labels));
      return { objective: oracles.budgetAllocation({ probabilities: matrix, weights, upper }), labels, pairs };
    }
    case "d-optimal": {
      const { matrix, labels } = await inputs.rows(spec.features);
      const upper = await upperOf(rowsOf({ matrix, labels }, spec.features, inputs.labels));
      return { objective: oracles.dOptimal({ features: inputs.dense(matrix), ridge: spec.ridge, upper }), labels };
    }
    case "quadratic": {
      const H = await inputs.relation(spec.H, "similarities", true, false);
      const about = rowsOf(H, spec.H, inputs.labels);
      const b = spec.b === undefined ? undefined : await inputs.matched(spec.b, about);
      const upper = await upperOf(about);
      // Row numbers, as pandas and R add them, name nothing.
      const labels = H.labels?.some((id) => Number.isNaN(Number(id))) ? H.labels : undefined;
      return { objective: oracles.quadratic({ H: inputs.dense(H.matrix), b, upper }), labels };
    }
  }
}
