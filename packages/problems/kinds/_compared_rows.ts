// Reads what the objectives that compare rows have in common.
import { InputError, type Matrix } from "@submax/core";
import { type ConditioningOptions, metricPoints, type SimilarityOptions } from "@submax/oracles";
import type { About } from "../inputs/_by_id.ts";
import { plainCoordinates } from "../inputs/_coordinates.ts";
import type { Inputs, MatrixSpec } from "../inputs/_inputs.ts";
import { type Model, type OtherRows, otherRows } from "../inputs/_other_rows.ts";
import { readRelevance } from "../inputs/_relevance.ts";
import { checkSameOrder } from "../inputs/_same_order.ts";
import * as tables from "../inputs/_table_features.ts";
import type { Fields, SpecOf } from "../schema/_fields.ts";
import { type Built, type Cell, fileOf, type FileSpec } from "../spec.ts";

export const NAMING_ROWS = "a table with a row for each element, which names them and is not compared";

export interface OwnRows extends Required<Pick<Built, "table">> {
  readonly features: tables.Features;
  readonly elements: About;
  /** Absent for rows that are given inline. */
  readonly model?: Model;
}

export async function readFeatures(
  spec: FileSpec | Cell[][],
  inputs: Inputs,
  metric?: tables.Metric,
): Promise<OwnRows> {
  const names = inputs.labels;
  if (Array.isArray(spec)) return { features: spec, table: spec, elements: { dimension: spec.length, names } };
  const options = fileOf(spec);
  if (options.categories && metric && metric !== "mixed") throw new InputError("categories go with the metric mixed");
  const table = inputs.adopted(spec) ?? await inputs.table(spec, tables.readingFor(metric));
  const elements = { dimension: table.matrix.rows, labels: table.labels, names, path: options.path };
  return { features: tables.featuresFor(metric, table), table, elements, model: { table, options, metric } };
}

/** For a problem file that leaves the comparison to a default, `metric`. `select` has its own words for this. */
export function warnOfCoordinates(spec: unknown, own: OwnRows | undefined, metric: string, inputs: Inputs): void {
  if (!own?.model || inputs.adopted(spec as FileSpec)) return;
  const warning = plainCoordinates(
    own.model.table,
    metric,
    (columns, better) => `To go by place alone, use the "columns" ${JSON.stringify(columns)} and ${better} distance`,
  );
  if (warning) inputs.warn(warning);
}

/** The elements of a matrix, with the names and cells of a table that has the same rows, if one is given. */
export async function namingRows(
  spec: FileSpec | undefined,
  given: About,
  field: string,
  inputs: Inputs,
): Promise<{ elements: About; table?: Built["table"] }> {
  if (spec === undefined) return { elements: given };
  const table = inputs.adopted(spec) ?? await inputs.table(spec, { mixed: true, featureless: true });
  const elements = {
    dimension: table.matrix.rows,
    labels: table.labels,
    names: inputs.labels,
    path: fileOf(spec).path,
  };
  if (elements.dimension !== given.dimension) {
    throw new InputError(`${field} has ${given.dimension} rows, but ${fileOf(spec).path} has ${elements.dimension}`);
  }
  checkSameOrder(`${field} and ${fileOf(spec).path}`, given.labels, elements.labels);
  return { table, elements: { ...elements, labels: elements.labels ?? given.labels } };
}

/** Reads `existing` or `query`, matching its columns to those of the features' file or of the matrix in their place. */
export async function rowsBeside(
  spec: FileSpec | Cell[][] | undefined,
  { model, columns }: { model?: Model; columns?: About },
  inputs: Inputs,
): Promise<Omit<OtherRows, "table"> | undefined> {
  if (spec === undefined) return undefined;
  if (model && !Array.isArray(spec)) return await otherRows(spec, model, inputs);
  return { features: (await inputs.across(spec as MatrixSpec, columns)).matrix };
}

/** The sites to choose from. The features are then only served. */
interface Candidates extends Required<Pick<Built, "table">> {
  readonly features: tables.Features;
  readonly elements: About;
  readonly served: About;
}

export async function readCandidates(
  spec: FileSpec | Cell[][],
  own: OwnRows | undefined,
  inputs: Inputs,
): Promise<Candidates> {
  if (!own) throw new InputError("candidates goes with features");
  const served = { ...own.elements, names: undefined };
  if (Array.isArray(spec) || !own.model) {
    const { features, ...read } = await readFeatures(spec, inputs);
    return { ...read, features: inputs.dense(features), served };
  }
  const { features, labels, table } = await otherRows(spec, own.model, inputs);
  inputs.setAside(spec, table);
  const elements = { dimension: table.matrix.rows, labels, names: inputs.labels, path: fileOf(spec).path };
  return { features, table, elements, served };
}

/** The features and the other rows as points whose straight distances follow the metric. */
function inOneSpace(metric: "mixed" | "great-circle", all: (tables.DenseFeatures | undefined)[]): unknown[] {
  const lists = all.map((cells) => cells ? tables.listOfRows(cells) : []);
  const points = metricPoints({ features: all[0]!, metric, others: lists.slice(1).flat() as tables.DenseFeatures });
  let end = 0;
  return lists.map(({ length }) => {
    end += length;
    return length ? tables.rowRange(points, end - length, end) : undefined;
  });
}

interface Compared extends Omit<Built, "objective"> {
  readonly options: SimilarityOptions & ConditioningOptions;
  /** What the elements stand for. */
  readonly represented?: About;
  readonly own?: OwnRows;
}

/** The options of an objective that takes a similarity, and what its files say. */
export async function readCompared(
  spec: SpecOf<Fields["similar"] & Fields["conditions"]>,
  inputs: Inputs,
  square: boolean = true,
): Promise<Compared> {
  const { metric, similarity = metric && "rbf", gamma, threads, simd, diversity } = spec;
  if (metric && (!spec.features || "represent" in spec)) {
    throw new InputError("metric needs features, and does not go with represent");
  }
  const read = metric ?? (similarity === "tanimoto" ? similarity : undefined);
  const own = spec.features ? await readFeatures(spec.features, inputs, read) : undefined;
  if (!similarity) warnOfCoordinates(spec.features, own, "cosine", inputs);
  const given = spec.kernel ? await inputs.relation(spec.kernel, { holds: "similarities", square }) : undefined;
  const old = await rowsBeside(spec.existing, own ?? given ?? {}, inputs);
  const asked = await rowsBeside(spec.query, own ?? given ?? {}, inputs);
  const others = [old?.features, asked?.features];
  const all = [own?.features, ...others];
  const rows = metric ? inOneSpace(metric, all.map((some) => some && inputs.dense(some))) : all;
  const [features, existing, query] = rows as (Matrix | undefined)[];
  const elements = own?.elements ?? given?.rows;
  const relevance = await readRelevance(spec, elements ?? {}, inputs);
  const settings = { similarity, gamma, threads, simd, diversity, maxMemory: inputs.maxMemory };
  return {
    options: { ...settings, features, kernel: given?.matrix, existing, query, relevance },
    own,
    elements,
    represented: own?.elements ?? given?.columns,
    table: own?.table ?? given?.table,
    measure: metric ?? similarity ?? (own?.model?.table.bits ? "tanimoto" : "cosine"),
    existingLabels: old?.labels,
  };
}
