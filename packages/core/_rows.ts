import type { LinearRow } from "./constraint.ts";

/** The share of a row that a set may exceed it by: a few roundings, so that 0.1 + 0.2 fits a budget of 0.3. */
const FORGIVEN = 4e-15;

export function rowValue({ indices, weights }: LinearRow, x: ArrayLike<number>): number {
  let total = 0;
  for (let k = 0; k < indices.length; k++) total += weights[k] * x[indices[k]];
  return total;
}

/**
 * The row that a set is held to. Where weights can cancel, each forgives its own rounding, so that a huge weight
 * excuses nothing in a set that leaves it out.
 */
export function forgivenRow({ indices, weights, limit }: LinearRow): LinearRow {
  const has = (sign: number): boolean => Array.prototype.some.call(weights, (weight: number) => sign * weight > 0);
  return {
    indices,
    weights: has(-1) && has(1) ? Float64Array.from(weights, (weight) => weight - FORGIVEN * Math.abs(weight)) : weights,
    limit: limit + FORGIVEN * Math.abs(limit),
  };
}

/** Whether the rows are closed downward: less of anything is always feasible. */
export function isPacking(rows: readonly LinearRow[]): boolean {
  return rows.every(({ weights, limit }) => {
    for (let k = 0; k < weights.length; k++) if (weights[k] < 0) return false;
    return limit >= 0;
  });
}

/** How far each coordinate can rise from 0 on its own, under packing rows. */
export function axisReach(rows: readonly LinearRow[], upper: Float64Array): Float64Array {
  const reach = upper.slice();
  for (const { indices, weights, limit } of rows) {
    for (let k = 0; k < indices.length; k++) {
      if (weights[k] > 0) reach[indices[k]] = Math.min(reach[indices[k]], limit / weights[k]);
    }
  }
  return reach;
}

/** The row that allows at most `limit` of these elements. */
export function countRow(indices: ArrayLike<number>, limit: number): LinearRow {
  return { indices, weights: new Float64Array(indices.length).fill(1), limit };
}

export function sparseRow(coefficients: ArrayLike<number>, limit: number): LinearRow {
  const indices: number[] = [], weights: number[] = [];
  for (let i = 0; i < coefficients.length; i++) {
    if (coefficients[i] !== 0) indices.push(i), weights.push(coefficients[i]);
  }
  return { indices, weights, limit };
}
