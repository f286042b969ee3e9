import type { ConcaveRelaxation } from "@submax/core";
import { support } from "@submax/core/internal";
import type { Rows } from "../similarity/_rows.ts";

/** A smooth, rising, concave φ with φ(0) = 0. */
export interface Curve {
  value(amount: number): number;
  /** It may be infinite at 0. */
  slope(amount: number): number;
}

export const SQUARE_ROOT: Curve = { value: Math.sqrt, slope: (amount) => 0.5 / Math.sqrt(amount) };
export const LOGARITHM: Curve = { value: Math.log1p, slope: (amount) => 1 / (1 + amount) };
export const EXPONENTIAL: Curve = { value: (amount) => -Math.expm1(-amount), slope: (amount) => Math.exp(-amount) };

/** The extra amount that rounds off the kinks, as a share of a column's mean entry. Each tuning shrinks it. */
const SMOOTHING = { first: 0.1, shrink: 0.6, least: 0.002 };
/** Newton's method on a broken line is about exact after this many steps. Any level gives a valid tangent. */
const NEWTON_STEPS = 4;

function* meanEntries(amounts: Rows): Generator<number, Float64Array> {
  const totals = new Float64Array(amounts.columns);
  const counts = new Float64Array(amounts.columns);
  for (let i = 0; i < amounts.rows; i++) {
    const { indices, values } = amounts.row(i);
    for (let k = 0; k < indices.length; k++) {
      totals[indices[k]] += values[k];
      if (values[k] > 0) counts[indices[k]]++;
    }
    yield amounts.cost;
  }
  return totals.map((total, j) => total / (counts[j] || 1));
}

/** For each column, the τ with τ = `extra` + Σᵢ xᵢ·min(aᵢ, τ), which gives the lowest tangent at x. */
function levelsAt(amounts: Rows, x: Float64Array, extra: Float64Array): Float64Array {
  const levels = new Float64Array(amounts.columns).fill(Infinity);
  const present = support(x);
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const below = extra.slice();
    const above = new Float64Array(amounts.columns);
    for (const i of present) {
      const { indices, values } = amounts.row(i);
      for (let k = 0; k < indices.length; k++) {
        if (values[k] > levels[indices[k]]) above[indices[k]] += x[i];
        else below[indices[k]] += x[i] * values[k];
      }
    }
    for (let j = 0; j < levels.length; j++) if (above[j] < 1) levels[j] = below[j] / (1 - above[j]);
  }
  return levels;
}

/**
 * Relaxes Σⱼ wⱼ·φ(Σᵢ∈S aᵢⱼ). Let c + p·t be φ's tangent at any level τ. Then φ(Σ aᵢ) ≤ c + Σ g(aᵢ), where g(a) is p·a
 * up to τ and φ(a) − c beyond it. That is tighter than the tangent itself, and its slopes stay finite as τ goes to 0.
 * It is loose where few elements share a column.
 */
export function concaveSums(amounts: Rows, curve: Curve, weights?: Float64Array): ConcaveRelaxation {
  let means: Float64Array | undefined;
  let smoothing = SMOOTHING.first;
  return {
    work: 2 * amounts.rows * amounts.cost + 30 * amounts.columns,
    *tune(): Generator<number, boolean> {
      if (means) smoothing *= SMOOTHING.shrink;
      means ??= yield* meanEntries(amounts);
      return smoothing > SMOOTHING.least;
    },
    tangent(x, slopes): number {
      const levels = levelsAt(amounts, x, means?.map((mean) => smoothing * mean) ?? new Float64Array(amounts.columns));
      const prices = levels.map((level) => level > 0 ? curve.slope(level) : 0);
      const intercepts = levels.map((level, j) => curve.value(level) - prices[j] * level);
      let constant = 0;
      for (let j = 0; j < levels.length; j++) {
        const weight = weights?.[j] ?? 1;
        // Where φ is nearly straight, the intercept is the difference of two close numbers.
        constant += weight * (intercepts[j] + 8 * Number.EPSILON * curve.value(levels[j]));
        prices[j] *= weight;
      }
      for (let i = 0; i < amounts.rows; i++) {
        const { indices, values } = amounts.row(i);
        let slope = 0;
        for (let k = 0; k < indices.length; k++) {
          const j = indices[k];
          if (values[k] <= levels[j]) slope += prices[j] * values[k];
          else slope += (weights?.[j] ?? 1) * (curve.value(values[k]) - intercepts[j]);
        }
        slopes[i] = slope;
      }
      return constant;
    },
  };
}
