import { maxAbs } from "@submax/core/internal";

/** The lift, as a share of the largest entry: above an LP solver's tolerance, and too small to reorder real slopes. */
const LIFT = 1e-5;

/** Makes every entry positive and keeps their order, so that the linear oracle leaves no budget unused. */
export function madePositive(direction: Float64Array, out: Float64Array, units?: Float64Array): Float64Array {
  const scale = maxAbs(units ? direction.map((value, i) => value * units[i]) : direction) || 1;
  for (let i = 0; i < out.length; i++) {
    out[i] = Math.max(direction[i], 0) + LIFT * (2 * scale / (units?.[i] ?? 1) + direction[i]);
  }
  return out;
}
