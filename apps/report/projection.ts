import { type DenseMatrix, Random, type SparseMatrix } from "@submax/core";
import { addScaled, dot, maxAbs, range, sum } from "@submax/core/internal";

/** Rows of numbers, in which NaN is a missing cell, and of categories. */
export interface Features {
  readonly matrix: DenseMatrix | SparseMatrix;
  readonly categories?: readonly { readonly cells: readonly (string | null)[] }[];
}

/** What is brought to one size first: each row's length, or each column's spread. */
export type Scaling = "rows" | "columns" | "none";

/** One principal component. */
export interface Component {
  /** Where each row lies along it. */
  readonly scores: Float64Array;
  /** Its share of the variance. */
  readonly share: number;
}

interface Row {
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

/** The power iteration ends after so many steps, or when the cosine between two directions is this near 1. */
const POWER = { steps: 40, settled: 1e-9 };
/** The components are fitted to the first rows that hold this many numbers, which bounds the time. */
const FITTED_ENTRIES = 1e6;
/** A direction with less than this share of the variance is rounding error. */
const NEGLIGIBLE = 1e-12;

/** Fills missing cells with their column's mean. With `standard`, columns also get a variance of 1. */
function denseRows({ columns, data }: DenseMatrix, wanted: readonly number[], standard: boolean): Row[] {
  const indices = Int32Array.from(range(columns));
  const rows = wanted.map((i) => ({
    indices,
    values: Float64Array.from(data.subarray(i * columns, (i + 1) * columns)),
  }));
  const column = new Float64Array(rows.length);
  for (let c = 0; c < columns; c++) {
    let count = 0;
    for (const { values } of rows) if (!Number.isNaN(values[c])) column[count++] = values[c];
    if (count === rows.length && !standard) continue;
    const known = column.subarray(0, count);
    const mean = sum(known) / count || 0;
    const spread = standard && Math.sqrt(sum(known.map((value) => (value - mean) ** 2)) / count) || 1;
    for (const { values } of rows) values[c] = (Number.isNaN(values[c]) ? mean : values[c]) / spread;
  }
  return rows;
}

/** The wanted rows as numbers. Only the sparse columns and the categories that they use get a place. */
function encoded({ matrix, categories = [] }: Features, wanted: readonly number[], scaling: Scaling): [Row[], number] {
  const places = new Map<number | string, number>();
  const first = "data" in matrix ? matrix.columns : 0;
  const placeOf = (key: number | string): number => {
    if (!places.has(key)) places.set(key, first + places.size);
    return places.get(key)!;
  };
  const numbers = "data" in matrix ? denseRows(matrix, wanted, scaling === "columns") : wanted.map((i) => ({
    indices: Int32Array.from(matrix.indices.slice(matrix.starts[i], matrix.starts[i + 1]), placeOf),
    values: Float64Array.from(matrix.values.slice(matrix.starts[i], matrix.starts[i + 1])),
  }));
  const rows = !categories.length ? numbers : numbers.map(({ indices, values }, k) => {
    const kinds = categories.flatMap(({ cells }, c) => cells[wanted[k]] === null ? [] : `${c} ${cells[wanted[k]]}`);
    return {
      indices: Int32Array.from([...indices, ...kinds.map(placeOf)]),
      values: Float64Array.from([...values, ...kinds.map(() => 1)]),
    };
  });
  if (scaling === "rows") rows.forEach(({ values }) => normalize(values));
  return [rows, first + places.size];
}

function normalize(vector: Float64Array): void {
  const largest = maxAbs(vector);
  if (!largest) return;
  for (let k = 0; k < vector.length; k++) vector[k] /= largest;
  const length = Math.sqrt(dot(vector, vector));
  for (let k = 0; k < vector.length; k++) vector[k] /= length;
}

/** The mean is taken off afterwards, so that sparse rows stay sparse. */
function scoresOf(rows: readonly Row[], mean: Float64Array, direction: Float64Array): Float64Array {
  const offset = dot(mean, direction);
  return Float64Array.from(rows, ({ indices, values }) => {
    let score = 0;
    for (let k = 0; k < indices.length; k++) score += values[k] * direction[indices[k]];
    return score - offset;
  });
}

function combination(rows: readonly Row[], weights: Float64Array, width: number): Float64Array {
  const total = new Float64Array(width);
  for (const [r, { indices, values }] of rows.entries()) {
    for (let k = 0; k < indices.length; k++) total[indices[k]] += weights[r] * values[k];
  }
  return total;
}

function squaredSpread(rows: readonly Row[], mean: Float64Array): number {
  const absent = new Float64Array(mean.length).fill(rows.length);
  let total = 0;
  for (const { indices, values } of rows) {
    for (let k = 0; k < indices.length; k++) {
      total += (values[k] - mean[indices[k]]) ** 2;
      absent[indices[k]]--;
    }
  }
  return total + sum(absent.map((count, c) => count * mean[c] ** 2));
}

function leadingDirection(rows: readonly Row[], mean: Float64Array, earlier: readonly Float64Array[]): Float64Array {
  const random = new Random(earlier.length);
  let direction: Float64Array = mean.map(() => random.normal());
  for (const other of earlier) addScaled(direction, -dot(direction, other), other);
  for (let step = 0; step < POWER.steps; step++) {
    const scores = scoresOf(rows, mean, direction);
    const next = combination(rows, scores, mean.length);
    addScaled(next, -sum(scores), mean);
    normalize(next);
    for (const other of earlier) addScaled(next, -dot(next, other), other);
    if (dot(next, next) < NEGLIGIBLE ** 2) return next.fill(0);
    normalize(next);
    const settled = step > 0 && dot(next, direction) > 1 - POWER.settled;
    direction = next;
    if (settled) break;
  }
  return direction;
}

/** The first two principal components of the rows in `sample`, with their scores and then those of `others`. */
export function principalComponents(
  features: Features,
  sample: readonly number[],
  others: readonly number[],
  scaling: Scaling,
): Component[] {
  const [rows, width] = encoded(features, [...sample, ...others], scaling);
  const entries = sum(rows.map(({ values }) => values.length)) / rows.length;
  const fitted = rows.slice(0, Math.min(sample.length, Math.max(3, FITTED_ENTRIES / entries)));
  const mean = combination(fitted, new Float64Array(fitted.length).fill(1 / fitted.length), width);
  const first = leadingDirection(fitted, mean, []);
  const spread = squaredSpread(fitted, mean);
  return [first, leadingDirection(fitted, mean, [first])].map((direction) => {
    const scores = scoresOf(rows, mean, direction);
    const own = scores.subarray(0, fitted.length);
    const share = dot(own, own) / spread;
    return share > NEGLIGIBLE ? { scores, share } : { scores: scores.fill(0), share: 0 };
  });
}
