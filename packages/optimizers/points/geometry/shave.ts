import type { LinearRow } from "@submax/core";

/** Rows are kept by this share of their terms, which covers the rounding of a sum in any order. */
const MARGIN = 1e-14;
/** A row that is exceeded by more than this share is not off by rounding. */
const MOST_EXCESS = 1e-6;
/** Rows that share coordinates may undo one another. The two halves of an equality always do. */
const PASSES = 4;

/** The share of its terms by which a row lacks its margin. Whole numbers add up exactly, and need none. */
function excessOf({ indices, weights, limit }: LinearRow, x: Float64Array): number {
  let total = 0;
  let magnitude = 0;
  let whole = true;
  for (let k = 0; k < indices.length; k++) {
    const term = weights[k] * x[indices[k]];
    total += term;
    magnitude += Math.abs(term);
    whole &&= Number.isSafeInteger(term);
  }
  return magnitude && (total - limit) / magnitude + (whole ? 0 : MARGIN);
}

/**
 * Moves a point that is on the edge of some rows a hair inside them, since a function such as √(budget − total) fails
 * on the least rounding. Where that cannot be done, the point stays as it is.
 */
export function shave(rows: readonly LinearRow[], upper: Float64Array, x: Float64Array): void {
  let moved = x;
  for (let pass = 0; pass < PASSES; pass++) {
    let settled = true;
    for (const row of rows) {
      const excess = excessOf(row, moved);
      if (excess <= 0) continue;
      if (excess > MOST_EXCESS) return;
      if (moved === x) moved = x.slice();
      settled = false;
      for (let k = 0; k < row.indices.length; k++) {
        const i = row.indices[k];
        moved[i] = Math.min(upper[i], moved[i] * (1 - Math.sign(row.weights[k]) * (excess + 2 * MARGIN)));
      }
    }
    if (settled) return x.set(moved);
  }
}
