import type { LinearRow } from "@submax/core";
import type { Box } from "./_program.ts";

/** A smaller price counts as 0, since its products could underflow and so escape the allowance for rounding. */
const LEAST_PRICE = 1e-250;

export function usablePrice(price: number): number {
  return price >= LEAST_PRICE && price < Infinity ? price : 0;
}

/** The largest value of slope · x between two ends, which may be infinite. */
function peak(slope: number, lower: number, upper: number): number {
  return slope === 0 ? 0 : slope * (slope > 0 ? upper : lower);
}

/** `cost` less the priced rows, and for each column the sum of the sizes of the terms that went into it. */
export function reducedCosts(
  rows: readonly LinearRow[],
  cost: ArrayLike<number>,
  prices: ArrayLike<number>,
): { reduced: Float64Array; size: Float64Array; pricedRows: number } {
  const reduced = new Float64Array(cost);
  const size = new Float64Array(cost.length);
  for (let i = 0; i < size.length; i++) size[i] = Math.abs(reduced[i]);
  let pricedRows = 0;
  for (let r = 0; r < rows.length; r++) {
    const price = usablePrice(prices[r]);
    if (price === 0) continue;
    pricedRows++;
    const { indices, weights } = rows[r];
    for (let k = 0; k < indices.length; k++) {
      reduced[indices[k]] -= price * weights[k];
      size[indices[k]] += price * Math.abs(weights[k]);
    }
  }
  return { reduced, size, pricedRows };
}

/** The bound of {@linkcode boundFromPrices}, and the part of it that is the allowance for rounding. */
export function weakDuality(
  rows: readonly LinearRow[],
  { lower, upper }: Box,
  cost: ArrayLike<number>,
  prices: ArrayLike<number>,
): { bound: number; rounding: number } {
  const { reduced, size, pricedRows } = reducedCosts(rows, cost, prices);
  let total = 0;
  let magnitude = 0;
  let rounding = 0;
  for (let r = 0; r < rows.length; r++) {
    const term = usablePrice(prices[r]) && prices[r] * rows[r].limit;
    total += term;
    magnitude += Math.abs(term);
  }
  // A sum of k products is off by less than k · EPSILON times the sum of their sizes, with a factor of 2 to spare.
  const columnError = (pricedRows + 2) * Number.EPSILON;
  for (let i = 0; i < reduced.length; i++) {
    const error = columnError * size[i];
    const term = Math.max(peak(reduced[i] - error, lower[i], upper[i]), peak(reduced[i] + error, lower[i], upper[i]));
    total += term;
    magnitude += Math.abs(term);
    rounding += error * Math.abs(reduced[i] + error > 0 ? upper[i] : lower[i]) || 0;
  }
  const sumError = (pricedRows + reduced.length + 2) * Number.EPSILON * magnitude;
  const bound = total + sumError;
  return Number.isFinite(bound) ? { bound, rounding: rounding + sumError } : { bound: Infinity, rounding: 0 };
}

/**
 * A number no less than ⟨cost, x⟩ at every x of the box that satisfies the rows, by weak duality with an allowance for
 * rounding. It holds for any prices: one that is negative, missing or not finite counts as 0.
 */
export function boundFromPrices(
  rows: readonly LinearRow[],
  lower: Float64Array | undefined,
  upper: Float64Array,
  cost: ArrayLike<number>,
  prices: ArrayLike<number>,
): number {
  return weakDuality(rows, { lower: lower ?? new Float64Array(upper.length), upper }, cost, prices).bound;
}

/** Farkas's test: the priced sum of the rows cannot be met anywhere in the box. */
export function provesEmpty(rows: readonly LinearRow[], box: Box, prices: ArrayLike<number>): boolean {
  return weakDuality(rows, box, new Float64Array(box.upper.length), prices).bound < 0;
}
