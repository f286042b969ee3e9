import { type EarlierAnswer, Random, type Search } from "@submax/core";
import { support } from "@submax/core/internal";
import type { Effort } from "../../engine/effort.ts";
import { PAUSE } from "../../engine/method.ts";
import type { Domain } from "../geometry/domain.ts";
import { isInside } from "../geometry/feasibility.ts";
import { nearest } from "../geometry/projection.ts";
import type { Slopes } from "../slopes.ts";
import { climb } from "./climb.ts";
import { Region } from "./region.ts";
import type { Surface } from "./surface.ts";
import { Surrogate } from "./surrogate.ts";
import type { History } from "../../engine/history.ts";

/** With more rows than this, projecting costs more than the rest of a proposal. */
const MOST_ROWS = 40;
/** The model's unit along a coordinate is this many even shares, or its reach if that is less. */
const SHARES_PER_UNIT = 4;
/** A climb on a surface that the next answer will change need not end at its very top. */
const CLIMB_STEPS = 30;
/** This share of proposals also climb from elsewhere, scattered this far, since the surface may have other tops. */
const SECOND_START = { share: 0.3, scatter: 0.2 };
/** Points closer than this in every scaled coordinate teach the model the same. */
const SAME = 1e-5;
/**
 * Of earlier runs' answers it learns the latest `most` that lie `apart` in some scaled coordinate, and within this
 * multiple of the limits. The rest would slow the fit and add little.
 */
const EARLIER = { most: 200, apart: 2e-3, reach: 2 };

/** A proposal that lies nearest to a failure goes this share of the way back, up to so many times. */
const RETREAT = { share: 0.25, steps: 12 };
/** A slope's error is its spread over this many drawn functions. */
const SLOPE_DRAWS = 40;

function isNear(a: Float64Array, b: Float64Array, distance: number): boolean {
  for (let k = 0; k < a.length; k++) {
    if (!(Math.abs(a[k] - b[k]) < distance)) return false;
  }
  return true;
}

/** Whether a polytope is of a kind that the model can be optimized over. */
export function canModel({ polytope: { rows } }: Domain): boolean {
  return rows !== undefined && rows.length <= MOST_ROWS;
}

interface Tools {
  readonly random: Random;
  readonly effort: Effort;
  readonly history: History;
}

/** A model of a continuous function that is fitted to every answer, and proposes where to ask next. */
export class Model {
  /** The coordinates that can be positive. The model works on these alone, each in a unit of its own. */
  readonly free: readonly number[];
  readonly #domain: Domain;
  readonly #tools: Tools;
  readonly #centre: Float64Array;
  readonly #units: Float64Array;
  readonly #region: Region;
  readonly #surrogate: Surrogate;
  readonly #failed: Float64Array[];
  #workCounted = 0;

  /** `centre` is a feasible point that spends on most coordinates. */
  constructor(tools: Tools, domain: Domain, reach: Float64Array, centre: Float64Array, noisy: boolean) {
    const free = support(reach);
    const meanShare = free.reduce((total, i) => total + centre[i] / reach[i], 0) / free.length || 1;
    this.free = free;
    this.#domain = domain;
    this.#tools = tools;
    this.#centre = centre;
    this.#units = Float64Array.from(free, (i) => reach[i] * Math.min(1, SHARES_PER_UNIT * meanShare));
    this.#region = new Region(domain.polytope.rows!, free, this.#units, this.#scaled(reach));
    this.#surrogate = new Surrogate(this.#region.upper, this.#scaled(centre), noisy);
    this.#failed = tools.history.unanswered<Float64Array>().failed.map((x) => this.#scaled(x));
  }

  /** How many points it has been told of. */
  get size(): number {
    return this.#surrogate.observations.length;
  }

