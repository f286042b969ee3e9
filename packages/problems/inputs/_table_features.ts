import { type DenseMatrix, InputError } from "@submax/core";
import { range } from "@submax/core/internal";
import type { Table, TableOptions } from "@submax/formats";
import type { MedoidsOptions, MetricPointsOptions } from "@submax/oracles";
import { coordinatesOf } from "./_coordinates.ts";

export type Metric = NonNullable<MedoidsOptions["metric"]>;
export type Features = NonNullable<MedoidsOptions["features"]>;
export type DenseFeatures = MetricPointsOptions["features"];
export const METRICS = [
  "euclidean",
  "manhattan",
  "cosine",
  "great-circle",
  "mixed",
  "jaccard",
  "tanimoto",
  "hamming",
] as const;

/** What the reader may let through for a metric. */
export function readingFor(metric: Metric | undefined): Pick<TableOptions, "mixed" | "categories" | "bits" | "detect"> {
  const mixed = metric === "mixed" || metric === "great-circle";
  const bits = metric === "jaccard" || metric === "tanimoto" || metric === "hamming";
  return { mixed, categories: metric === "mixed", bits, detect: !mixed };
}

/** How rows of bits or of words are compared, unless something else is asked for. */
export function ownMetric({ bits, texts }: Table): Metric | undefined {
  return bits ? "jaccard" : texts && "cosine";
}

export function columnOf({ rows, columns, data }: DenseMatrix, column: number): Float64Array {
  return new Float64Array(rows).map((_, i) => data[i * columns + column]);
}

/** The table with only these columns of numbers. */
export function narrowed(table: Table, kept: readonly number[]): Table {
  const { rows, columns, data } = table.matrix as DenseMatrix;
  const cells = Float64Array.from(range(rows).flatMap((i) => kept.map((c) => data[i * columns + c])));
  return { ...table, names: kept.map((c) => table.names![c]), matrix: { rows, columns: kept.length, data: cells } };
}

/** The table as `medoids` takes it under this metric. */
export function featuresFor(metric: Metric | undefined, table: Table): Features {
  const { mixed, bits } = readingFor(metric);
  if (table.texts ? mixed || bits : table.bits && mixed) {
    throw new InputError(`The metric ${metric} does not compare ${table.bits ? "packed bits" : "free text"}`);
  }
  if (table.bits) return table.bits;
  if (!("data" in table.matrix)) return table.matrix;
  const { rows, columns, data } = table.matrix;
  const { categories = [] } = table;
  const places = placesFor(metric, table);
  if (places) return range(rows).map((i) => places.map((c) => data[i * columns + c]));
  if (!categories.length) return table.matrix;
  if (metric !== "mixed") {
    throw new InputError(`${JSON.stringify(categories[0].name)} holds categories, which only the metric mixed takes`);
  }
  return range(rows).map((i) => [
    ...data.subarray(i * columns, (i + 1) * columns),
    ...categories.map(({ cells }) => cells[i]),
  ]);
}

/** The columns of the latitude and the longitude, under the metric that goes by them. */
export function placesFor(metric: Metric | undefined, table: Table): number[] | undefined {
  return metric === "great-circle" ? coordinatesOf(table) : undefined;
}

export function rowRange({ columns, data }: DenseMatrix, from: number, to: number): DenseMatrix {
  return { rows: to - from, columns, data: data.subarray(from * columns, to * columns) };
}

/** Sparse and packed rows have no cells to list. */
export function listOfRows(cells: Features): readonly ArrayLike<unknown>[] {
  if ("starts" in cells || "bytes" in cells) return [];
  return "data" in cells ? range(cells.rows).map((i) => rowRange(cells, i, i + 1).data) : cells;
}
