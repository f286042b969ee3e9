import type { Shape } from "@submax/core";
import { Cholesky, support } from "@submax/core/internal";

/** The factorization is cubic, and past this size would take longer than a run. */
const MOST_FACTORED = 600;
/** Lets a singular matrix through the factorization, as a share of its diagonal. */
const ROUNDING = 1e-14;

type Entries = (i: number, j: number) => number;

/** Whether −H has a Cholesky factor, or undefined where that is too costly to find out. */
function isNegativeSemidefinite(entry: Entries, live: readonly number[]): boolean | undefined {
  const dominates = (i: number): boolean =>
    -entry(i, i) >= live.reduce((total, j) => j === i ? total : total + Math.abs(entry(i, j)), 0);
  if (live.every(dominates)) return true;
  const bent = live.filter((i) => live.some((j) => entry(i, j) !== 0));
  const factor = new Cholesky();
  for (const [a, i] of bent.entries()) {
    if (a >= MOST_FACTORED) return undefined;
    const row = new Float64Array(a + 1).map((_, c) => -entry(i, bent[c]));
    row[a] *= 1 + ROUNDING;
    if (!factor.append(row)) return false;
  }
  return true;
}

/** The shape of ½·xᵀHx + bᵀx on the box from 0 to `upper`, for a symmetric H stored by rows. */
export function quadraticShape(H: Float64Array, b: Float64Array, upper: Float64Array): Shape {
  const live = support(upper);
  const entry: Entries = (i, j) => H[i * upper.length + j];
  const leastSlope = (i: number): number =>
    b[i] + live.reduce((total, j) => total + Math.min(0, entry(i, j)) * upper[j], 0);
  return {
    monotone: live.every((i) => leastSlope(i) >= 0),
    submodular: live.every((i) => live.every((j) => entry(i, j) <= 0)),
    concave: isNegativeSemidefinite(entry, live),
  };
}
