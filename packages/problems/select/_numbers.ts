// What the numbers of a table look like, as far as that bears on how to compare its rows.
import type { DenseMatrix } from "@submax/core";
import { range, sum } from "@submax/core/internal";

export interface Numbers {
  /** The column whose unit would swamp the others, if one would. */
  readonly swamping?: number;
  /** Whether the columns are one quantity over time, wavelength or the like, so that their unit is the same. */
  readonly series: boolean;
  /** Whether the rows are like embeddings or counts of words, whose length says little of what they are about. */
  readonly directions: boolean;
  /** Whether all rows point nearly the same way. */
  readonly parallel: boolean;
  /** The share of the rows' variance that lies in their lengths, which cosine throws away. */
  readonly inLength: number;
}

/** A table of more columns than this may well be embeddings or counts, so it takes more to call its units mixed. */
const MOST_NARROW = 32;
/** A column is swamped by one whose numbers are `ratio` times as large, which matters once this `share` of them is. */
const SWAMPED = { ratio: { narrow: 10, wide: 100 }, share: 0.25 };
/** Cosine cannot tell rows apart whose mean 1 − cos to their common direction is less. The first is 2.6°. */
const LEAST_SPREAD = { narrow: 1e-3, wide: 1e-6 };
/** Amounts may dip below 0 by noise, but less than this share of their total size does. */
const LEAST_SIGNED = 0.05;
/** Along a curve, each number is correlated with the next. The columns of an embedding have no order. */
const CURVE = { columns: 12, correlation: 0.75 };
/** A wide table with this share of zeros is a sparse one written out. */
const LEAST_SPARSE = 0.75;
/** The sizes of a series' columns change by degrees: they are correlated with their neighbours', and never leap. */
const SERIES = { columns: 6, correlation: 0.4, leap: 100 };
/** What counts along a series, in names such as `h7`, `07:30`, `450.5nm` and `Jan 2024`. */
const COUNTER = /\d+([.:]\d+)*( ?[ap]m)?|jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec|mon|tue|wed|thu|fri|sat|sun/;
/** A larger table is judged by a sample. */
const SAMPLE = { cells: 2 ** 16, leastRows: 128 };
/** Steps of this share of the table fall in with no period of its rows. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** A missing cell counts as its column's mean. */
function sampleOf({ rows, columns, data }: DenseMatrix): Float64Array[] {
  const count = Math.max(SAMPLE.leastRows, Math.ceil(SAMPLE.cells / columns));
  const chosen = rows <= count ? range(rows) : range(count).map((k) => Math.floor(rows * (k * GOLDEN % 1)));
  const sample = chosen.map((i) => new Float64Array(data.subarray(i * columns, (i + 1) * columns)));
  const means = columnMeans(sample, (cell) => Number.isNaN(cell) ? undefined : cell);
  for (const row of sample) {
    for (let c = 0; c < columns; c++) if (Number.isNaN(row[c])) row[c] = means[c];
  }
  return sample;
}

/** The mean in each column, over the cells that have a `value`. */
function columnMeans(rows: Float64Array[], value: (cell: number, row: number) => number | undefined): Float64Array {
  const totals = new Float64Array(rows[0].length);
  const counts = new Float64Array(totals.length);
  for (const [i, row] of rows.entries()) {
    for (let c = 0; c < row.length; c++) {
      const part = value(row[c], i);
      totals[c] += part ?? 0;
      counts[c] += +(part !== undefined);
    }
  }
  return totals.map((total, c) => total / (counts[c] || 1));
}

function lengthOf(row: Float64Array): number {
  let square = 0;
  for (let c = 0; c < row.length; c++) square += row[c] * row[c];
  return Math.sqrt(square);
}

function centred(values: readonly number[]): number[] {
  const mean = sum(values) / values.length;
  return values.map((value) => value - mean);
}

function squares(values: readonly number[]): number {
  return sum(centred(values).map((value) => value ** 2));
}

function swampingColumn(sizes: Float64Array, ratio: number): number | undefined {
  const largest = sizes.reduce((a, b) => Math.max(a, b));
  const used = sizes.filter((size) => size > 0);
  const swamped = used.filter((size) => ratio * size < largest).length;
  return swamped > 0 && swamped >= SWAMPED.share * used.length ? sizes.indexOf(largest) : undefined;
}

/** Names alone do not tell, since `f1`, `f2`, … may be anything. */
function isSeries(names: readonly string[], sizes: Float64Array, swamped: boolean): boolean {
  const stems = names.map((name) => name.toLowerCase().split(COUNTER));
  if (sizes.length < SERIES.columns || !stems.every((parts) => parts.length > 1 && parts[0] === stems[0][0])) {
    return false;
  }
  if (!swamped) return true;
  const logs = centred([...sizes].filter((size) => size > 0).map(Math.log));
  const steps = logs.slice(1).map((log, c) => Math.abs(log - logs[c]));
  const correlation = 1 - sum(steps.map((step) => step ** 2)) / (2 * squares(logs));
  return correlation >= SERIES.correlation && steps.every((step) => step < Math.log(SERIES.leap));
}

function areCurves(rows: Float64Array[], lengths: number[]): boolean {
  if (rows[0].length < CURVE.columns) return false;
  const steps = rows.map((row) => lengthOf(row.subarray(1).map((cell, c) => cell - row[c])) ** 2);
  return 1 - sum(steps) / (2 * sum(lengths.map((length) => length ** 2))) >= CURVE.correlation;
}

/** The matrix has a row and a column at least. Without `names` it is an array, whose columns share their unit. */
export function numbersOf(matrix: DenseMatrix, names?: readonly string[]): Numbers {
  const { columns } = matrix;
  const width = columns > MOST_NARROW ? "wide" : "narrow";
  const rows = sampleOf(matrix);
  const lengths = rows.map(lengthOf);
  const means = columnMeans(rows, (cell) => cell);
  const variance = sum(rows.map((row) => lengthOf(row.map((cell, c) => cell - means[c])) ** 2));
  // Zeros are left out, or rare counts and flags would seem a smaller unit.
  const sizes = columnMeans(rows, (cell) => Math.abs(cell) || undefined);
  const swamping = names && swampingColumn(sizes, SWAMPED.ratio[width]);
  const heading = columnMeans(rows, (cell, i) => lengths[i] ? cell / lengths[i] : undefined);
  const ofRarerSign = (1 - Math.abs(sum(means)) / sum(columnMeans(rows, (cell) => Math.abs(cell)))) / 2;
  // Where all columns rise and fall together, as temperatures do, this is near 1. In embeddings it is 1 / columns.
  const inLevel = squares(rows.map((row) => sum(row))) / columns / variance;
  const signed = ofRarerSign >= LEAST_SIGNED && columns > 1 && inLevel < (1 + 1 / columns) / 2;
  const sparse = width === "wide" && sum(columnMeans(rows, (cell) => +(cell === 0))) >= LEAST_SPARSE * columns;
  return {
    swamping,
    series: !!names && isSeries(names, sizes, swamping !== undefined),
    directions: (signed && !areCurves(rows, lengths)) || sparse,
    parallel: 1 - lengthOf(heading) < LEAST_SPREAD[width],
    inLength: variance ? squares(lengths) / variance : 0,
  };
}
