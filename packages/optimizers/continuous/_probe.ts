import type { Search } from "@submax/core";
import { axisReach, isPacking, maxAbs, range, sum, support } from "@submax/core/internal";
import type { Certificate } from "../_certificate.ts";
import { type Domain, vertexOf } from "../_domain.ts";
import type { Run } from "../_run.ts";
import { Audit } from "./_audit.ts";

/** The step of a difference, as a share of a coordinate's range: far above double rounding, far below curvature. */
const STEP = 1e-5;

/** How far each coordinate can rise from 0 on its own. Without packing rows, the domain's side stands in. */
export function reachOf({ polytope, upper }: Domain): Float64Array {
  const side = upper.map((value, i) => Math.min(value, polytope.upper?.[i] ?? value));
  return polytope.rows && isPacking(polytope.rows) ? axisReach(polytope.rows, side) : side;
}

/** The spacing of the values that an objective can return, as far as these show: single precision, or few decimals. */
function resolutionOf(values: Float64Array): number {
  const largest = maxAbs(values);
  if (largest === 0) return 0;
  let spacing = values.every((value) => Math.fround(value) === value) ? 2.4e-7 * largest : 2e-14 * largest;
  for (let digits = 12; digits >= 3; digits--) {
    if (!values.every((value) => +value.toPrecision(digits) === value)) break;
    spacing = Math.max(spacing, 10 ** (Math.floor(Math.log10(largest)) + 1 - digits));
  }
  return spacing;
}

/** Values and gradients of an exact continuous function, in memory linear in the dimension. */
export class Probe {
  readonly run: Run<Float64Array>;
  readonly domain: Domain;
  readonly reach: Float64Array;
  /** The coordinates that can be positive. */
  readonly free: number[];
  readonly #certificate: Certificate;
  readonly #audit: Audit;
  readonly #pool: Float64Array[] = [];
  #share: number;

  constructor(run: Run<Float64Array>, domain: Domain, certificate: Certificate) {
    this.run = run;
    this.domain = domain;
    this.reach = reachOf(domain);
    this.free = support(this.reach);
    this.#certificate = certificate;
    this.#audit = new Audit(certificate);
    // All the steps together must stay small beside a feasible point.
    const mass = sum(vertexOf(domain.polytope, this.reach.map(() => 1))) / sum(this.reach) || 1;
    this.#share = Math.min(STEP, 1e-3 * mass);
  }

  /** The values of feasible points, each of which is offered as an answer. */
  *values(points: Float64Array[]): Search<Float64Array, number[]> {
    const values = Array.from((yield points.map(this.domain.confine)).subarray(0, points.length));
    points.forEach((point, k) => {
      this.#audit.value(point, values[k]);
      this.run.offer(point, values[k]);
    });
    return values;
  }

  /** The values at `base` with one coordinate at a time set by `moved`. Coordinate −1 stands for `base` itself. */
  *along(
    base: Float64Array,
    coordinates: readonly number[],
    moved: (i: number) => number,
  ): Search<Float64Array, Float64Array> {
    const { width } = this.run, size = Math.min(coordinates.length, width * Math.ceil(32 / width)), pool = this.#pool;
    while (pool.length < size) pool.push(new Float64Array(base.length));
    for (let k = 0; k < size; k++) pool[k].set(base);
    const found = new Float64Array(coordinates.length);
    for (let from = 0; from < coordinates.length; from += size) {
      const chunk = coordinates.slice(from, from + size);
      chunk.forEach((i, k) => i >= 0 && (pool[k][i] = moved(i)));
      found.set((yield pool.slice(0, chunk.length)).subarray(0, chunk.length), from);
      chunk.forEach((i, k) => i >= 0 && (pool[k][i] = base[i]));
    }
    return found;
  }

  /**
   * Writes backward differences to `out`, for `coordinates.length` + 1 queries. They are taken at z, which is x lifted
   * one step off the lower boundary. By concavity along each axis they are no less than the gradient at z, so
   * F(y) ≤ F(y ∨ z) ≤ F(z) + Σ gᵢ·(yᵢ − zᵢ)⁺, and a full gradient is also a cut.
   */
  *gradient(x: Float64Array, out: Float64Array, coordinates: readonly number[] = this.free): Search<Float64Array> {
    const { reach } = this, steps = reach.map((side) => side * this.#share);
    const z = this.domain.confine(x.map((value, i) => Math.max(value, steps[i])));
    const values = yield* this.along(z, [-1, ...coordinates], (i) => z[i] - steps[i]);
    const drops = values.subarray(1).map((value) => values[0] - value), resolution = resolutionOf(values);
    coordinates.forEach((i, k) => out[i] = drops[k] / steps[i]);
    if (coordinates.length === this.free.length && (drops.some((drop) => drop !== 0) || this.#share > 0.01)) {
      const error = steps.map((step) => step && resolution / step);
      const tangent = { z, value: values[0], slopes: out.slice(), error, resolution };
      this.#audit.tangent(tangent);
      // (y − z)⁺ is convex in y, so on [0, reach] it lies under its chord.
      const slopes = reach.map((side, i) => side && Math.max(0, out[i] + error[i]) * Math.max(0, 1 - z[i] / side));
      this.#certificate.add({ constant: values[0] + resolution, slopes });
    }
    // An objective that rounds its values needs longer steps.
    if (maxAbs(drops) > 1000 * resolution || this.#share > 0.01) return;
    this.#share = Math.min(0.02, 30 * this.#share);
    if (this.run.left > 3 * (coordinates.length + 1)) yield* this.gradient(x, out, coordinates);
  }

  /** Whether the function is nearly straight along the axes, in which case good answers lie near vertices. */
  *isStraight(origin: number, slopes: Float64Array): Search<Float64Array, boolean> {
    const { reach } = this, count = Math.min(4, this.run.left);
    const steepest = range(reach.length).sort((a, b) => slopes[b] * reach[b] - slopes[a] * reach[a]).slice(0, count);
    const values = yield* this.along(new Float64Array(reach.length), steepest, (i) => reach[i]);
    return sum(values) - values.length * origin >= 0.9 * sum(steepest.map((i) => slopes[i] * reach[i]));
  }
}
