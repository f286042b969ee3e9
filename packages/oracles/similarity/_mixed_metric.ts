import { type DenseMatrix, InputError, type Matrix } from "@submax/core";
import { checkLength, checkList, describe, range } from "@submax/core/internal";
import type { Metric } from "./_distances.ts";
import { METRICS } from "./_metrics.ts";

/** Rows of numbers and categories, in which null, undefined and NaN are missing. */
export type Cells = Matrix | readonly ArrayLike<number | string | boolean | null | undefined>[];

/** A table with NaN for each missing cell, and categories numbered from 0. */
export interface Coded extends DenseMatrix {
  /** For each column how many categories it has, or 0 if it holds numbers. */
  readonly levels: readonly number[];
}

/** What different categories add to the squared distance: what a z-score adds on average, and what one-hot columns do. */
const MISMATCH = 2;
/** The screen gives a column's categories no more coordinates than this. Those that share one seem nearer than they are. */
const MOST_COORDINATES = 64;

function denseCells(features: DenseMatrix): Coded {
  const { rows, columns, data } = features;
  checkLength("features.data", data.length, rows * columns);
  let k = 0;
  while (k < data.length && Math.abs(data[k]) !== Infinity) k++;
  if (k === data.length) return { rows, columns, data, levels: range(columns).fill(0) };
  throw new InputError(`features[${Math.floor(k / columns)}][${k % columns}] must be finite, found ${data[k]}`);
}

/** Checks the cells. A column holds categories if it has any text. */
export function coded(features: Cells): Coded {
  if (typeof features === "object" && "data" in features) return denseCells(features);
  const rows = checkList("features", features).length;
  const columns = rows ? checkList("features[0]", features[0]).length : 0;
  for (let i = 0; i < rows; i++) {
    checkLength(`features[${i}]`, checkList(`features[${i}]`, features[i]).length, columns);
  }
  const data = new Float64Array(rows * columns).fill(NaN);
  const levels = range(columns).map((c) => {
    const named = features.some((row) => typeof row[c] === "string" || typeof row[c] === "boolean");
    const codes = new Map<unknown, number>();
    for (let i = 0; i < rows; i++) {
      const cell = features[i][c];
      if (cell === null || cell === undefined || Number.isNaN(cell)) continue;
      if (named ? typeof cell === "object" : !Number.isFinite(cell)) {
        throw new InputError(`features[${i}][${c}] must be a finite number, text or null, found ${describe(cell)}`);
      }
      if (named && !codes.has(cell)) codes.set(cell, codes.size);
      data[i * columns + c] = named ? codes.get(cell)! : cell as number;
    }
    return codes.size;
  });
  return { rows, columns, data, levels };
}

/** Turns a column into z-scores. One that does not vary becomes 0. Returns their variance, which is 1 or 0. */
function standardize({ columns, data }: DenseMatrix, column: number, fitted: number): number {
  const end = fitted * columns;
  let count = 0;
  let largest = 0;
  let first = NaN;
  for (let k = column; k < end; k += columns) {
    if (Number.isNaN(data[k])) continue;
    if (count++ === 0) first = data[k];
    largest = Math.max(largest, Math.abs(data[k]));
  }
  // Scaling first keeps squares in range, and the shift makes a constant column exactly 0.
  const scale = 2 ** Math.floor(Math.log2(largest || 1) - 1) || Number.MIN_VALUE;
  let mean = 0;
  for (let k = column; k < data.length; k += columns) {
    data[k] = data[k] / scale - first / scale;
    if (k < end) mean += data[k] / count || 0;
  }
  let variance = 0;
  for (let k = column; k < end; k += columns) variance += (data[k] - mean) ** 2 / count || 0;
  const deviation = Math.sqrt(variance) || Infinity;
  for (let k = column; k < data.length; k += columns) data[k] = (data[k] - mean) / deviation;
  return variance > 0 ? 1 : 0;
}

/** Numbers as they are, with the mean where one is missing, and categories one-hot. */
function oneHot({ rows, columns, data }: DenseMatrix, levels: readonly number[]): DenseMatrix {
  const widths = levels.map((count) => Math.min(count || 1, MOST_COORDINATES));
  const width = widths.reduce((a, b) => a + b, 0);
  const points = new Float64Array(rows * width);
  for (let i = 0; i < rows; i++) {
    for (let c = 0, at = i * width; c < columns; at += widths[c++]) {
      const cell = data[i * columns + c];
      if (Number.isNaN(cell)) continue;
      if (levels[c]) points[at + cell % widths[c]] = Math.sqrt(MISMATCH / 2);
      else points[at] = cell;
    }
  }
  return { rows, columns: width, data: points };
}

/**
 * Euclidean distance on z-scores and categories, over the cells that the customer has. Where only the site lacks a cell,
 * a number counts as its column does on average and a category as different, or the emptiest row would be near to all.
 * The z-scores are those of the first `fitted` rows. With none, the numbers count as z-scores already.
 */
export function mixedMetric(table: Coded, fitted: number = table.rows): Metric {
  const { rows, columns, levels } = table;
  const scores = { rows, columns, data: Float64Array.from(table.data) };
  const variances = Float64Array.from(levels, (count, c) => count ? 0 : fitted ? standardize(scores, c, fitted) : 1);
  const embed = (): DenseMatrix => scores;
  if (!levels.some(Boolean) && !scores.data.includes(NaN)) return { ...METRICS.euclidean, embed };
  const named = Uint8Array.from(levels, (count) => count ? 1 : 0);
  // The columns in which the points can be nearer than the rows, by no more than a mismatch each.
  const understated = range(columns).filter((c) =>
    levels[c] > MOST_COORDINATES || range(rows).some((i) => Number.isNaN(scores.data[i * columns + c]))
  );
  return {
    embed,
    between(sites, i, customers, j): number {
      let square = 0;
      for (let c = 0; c < columns; c++) {
        const offered = sites.data[i * columns + c];
        const wanted = customers.data[j * columns + c];
        if (wanted !== wanted) continue;
        if (named[c]) square += MISMATCH * +(offered !== wanted);
        else square += offered === offered ? (offered - wanted) ** 2 : wanted * wanted + variances[c];
      }
      return Math.sqrt(square);
    },
    points: (some) => oneHot(some, levels),
    diameter: (radius) => Math.sqrt(4 * radius ** 2 + MISMATCH * understated.length),
    kernel: "nearness",
  };
}
