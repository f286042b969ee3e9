import type { Search } from "@submax/core";
import { axisReach, isPacking, maxAbs, sum, support } from "@submax/core/internal";
import { withOraclePauses } from "@submax/linear/internal";
import type { Cut, Cuts } from "../shared/cuts.ts";
import type { PointBasics } from "./run.ts";
import { Audit, type Tangent } from "./audit.ts";
import { type Domain, vertexOf } from "./geometry/domain.ts";
import { type Interior, interiorOf, lifted, onChord } from "./geometry/interior.ts";
import { madePositive } from "./geometry/positive.ts";
import { unitsOf } from "./geometry/projection.ts";
import { resolutionOf } from "./resolution.ts";
import { holdAt } from "./slopes.ts";

/** A feasible point and its value. */
export interface Point {
  readonly x: Float64Array;
  readonly value: number;
}

/** The step of a difference, as a share of a coordinate's range: far above double rounding, far below curvature. */
const STEP = 1e-5;
/** All the steps together stay under this share of a feasible point, so that the cut is taken close to it. */
const ALL_STEPS = 1e-3;
/** Differences under this many spacings of the values have too few digits to steer by. */
const CLEAR_DIFFERENCE = 1000;
/** Then steps grow by `factor`, up to `most`. Past `long` they measure curvature more than slope, and stop growing. */
const LONGER_STEP = { factor: 30, long: 0.01, most: 0.02 };
/** A slope is worth reporting if its rounding error is under this share of the steepest. */
const CLEAR_SLOPE = 0.01;
/** A gradient is taken again with longer steps only if this many can be paid for, so that it can still be used. */
const GRADIENTS_TO_RETRY = 3;
/** A batch of differences is about this long, so that the driver's overhead is shared and memory stays linear. */
const BATCH = 32;
/** Under `feasibleOnly`, a point moves this many step shares toward the interior, up to `most`, to make room for steps. */
const LIFT = { steps: 10, most: 0.2 };
/** Among coordinates, this stands for the base point itself. */
const BASE = -1;

/** No feasible point has a coordinate above this: how far each can rise on its own, under the packing rows. */
export function reachOf({ polytope, upper }: Domain): Float64Array {
  const side = upper.map((value, i) => Math.min(value, polytope.upper?.[i] ?? value));
  return axisReach(polytope.rows?.filter((row) => isPacking([row])) ?? [], side);
}

/**
 * By concavity along each axis, backward differences g are no less than the gradient at z, so
 * F(y) ≤ F(y ∨ z) ≤ F(z) + Σ gᵢ·(yᵢ − zᵢ)⁺. And (y − z)⁺ is convex in y, so on [0, reach] it lies under its chord.
 */
function cutOf({ z, value, slopes, error, resolution }: Tangent, reach: Float64Array): Cut {
  return {
    constant: value + resolution,
    slopes: reach.map((side, i) => side && Math.max(0, slopes[i] + error[i]) * Math.max(0, 1 - z[i] / side)),
    restsOn: ["monotone", "submodular"],
  };
}

/** What the tools for points need of a workspace. */
export type Basics = Pick<PointBasics, "random" | "width" | "effort" | "incumbent" | "ledger">;

/** Values and gradients of an exact continuous function, in memory linear in the dimension. */
export class Probe {
  readonly domain: Domain;
  readonly reach: Float64Array;
  /** The length that counts as 1 along each coordinate, in steps and distances. */
  readonly units: Float64Array;
  /** The coordinates that can be positive. */
  readonly free: number[];
  /** The queries of a full gradient. */
  readonly sweep: number;
  readonly #basics: Basics;
  readonly #cuts: Cuts;
  readonly audit: Audit;
  /** Present where `feasibleOnly` puts a part of the box out of bounds. */
  readonly interior?: Interior;
  readonly #pool: Float64Array[] = [];
  #stepShare: number;

