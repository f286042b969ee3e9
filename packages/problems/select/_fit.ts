import type { DenseMatrix } from "@submax/core";
import { describe, sum } from "@submax/core/internal";
import type { Table } from "@submax/formats";
import { coordinatesOf, type Metric } from "../inputs/_table_features.ts";

/** A metric for medoids, and why cosine on the raw columns would not do. */
export interface Fit {
  readonly metric: Metric;
  readonly reason: string;
}

/** A table of more columns than this may well be embeddings or counts, so it takes more to call its units mixed. */
const MOST_NARROW = 32;
/** A column is swamped by one whose numbers are `ratio` times as large, which matters once this `share` of them is. */
const SWAMPED = { ratio: { narrow: 10, wide: 100 }, share: 0.25 };
/** Cosine cannot tell rows apart whose mean 1 − cos to their common direction is less. The first is 2.6°. */
const LEAST_SPREAD = { narrow: 1e-3, wide: 1e-6 };
/** With more other columns than this, a table is about more than where its rows are. */
const MOST_BESIDE_COORDINATES = 3;

/** The mean size of each column's numbers. Zeros are left out, or rare counts and flags would seem a smaller unit. */
function sizesOf({ rows, columns, data }: DenseMatrix): Float64Array {
  const totals = new Float64Array(columns);
  const counts = new Float64Array(columns);
  for (let i = 0; i < rows; i++) {
    for (let c = 0; c < columns; c++) {
      totals[c] += Math.abs(data[i * columns + c]);
      counts[c] += +(data[i * columns + c] !== 0);
    }
  }
  return totals.map((total, c) => total / (counts[c] || 1));
}

function swampingColumn(matrix: DenseMatrix, ratio: number): number | undefined {
  const sizes = sizesOf(matrix);
  const largest = sizes.reduce((a, b) => Math.max(a, b));
  const used = sizes.filter((size) => size > 0);
  const swamped = used.filter((size) => ratio * size < largest).length;
  return swamped > 0 && swamped >= SWAMPED.share * used.length ? sizes.indexOf(largest) : undefined;
}

/** The mean of 1 − cos between the rows and their common direction, over the rows that have one. */
function angularSpread({ rows, columns, data }: DenseMatrix): number {
  const total = new Float64Array(columns);
  let count = 0;
  for (let i = 0; i < rows; i++) {
    let square = 0;
    for (let c = 0; c < columns; c++) square += data[i * columns + c] ** 2;
    if (!square) continue;
    const length = Math.sqrt(square);
    for (let c = 0; c < columns; c++) total[c] += data[i * columns + c] / length;
    count++;
  }
  return 1 - Math.sqrt(sum(total.map((part) => part ** 2))) / count;
}

function whyNotCosine({ names, categories = [] }: Table, matrix: DenseMatrix): string | undefined {
  if (categories.length) return matrix.columns ? "the columns include categories" : "no column holds numbers";
  if (!names) return undefined;
  if (matrix.data.includes(NaN)) return "some cells are missing";
  if (matrix.rows < 2) return undefined;
  if (matrix.columns === 1) return "cosine cannot compare single numbers";
  const width = matrix.columns > MOST_NARROW ? "wide" : "narrow";
  const column = swampingColumn(matrix, SWAMPED.ratio[width]);
  if (column !== undefined) return `the unit of ${describe(names[column])} would swamp the others`;
  return angularSpread(matrix) < LEAST_SPREAD[width] ? "cosine can hardly tell the rows apart" : undefined;
}

/** What suits a table on which cosine gives a wrong answer or none. */
export function fitOf(table: Table): Fit | undefined {
  const { matrix, categories = [] } = table;
  if (table.bits) return { metric: "jaccard", reason: "the rows are bits" };
  if (!("data" in matrix)) return undefined;
  if (!categories.length && matrix.columns <= 2 + MOST_BESIDE_COORDINATES && coordinatesOf(table)) {
    return { metric: "great-circle", reason: "they are a latitude and a longitude" };
  }
  const reason = whyNotCosine(table, matrix);
  return reason === undefined ? undefined : { metric: "mixed", reason };
}
