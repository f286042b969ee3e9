import type { LinearRow, Polytope, ShrunkSet } from "./constraint.ts";
import { DeltaError, InfeasibleError } from "./errors.ts";
import { axisReach, isPacking, rowValue } from "./_rows.ts";
import { checkNumber } from "./_validate.ts";
import { addScaled, indicator, support } from "./_vector.ts";

/** Builds K′ for any δ under `maxDelta`. */
export interface Shrinker {
  readonly maxDelta: number;
  at(delta: number): ShrunkSet;
}

/** The share of a coordinate's range within which it counts as on a bound. */
const NEGLIGIBLE = 1e-9;
/** A δ under this share of the smallest coordinate may fit only because rows forgive rounding. */
const LEAST_DELTA = 1e-6;
/** The largest δ is found to within 2 to the minus this of itself. */
const BISECTIONS = 26;

function ceilingOf(polytope: Polytope, upper: Float64Array): Float64Array {
  return upper.map((value, i) => Math.min(value, polytope.upper?.[i] ?? value));
}

/** An even mix of vertices that is off the domain's boundary in every coordinate where the polytope allows it. */
function interiorMix(polytope: Polytope, upper: Float64Array): { centre: Float64Array; supports: number[][] } {
  const total = new Float64Array(polytope.dimension), vertex = total.slice(), supports: number[][] = [];
  const reach = axisReach(polytope.rows?.filter((row) => isPacking([row])) ?? [], ceilingOf(polytope, upper));
  const positive = (i: number): boolean => vertex[i] > NEGLIGIBLE * reach[i];
  const include = (): void => {
    supports.push(support(vertex));
    addScaled(total, 1, vertex);
  };
  const unseen = total.map(() => 1);
  for (;;) {
    polytope.maximizeLinear(unseen, vertex);
    const fresh = support(unseen).filter(positive);
    if (fresh.length || !supports.length) include();
    if (!fresh.length) break;
    for (const i of fresh) unseen[i] = 0;
  }
  for (;;) {
    const pinned = total.map((value, i) => value >= (1 - NEGLIGIBLE) * supports.length * upper[i] ? -1 : 0);
    if (!pinned.includes(-1)) break;
    polytope.maximizeLinear(pinned, vertex);
    if (!pinned.some((sign, i) => sign < 0 && vertex[i] < (1 - 1e-6) * upper[i])) break;
    include();
  }
  return { centre: total.map((value, i) => unseen[i] ? 0 : value / supports.length), supports };
}

/** Greedy is not the linear oracle of K ∩ [δ, a − δ], so scale K toward an interior point instead. */
function byContraction(polytope: Polytope, upper: Float64Array): Shrinker {
  const { centre, supports } = interiorMix(polytope, upper);
  const free = Int32Array.from(support(centre));
  const maxDelta = free.reduce(
    (least, i) => Math.min(least, centre[i], upper[i] - centre[i]),
    free.length ? Infinity : 1,
  );
  return {
    maxDelta,
    at(delta: number): ShrunkSet {
      const scale = 1 - delta / maxDelta;
      return {
        dimension: polytope.dimension,
        delta,
        free,
        origin: centre.map((value) => (1 - scale) * value),
        contraction: { scale, supports },
        maximizeLinear(direction: Float64Array, out: Float64Array): void {
          polytope.maximizeLinear(direction, out);
          for (let i = 0; i < out.length; i++) out[i] *= scale;
        },
      };
    },
  };
}

/** The largest δ between `least` and `limit` for which `build` finds a point, or 0 if there is none. */
function largestThatFits(least: number, limit: number, build: (delta: number) => unknown): number {
  const fits = (delta: number): boolean => {
    try {
      build(delta);
      return true;
    } catch (error) {
      if (error instanceof InfeasibleError) return false;
      throw error;
    }
  };
  if (!(least > 0) || !fits(least)) return 0;
  let largest = limit / 2;
  while (largest > least && !fits(largest)) largest /= 2;
  let step = largest;
  for (let k = 0; k < BISECTIONS; k++) {
    step /= 2;
    if (fits(largest + step)) largest += step;
  }
  return largest;
}

/** The paper's K′ = (K ∩ [δ, a − δ]) − δ·1, over the coordinates that can be positive. */
function byIntersection(polytope: Polytope, rows: readonly LinearRow[], upper: Float64Array): Shrinker {
  const { dimension } = polytope, packing = isPacking(rows);
  const ceiling = ceilingOf(polytope, upper);
  const extent = packing ? axisReach(rows, ceiling) : interiorMix(polytope, upper).centre;
  const free = support(extent);
  const mask = indicator(free, dimension);
  const inner = (delta: number): Polytope =>
    polytope.within!(mask.map((on) => on * delta), mask.map((on, i) => on * (upper[i] - delta)));
  const inBox = free.reduce((least, i) => Math.min(least, upper[i] / 2, ceiling[i]), free.length ? Infinity : 1);
  return {
    maxDelta: packing
      ? rows.reduce((least, row) => Math.min(least, row.limit / rowValue(row, mask) || Infinity), inBox)
      : largestThatFits(LEAST_DELTA * free.reduce((least, i) => Math.min(least, extent[i]), inBox), inBox, inner),
    at(delta: number): ShrunkSet {
      const inside = inner(delta), origin = mask.map((on) => on * delta);
      return {
        dimension,
        delta,
        origin,
        free: Int32Array.from(free),
        maximizeLinear(direction: Float64Array, out: Float64Array): void {
          inside.maximizeLinear(direction, out);
          addScaled(out, -1, origin);
        },
        project: inside.project && ((x, out) => {
          out.set(x);
          addScaled(out, 1, origin);
          inside.project!(out, out);
          addScaled(out, -1, origin);
        }),
      };
    },
  };
}

/** Prepares K′ for a polytope that lies in the domain from 0 to `upper`. */
export function shrinker(polytope: Polytope, upper: Float64Array): Shrinker {
  const { maxDelta, at } = polytope.within && polytope.rows
    ? byIntersection(polytope, polytope.rows, upper)
    : byContraction(polytope, upper);
  return {
    maxDelta,
    at(delta: number): ShrunkSet {
      if (!(maxDelta > 0) || checkNumber("delta", delta, "positive") >= maxDelta) throw new DeltaError(delta, maxDelta);
      return at(delta);
    },
  };
}