  constructor(basics: Basics, domain: Domain, cuts: Cuts) {
    this.domain = domain;
    this.reach = reachOf(domain);
    this.units = unitsOf(this.reach);
    this.free = support(this.reach);
    this.sweep = this.free.length + 1;
    this.interior = interiorOf(domain, this.reach);
    this.#basics = basics;
    this.#cuts = cuts;
    this.audit = new Audit(basics.ledger);
    const feasibleShare = sum(vertexOf(domain.polytope, this.reach.map(() => 1))) / sum(this.reach) || 1;
    this.#stepShare = Math.min(STEP, ALL_STEPS * feasibleShare);
  }

  /** Whether the function may be asked about the origin, and about whatever lies below a feasible point. */
  get seesBelow(): boolean {
    return this.interior?.downClosed ?? true;
  }

  /** How far each axis may be followed from the origin, where that is in view. A matroid's end at 1, and a loop's at 0. */
  get axisEnds(): Float64Array {
    const { interior, reach, domain } = this;
    if (!interior) return reach;
    const end = (side: number, i: number): number =>
      domain.polytope.rows ? domain.confine(new Float64Array(reach.length).with(i, side))[i] : Math.min(1, side);
    return reach.map((side, i) => interior.anchor[i] > 0 ? end(side, i) : 0);
  }

  /** The best vertex for these slopes among those that leave no budget unused. */
  fullVertex(slopes: Float64Array): Float64Array {
    return vertexOf(this.domain.polytope, madePositive(slopes, slopes.slice(), this.units));
  }

  /** The values of feasible points, each of which is offered as an answer. */
  *values(points: Float64Array[]): Search<Float64Array, number[]> {
    const values = Array.from((yield points.map(this.domain.confine)).subarray(0, points.length));
    for (const [k, point] of points.entries()) {
      this.audit.checkValue(point, values[k]);
      this.#basics.incumbent.offer(point, values[k]);
    }
    return values;
  }

  /** The values of points of the domain that need not be feasible. They are offered only where rows can tell. */
  *inspect(points: Float64Array[]): Search<Float64Array, number[]> {
    if (this.domain.polytope.rows) return yield* this.values(points);
    const values = Array.from((yield points.map(this.domain.confine)).subarray(0, points.length));
    for (const [k, point] of points.entries()) this.audit.checkValue(point, values[k]);
    return values;
  }

  /** One feasible point with its value. It is offered as an answer. */
  *visit(x: Float64Array): Search<Float64Array, Point> {
    const [value] = yield* this.values([x]);
    return { x, value };
  }

  /** The values at `base` with one coordinate at a time set by `moved`. */
  *along(
    base: Float64Array,
    coordinates: readonly number[],
    moved: (i: number) => number,
  ): Search<Float64Array, Float64Array> {
    const { width } = this.#basics;
    const size = Math.min(coordinates.length, width * Math.ceil(BATCH / width));
    const pool = this.#pool;
    while (pool.length < size) pool.push(new Float64Array(base.length));
    for (let k = 0; k < size; k++) pool[k].set(base);
    const found = new Float64Array(coordinates.length);
    for (let from = 0; from < coordinates.length; from += size) {
      const chunk = coordinates.slice(from, from + size);
      for (const [k, i] of chunk.entries()) {
        if (i !== BASE) pool[k][i] = moved(i);
      }
      const values = yield pool.slice(0, chunk.length);
      found.set(values.subarray(0, chunk.length), from);
      for (const [k, i] of chunk.entries()) {
        if (i !== BASE) pool[k][i] = base[i];
      }
    }
    return found;
  }

