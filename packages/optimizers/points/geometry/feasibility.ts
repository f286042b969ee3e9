import type { LinearRow } from "@submax/core";
import type { Domain } from "./domain.ts";

/** The share of a row's terms, or of a side, that rounding in an LP or a projection may exceed it by. */
const TOLERANCE = 1e-9;

function satisfies({ indices, weights, limit }: LinearRow, x: Float64Array, tolerance: number): boolean {
  let total = 0;
  let magnitude = Math.abs(limit);
  for (let k = 0; k < indices.length; k++) {
    const term = weights[k] * x[indices[k]];
    total += term;
    magnitude += Math.abs(term);
  }
  return total <= limit + tolerance * magnitude;
}

/** Whether `x` is in the box and keeps the rows. A polytope without rows has no test, so the box stands for it. */
export function isInside({ upper, polytope }: Domain, x: Float64Array, tolerance: number = TOLERANCE): boolean {
  for (let i = 0; i < x.length; i++) {
    const side = Math.min(upper[i], polytope.upper?.[i] ?? Infinity);
    if (!(x[i] >= 0 && x[i] <= side * (1 + tolerance))) return false;
  }
  return polytope.rows?.every((row) => satisfies(row, x, tolerance)) ?? true;
}