  #scaled(x: Float64Array): Float64Array {
    return this.#units.map((unit, k) => x[this.free[k]] / unit);
  }

  /** The feasible point for a point of the region, whose own projection is only nearly exact. */
  #unscaled(z: Float64Array): Float64Array {
    const x = new Float64Array(this.#centre.length);
    for (const [k, i] of this.free.entries()) x[i] = z[k] * this.#units[k];
    const domain = this.#domain;
    return isInside(domain, domain.confine(x)) ? x : domain.confine(nearest(domain.polytope, x, this.#centre));
  }

  /** Learns a mean at x that is as sure as that of `count` typical answers. */
  learn(x: Float64Array, value: number, count: number = 1): void {
    if (this.#tools.history.hasFailed(x)) this.#failed.push(this.#scaled(x));
    else this.#surrogate.add({ z: this.#scaled(x), value, count });
  }

  /** Draws z back toward `from` until its nearest query is one that was answered. */
  #clearOfFailures(z: Float64Array, from: Float64Array): Float64Array {
    const answered = this.#surrogate.observations.map((known) => known.z);
    const nearest = (points: readonly Float64Array[]): number =>
      points.reduce((least, other) => Math.min(least, Math.hypot(...other.map((at, k) => at - z[k]))), Infinity);
    for (
      let step = 0;
      step < RETREAT.steps && this.#failed.length && nearest(this.#failed) < nearest(answered);
      step++
    ) {
      z = z.map((at, k) => at + RETREAT.share * (from[k] - at));
    }
    return z;
  }

  /** Whether it has been told of this point, or the point is among `pending`. */
  knows(x: Float64Array, pending: readonly Float64Array[] = []): boolean {
    const z = this.#scaled(x);
    return this.#surrogate.observations.some((known) => isNear(known.z, z, SAME)) ||
      this.#failed.some((failed) => isNear(failed, z, SAME)) ||
      pending.some((other) => isNear(this.#scaled(other), z, SAME));
  }

  /** Learns from earlier runs, whose limits may have been others. Samples of one point are averaged. */
  learnEarlier(answers: readonly EarlierAnswer[]): void {
    const { upper } = this.#region;
    // A row that asks for a least amount is not met by shrinking.
    const slack = this.#region.violation(this.#scaled(this.#centre).map((at) => at / EARLIER.reach));
    const kept: { z: Float64Array; total: number; count: number }[] = [];
    for (const { x, value } of answers.toReversed()) {
      const z = this.#scaled(x);
      const shrunk = z.map((at) => at / EARLIER.reach);
      const inRange = shrunk.every((at, k) => at >= 0 && at <= upper[k]) && this.#region.violation(shrunk) <= slack;
      if (!inRange || support(z).length < support(x).length) continue;
      const near = kept.find((other) => isNear(other.z, z, EARLIER.apart));
      if (near && isNear(near.z, z, Number.MIN_VALUE)) {
        near.total += value;
        near.count++;
      } else if (!near && kept.length < EARLIER.most && !this.knows(x)) {
        kept.push({ z, total: value, count: 1 });
      }
    }
    for (const { z, total, count } of kept) this.#surrogate.add({ z, value: total / count, count });
  }

  /** The feasible point nearest to x moved by `offset(k)` units along each free coordinate k. */
  moved(x: Float64Array, offset: (k: number, at: number) => number): Float64Array {
    return this.#unscaled(this.#region.project(this.#scaled(x).map((at, k) => at + offset(k, at))));
  }

  *fit(): Search<never> {
    if (this.size) yield* this.#surrogate.fit();
  }

  /** The slopes at x, with their standard errors. The model must have been fitted. */
  slopesAt(x: Float64Array): Slopes & { errors: Float64Array } {
    const z = this.#scaled(x);
    const gradientOf = (surface: Surface): Float64Array => {
      const gradient = z.slice();
      surface(z, gradient);
      return gradient;
    };
    const mean = gradientOf(this.#surrogate.mean());
    // Random numbers of its own, so that the search goes on as it would have.
    const random = new Random(0);
    const draws = Array.from({ length: SLOPE_DRAWS }, () => gradientOf(this.#surrogate.draw(random, 1)));
    const slopes = x.map(() => NaN);
    const errors = slopes.slice();
    for (const [k, i] of this.free.entries()) {
      const scale = this.#surrogate.scale / this.#units[k];
      slopes[i] = scale * mean[k];
      errors[i] = scale * Math.hypot(...draws.map((draw) => draw[k] - mean[k])) / Math.sqrt(SLOPE_DRAWS);
    }
    return { x, slopes, errors };
  }

  /** The likeliest function, for points that are given. The model must have been fitted. */
  expectation(): (x: Float64Array) => number {
    const surface = this.#surrogate.mean();
    const gradient = new Float64Array(this.free.length);
    return (x) => surface(this.#scaled(x), gradient);
  }

  #top(surface: Surface, from: Float64Array, thorough: boolean): Float64Array {
    const { random } = this.#tools;
    const start = this.#scaled(from);
    const first = climb(surface, this.#region, start, CLIMB_STEPS);
    if (!thorough && random.uniform() >= SECOND_START.share) return first.z;
    const centre = this.#scaled(this.#centre);
    const elsewhere = start.map((at, k) => (at + centre[k]) / 2 + SECOND_START.scatter * random.normal());
    const second = climb(surface, this.#region, this.#region.project(elsewhere), CLIMB_STEPS);
    return second.value > first.value ? second.z : first.z;
  }

  /**
   * The top, near `from` or elsewhere, of a function drawn from those that the answers allow (Thompson sampling). A
   * `spread` of 0 takes the likeliest function, 1 a true draw, and more a bolder one. The model must have been fitted.
   */
  *propose(from: Float64Array, spread: number): Search<never, Float64Array> {
    const surrogate = this.#surrogate;
    if (!this.size) return this.moved(from, () => SECOND_START.scatter * this.#tools.random.normal());
    const surface = spread ? surrogate.draw(this.#tools.random, spread) : surrogate.mean();
    const x = this.#unscaled(this.#clearOfFailures(this.#top(surface, from, spread === 0), this.#scaled(from)));
    const work = surrogate.work + this.#region.work;
    this.#tools.effort.countWork(work - this.#workCounted);
    this.#workCounted = work;
    yield PAUSE;
    return x;
  }
}
