import type { LinearRow } from "@submax/core";
import { reducedCosts } from "./_prices.ts";
import type { Box, Region } from "./_program.ts";

/** Bounds pass along chains of rows one link a sweep, and can creep for ever round a cycle. */
const MAX_SWEEPS = 12;
/** A continuous range is left this many times what its row allows, so that the row binds and gets the price. */
const HEADROOM = 2;
/** It also keeps this share of the row's magnitude, so that scaling the range up does not magnify rounding errors. */
const LEAST_ROOM = 2 ** -14;
/** A smaller gain than this factor does nothing for scaling. */
const WORTHWHILE = 2;

/** A bound on `column` that was drawn from `row`, where it has this weight. */
interface Deduction {
  readonly row: number;
  readonly column: number;
  readonly weight: number;
}

/** A smaller box that still holds every point of a region. */
export interface Tightened extends Region {
  readonly deductions: readonly Deduction[];
}

/** The row's slack at the corner that suits it best, rounded up, and the size of the terms that make it. */
function greatestSlack(row: LinearRow, box: Box): { slack: number; magnitude: number } {
  const { indices, weights, limit } = row;
  let slack = limit;
  let magnitude = Math.abs(limit);
  for (let k = 0; k < indices.length; k++) {
    if (weights[k] === 0) continue;
    const term = weights[k] * (weights[k] > 0 ? box.lower : box.upper)[indices[k]];
    slack -= term;
    magnitude += Math.abs(term);
  }
  return { slack: slack + (indices.length + 4) * Number.EPSILON * magnitude, magnitude };
}

/** Removes what cannot fit. Every step rounds outward, so `undefined` proves that the region is empty. */
export function tighten(region: Region): Tightened | undefined {
  const { rows, integers } = region;
  const lower = region.lower.map((value, i) => i < integers ? Math.ceil(value) : value);
  const upper = region.upper.map((value, i) => i < integers ? Math.floor(value) : value);
  if (lower.some((value, i) => value > upper[i])) return undefined;
  const deductions: Deduction[] = [];
  for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
    const known = deductions.length;
    for (const [r, row] of rows.entries()) {
      const { slack, magnitude } = greatestSlack(row, { lower, upper });
      if (slack < 0) return undefined;
      if (!(slack < Infinity)) continue;
      for (let k = 0; k < row.indices.length; k++) {
        const column = row.indices[k];
        const weight = row.weights[k];
        if (weight === 0) continue;
        const whole = column < integers;
        const room = whole
          ? Math.floor(slack / Math.abs(weight))
          : (HEADROOM * slack + LEAST_ROOM * magnitude) / Math.abs(weight);
        if (!(room * (whole ? 1 : WORTHWHILE) < upper[column] - lower[column])) continue;
        if (weight > 0) upper[column] = lower[column] + room;
        else lower[column] = upper[column] - room;
        deductions.push({ row: r, column, weight });
      }
    }
    if (deductions.length === known) break;
  }
  return { rows, integers, lower, upper, deductions };
}

/** Prices that prove as much over the original box: what a deduced bound earns goes to the row that implied it. */
export function restorePrices({ rows, deductions }: Tightened, cost: Float64Array, prices: Float64Array): Float64Array {
  if (!deductions.length) return prices;
  const restored = prices.slice();
  const { reduced } = reducedCosts(rows, cost, prices);
  for (const { row, column, weight } of deductions.toReversed()) {
    const rise = reduced[column] / weight;
    if (!(rise > 0)) continue;
    restored[row] += rise;
    const { indices, weights } = rows[row];
    for (let k = 0; k < indices.length; k++) reduced[indices[k]] -= rise * weights[k];
  }
  return restored;
}