  /** Keeps a gradient at the answer for the result, without the slopes that rounding leaves in doubt. */
  #noteSlopes({ z, slopes, steps, error }: Tangent): void {
    const { incumbent } = this.#basics;
    const steepest = maxAbs(slopes.map((slope, i) => slope * steps[i]));
    const known = {
      x: z,
      slopes: slopes.map((slope, i) => steps[i] && error[i] * steps[i] <= CLEAR_SLOPE * steepest ? slope : NaN),
      grain: steps.map((step) => 2 * step),
    };
    if (incumbent.exists && holdAt(known, incumbent.answer())) incumbent.slopes = known;
  }

  /**
   * Writes backward differences to `out`, for `coordinates.length` + 1 queries. They are taken at x lifted one step
   * off the lower boundary. A full gradient is also audited, and added to the cuts.
   */
  *gradient(x: Float64Array, out: Float64Array, coordinates: readonly number[] = this.free): Search<Float64Array> {
    if (this.interior) return yield* this.#gradientInside(this.interior, x, out, coordinates);
    const steps = this.reach.map((side) => side * this.#stepShare);
    const z = this.domain.confine(x.map((value, i) => Math.max(value, steps[i])));
    const values = yield* this.along(z, [BASE, ...coordinates], (i) => z[i] - steps[i]);
    const drops = values.subarray(1).map((value) => values[0] - value);
    for (const [k, i] of coordinates.entries()) out[i] = drops[k] / steps[i];

    const resolution = resolutionOf(values);
    const longSteps = this.#stepShare > LONGER_STEP.long;
    if (coordinates.length === this.free.length && (longSteps || drops.some((drop) => drop !== 0))) {
      const error = steps.map((step) => step && resolution / step);
      const tangent = { z, value: values[0], slopes: out.slice(), steps, error, resolution };
      this.audit.checkTangent(tangent);
      if (!longSteps) this.#noteSlopes(tangent);
      yield* withOraclePauses(() => this.#cuts.add(cutOf(tangent, this.reach)));
    }

    if (maxAbs(drops) <= CLEAR_DIFFERENCE * resolution) yield* this.#retryLonger(x, out, coordinates);
  }

  /** The same along feasible chords. It gives no cut, since that would rest on the function's shape past the limits. */
  *#gradientInside(
    interior: Interior,
    x: Float64Array,
    out: Float64Array,
    coordinates: readonly number[],
  ): Search<Float64Array> {
    const { width } = this.#basics;
    const { confine } = this.domain;
    const lift = Math.min(LIFT.most, LIFT.steps * this.#stepShare);
    const z = confine(lifted(interior, x, lift));
    const all = [BASE, ...coordinates];
    const steps = new Float64Array(all.length);
    const values = new Float64Array(all.length);
    const size = width * Math.ceil(BATCH / width);
    for (let from = 0; from < all.length; from += size) {
      const points = all.slice(from, from + size).map((i, k) => {
        if (i === BASE) return z;
        const chord = interior.chord(z, lift, i);
        const wanted = this.reach[i] * this.#stepShare;
        const back = Math.min(wanted, chord.back);
        const forward = Math.min(wanted, chord.forward);
        steps[from + k] = back >= forward ? -back : forward;
        return confine(onChord(z, chord, steps[from + k]));
      });
      values.set((yield points).subarray(0, points.length), from);
    }
    const rises = values.map((value) => value - values[0]);
    for (const [k, i] of coordinates.entries()) out[i] = steps[k + 1] && rises[k + 1] / steps[k + 1];
    if (maxAbs(rises) <= CLEAR_DIFFERENCE * resolutionOf(values)) yield* this.#retryLonger(x, out, coordinates);
  }

  /** An objective that rounds its values needs longer steps. */
  *#retryLonger(x: Float64Array, out: Float64Array, coordinates: readonly number[]): Search<Float64Array> {
    if (this.#stepShare > LONGER_STEP.long) return;
    this.#stepShare = Math.min(LONGER_STEP.most, LONGER_STEP.factor * this.#stepShare);
    const affordable = this.#basics.effort.queriesLeft > GRADIENTS_TO_RETRY * (coordinates.length + 1);
    if (affordable) yield* this.gradient(x, out, coordinates);
  }
}
