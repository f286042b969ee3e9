import { type DenseMatrix, InputError, type SetFunction } from "@submax/core";
import type { Table, TableOptions, Values } from "@submax/formats";
import * as oracles from "@submax/oracles";
import type { Flags, FlagTable } from "./flags.ts";
import type { Inputs } from "./inputs.ts";
import { choiceLine, type Fit, fitOf } from "./select_defaults.ts";
import { medoidFeatures, type Metric, METRICS, readingFor } from "./table_features.ts";
import { say } from "./terminal.ts";

export const COMPARING = {
  "facility-location": oracles.facilityLocation,
  "log-det": oracles.logDet,
  "saturated-coverage": oracles.saturatedCoverage,
  "graph-cut": oracles.graphCut,
};
const OBJECTIVES = [...Object.keys(COMPARING) as (keyof typeof COMPARING)[], "feature-based", "medoids"] as const;

export const OBJECTIVE_FLAGS: FlagTable = {
  "objective": ["NAME", `${OBJECTIVES.join(", ")} (facility-location or medoids, to fit the table)`],
  "similarity": ["NAME", "cosine, rbf, euclidean (cosine)"],
  "gamma": ["G", "for rbf, the G of exp(−G·distance²): larger is narrower (to fit the table)"],
  "concave": ["NAME", "for feature-based: sqrt, log, saturating (sqrt)"],
  "metric": ["NAME", `for medoids: ${METRICS.join(", ")} (to fit the table)`],
  "categories": ["A,B,…", "the columns to compare as categories, or all, or none"],
  "weight": ["COLUMN", "how much each row counts, for medoids and facility-location"],
};

/** What the flags say of the objective. Without a `name`, the table decides. */
export interface Wishes {
  readonly name?: typeof OBJECTIVES[number];
  readonly similarity?: oracles.SimilarityOptions["similarity"];
  readonly gamma?: number;
  readonly concave?: "sqrt" | "log" | "saturating";
  readonly metric?: Metric;
  /** True where `--target` alone chose the objective, whatever the table is like. */
  readonly byTarget: boolean;
  /** What the reader must take for it. */
  readonly reading: Pick<TableOptions, "mixed" | "categories">;
}

function flagsOf(name: Wishes["name"] = "facility-location"): string[] {
  if (name === "medoids") return ["metric", "categories", "weight"];
  if (name === "feature-based") return ["concave"];
  return ["similarity", "gamma", ...name === "facility-location" ? ["weight"] : []];
}

function categoriesOf(text: string | undefined, metric?: Metric): TableOptions["categories"] {
  if (text === undefined) return metric && readingFor(metric).categories;
  return text === "all" || (text !== "none" && text.split(","));
}

export function wishesOf(flags: Flags): Wishes {
  const similarity = flags.choice("similarity", ["cosine", "rbf", "euclidean"]);
  const gamma = flags.number("gamma", "positive");
  const concave = flags.choice("concave", ["sqrt", "log", "saturating"]);
  const metric = flags.choice("metric", METRICS);
  const categories = categoriesOf(flags.text("categories"), metric);
  // A target is a value, which means nothing under an objective that the user did not foresee.
  const bySimilarity = similarity || gamma || flags.has("target") ? "facility-location" : undefined;
  const implied = metric || categories ? "medoids" : bySimilarity;
  const name = flags.choice("objective", OBJECTIVES) ?? implied;
  const allowed = ["objective", ...flagsOf(name), ...name ? [] : ["categories"]];
  const stray = Object.keys(OBJECTIVE_FLAGS).find((flag) => flags.has(flag) && !allowed.includes(flag));
  if (stray) throw new InputError(`--${stray} does not apply to this --objective`);
  if (categories && metric && metric !== "mixed") throw new InputError("--categories goes with --metric mixed");
  const mixed = metric ? readingFor(metric).mixed : !name || name === "medoids";
  const byTarget = flags.has("target") && name === bySimilarity && !similarity && !gamma && !flags.has("objective");
  return { name, similarity, gamma, concave, metric, byTarget, reading: { mixed, categories } };
}

export function weightsOf(column: Values): number[] {
  const weights = column.numbers();
  const row = weights.findIndex((weight) => weight < 0);
  if (row < 0) return weights;
  throw new InputError(`--weight must not be negative, but row ${row + 1} holds ${weights[row]}`);
}

/** The objective that was asked for, or else the one that fits the table. Only medoids has a `metric`. */
export function choiceOf(
  wishes: Wishes,
  table: Table,
): { name: NonNullable<Wishes["name"]>; metric?: Metric; fit?: Fit } {
  const fit = wishes.reading.mixed && !wishes.metric ? fitOf(table) : undefined;
  const name = wishes.name ?? (fit ? "medoids" : "facility-location");
  return { name, fit, metric: name === "medoids" ? wishes.metric ?? fit?.metric ?? "euclidean" : undefined };
}

/** Builds that objective. */
export function objectiveOf(
  wishes: Wishes,
  table: Table,
  inputs: Inputs,
  weights?: number[],
  existing?: oracles.MedoidsOptions["existing"],
): SetFunction {
  const { similarity, gamma, concave } = wishes;
  const { maxMemory } = inputs;
  const { name, fit, metric = "euclidean" } = choiceOf(wishes, table);
  const passedOver = wishes.byTarget && fitOf(table);
  if (passedOver) {
    inputs.warn(
      `--target compares rows by cosine, which does not suit these columns, since ${passedOver.reason}. ` +
        "Use --k, or say how to compare them with --similarity",
    );
  }
  if (name === "feature-based") return oracles.featureBased({ features: table.matrix, concave });
  if (name !== "medoids") {
    return COMPARING[name]({
      features: table.matrix,
      similarity,
      gamma,
      weights,
      existing: existing as DenseMatrix,
      maxMemory,
    });
  }
  say(choiceLine(table, metric, wishes.reading.categories ? undefined : fit?.reason));
  return oracles.medoids({ features: medoidFeatures(metric, table), metric, weights, existing, maxMemory });
}
