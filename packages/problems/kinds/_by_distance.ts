// The objectives that go by the distances between rows. They share their fields and one builder.
import { type DenseMatrix, InputError, type SetFunction } from "@submax/core";
import * as oracles from "@submax/oracles";
import type { Inputs } from "../inputs/_inputs.ts";
import { choiceLine } from "../inputs/_measure_words.ts";
import { meanOfBothWays } from "../inputs/_pairwise.ts";
import { ownMetric, readingFor } from "../inputs/_table_features.ts";
import type { Fields, SpecOf } from "../schema/_fields.ts";
import { type Built, fileOf, type FileSpec, type Siting } from "../spec.ts";
import {
  NAMING_ROWS,
  namingRows,
  readCandidates,
  readFeatures,
  rowsBeside,
  warnOfCoordinates,
} from "./_compared_rows.ts";
import { kind, type ObjectiveKind } from "./_kind.ts";

type DistanceSpec = SpecOf<Fields["distant"] & Fields["serving"]> & Pick<Siting, "radius" | "outliers">;

const SPREADING = ["metric", "existing"] as const;
const SERVING = [...SPREADING, "weights", "candidates"] as const;

async function buildByDistance(
  type: string,
  spec: DistanceSpec,
  inputs: Inputs,
  make: (options: oracles.MedoidsOptions) => SetFunction,
): Promise<Built> {
  const { metric, rescale, threads, simd, radius, outliers } = spec;
  const own = spec.features ? await readFeatures(spec.features, inputs, metric ?? "euclidean") : undefined;
  if (own?.model && readingFor(metric).mixed && !inputs.adopted(spec.features as FileSpec)) {
    inputs.note(choiceLine(type, own.model.table, metric!, { rescale }));
  }
  if (!metric) warnOfCoordinates(spec.features, own, "euclidean", inputs);
  const given = spec.distances ? await inputs.relation(spec.distances, { holds: "distances" }) : undefined;
  const sites = spec.candidates ? await readCandidates(spec.candidates, own, inputs) : undefined;
  const served = sites?.served ?? own?.elements ?? given?.columns;
  const weights = await inputs.amounts(spec.weights, served);
  const spreads = type === "max-min" || type === "max-sum";
  const distances = given?.table && spreads ? meanOfBothWays(given.matrix as DenseMatrix) : given?.matrix;
  if (distances && "starts" in distances) {
    throw new InputError("distances must be dense, since a pair that is left out would count as distance 0");
  }
  const old = await rowsBeside(spec.existing, own ?? given ?? {}, inputs);
  const others = { existing: old?.features, candidates: sites?.features };
  const asGiven = !!given && !Array.isArray(spec.distances) && fileOf(spec.distances!).pairwise !== undefined;
  const settings = { metric, rescale, asGiven, weights, threads, simd, maxMemory: inputs.maxMemory };
  const objective = make({ features: own?.features, distances, ...others, ...settings });
  return {
    objective,
    elements: sites?.elements ?? own?.elements ?? given?.rows,
    table: sites?.table ?? own?.table ?? given?.table,
    measure: metric ?? (own?.model && ownMetric(own.model.table)),
    existingLabels: old?.labels,
    siting: {
      type,
      radius,
      outliers,
      ...others,
      served: { labels: served?.labels, table: own?.table, weighted: weights !== undefined },
    },
  };
}

export const TOTAL_DISTANCES: readonly ObjectiveKind[] = [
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
    fields: ({ distant, serving }) => ({ ...distant, ...serving }),
    select: { takes: SERVING, copiesGainNothing: true },
    build: (spec, inputs) => buildByDistance("medoids", spec, inputs, oracles.medoids),
  }),
];

export const RADIUS_COVER: ObjectiveKind = kind({
  type: "radius-cover",
  description: "The weight of the rows within a radius of a chosen one",
  fields: ({ distant, serving, amount }) => (
    { ...distant, ...serving, radius: amount.describe("In the unit of the metric, such as km for great-circle") }
  ),
  select: { takes: [...SERVING, "radius"], copiesGainNothing: true },
  build: (spec, inputs) =>
    buildByDistance("radius-cover", spec, inputs, (rows) => oracles.radiusCover({ ...rows, radius: spec.radius })),
});

/** These are not submodular and have solvers of their own, so they are no parts of a mixture. */
export const EXTREME_DISTANCES: readonly ObjectiveKind[] = [
  kind({
    type: "k-center",
    description: "The least worst distance from a row to its nearest chosen one",
    fields: ({ distant, serving, share }) => (
      { ...distant, ...serving, outliers: share.optional().describe("The share of the weight that may lie farther") }
    ),
    select: { takes: [...SERVING, "outliers"], copiesGainNothing: true },
    build: (spec, inputs) =>
      buildByDistance("k-center", spec, inputs, (rows) => oracles.kCenter({ ...rows, outliers: spec.outliers })),
  }),
  kind({
    type: "max-min",
    description: "The least distance between two chosen rows",
    fields: ({ distant }) => distant,
    select: { takes: SPREADING },
    build: (spec, inputs) => buildByDistance("max-min", spec, inputs, oracles.maxMin),
  }),
  kind({
    type: "max-sum",
    description: "The total distance between the chosen rows",
    fields: ({ distant, weights }) => ({ ...distant, weights }),
    select: { takes: [...SPREADING, "weights"] },
    build: (spec, inputs) => buildByDistance("max-sum", spec, inputs, oracles.maxSum),
  }),
];
