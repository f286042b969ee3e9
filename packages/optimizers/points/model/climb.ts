import { clamp, dot, maxAbs } from "@submax/core/internal";
import type { Region } from "./region.ts";
import type { Surface } from "./surface.ts";

/** A first step, and the longest, in scaled coordinates. */
const STEP = { first: 0.2, longest: 3 };
/** A move shorter than this ends the climb. */
const SETTLED = 1e-6;
/** A step that does not gain is cut by this factor. */
const BACKTRACK = 0.3;

/** Climbs a surface from a point of the region, by projected gradient steps of Barzilai and Borwein's length. */
export function climb(
  surface: Surface,
  region: Region,
  start: Float64Array,
  steps: number,
): { z: Float64Array; value: number } {
  let z = start;
  let gradient = new Float64Array(z.length);
  let value = surface(z, gradient);
  let rate = STEP.first / maxAbs(gradient);
  for (let step = 0; step < steps && rate < Infinity; step++) {
    const next = region.project(z.map((entry, i) => entry + rate * gradient[i]));
    const move = next.map((entry, i) => entry - z[i]);
    if (maxAbs(move) < SETTLED) break;
    const nextGradient = new Float64Array(z.length);
    const nextValue = region.violation(next) < SETTLED ? surface(next, nextGradient) : -Infinity;
    if (!(nextValue > value)) {
      rate *= BACKTRACK;
      continue;
    }
    const bend = dot(move, gradient) - dot(move, nextGradient);
    rate = clamp(bend > 0 ? dot(move, move) / bend : Infinity, 0, STEP.longest / maxAbs(nextGradient));
    z = next;
    gradient = nextGradient;
    value = nextValue;
  }
  return { z, value };
}
