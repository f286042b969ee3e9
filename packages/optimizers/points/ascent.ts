import type { Search } from "@submax/core";
import { clamp, dot, maxAbs, range } from "@submax/core/internal";
import { withOraclePauses } from "@submax/linear/internal";
import { vertexOf } from "./geometry/domain.ts";
import type { Basics, Point, Probe } from "./probe.ts";
import { nearest } from "./geometry/projection.ts";
import { hasSlowOracles } from "./geometry/slow_oracles.ts";

/** Coordinates closer than this share of their range are the same, up to an LP solver's tolerance. */
const SAME_PLACE = 1e-7;
/** Between full gradients an ascent asks about this share of the coordinates, and some beyond those sure to move. */
const DOUBTFUL = { share: 0.2, spare: 6 };
/** With no more coordinates than this, leaving one out saves next to nothing. */
const FEW = 3;
/** Slopes are shaken ever harder to find the coordinates in doubt, slowly so that the closest calls come first. */
const SHAKE = { first: 1e-4, growth: 1.12, growthWithSlowOracles: 3 };
/** A target this many steps beyond its bound stays there, whatever price the projection puts on the rows. */
const HOLD = 4;
/** A step of this many sides of the box projects to a vertex, so a longer one only loses digits. */
const LONGEST_STEP = 300;
/** The search for a first step begins at this share of the point's own length, and grows it by `growth` while it gains. */
const FIRST_STEP = { share: 0.5, growth: 2 };
/** Backtracking: enough rounds to shorten a step a thousandfold, each by a factor that a bad parabola cannot spoil. */
const BACKTRACK = { rounds: 5, least: 0.1, most: 0.7 };
/** Tries that go out together are this close in length, since the best is seldom far below the longest. */
const TRY_RATIO = 0.8;
/** After this many steps, the slopes that were left out have gone stale. */
const MAX_STEPS = 12;
/** An ascent ends at a step that gains under this share of its best step: a full gradient then pays more. */
const STALLED = 0.003;
/** A whole ascent must gain this many times the negligible to be worth another. */
const WORTH_REPEATING = 10;

/** Spectral projected gradient ascent. Between full gradients it asks only about the coordinates that are in doubt. */
export class Ascent {
  /** The latest estimate of each partial derivative. */
  readonly slopes: Float64Array;
  /** The slopes that last led to the best answer. */
  slopesAtBest?: Float64Array;
  /** The Barzilai–Borwein step length: the inverse of the curvature along the last move. Unset, it is sought. */
  stepLength: number | undefined = Infinity;
  /** A gain this small is not worth a gradient. */
  negligible = 0;
  readonly #basics: Basics;
  readonly #probe: Probe;
  readonly #side: number;

  constructor(basics: Basics, probe: Probe) {
    this.#basics = basics;
    this.#probe = probe;
    this.slopes = new Float64Array(probe.reach.length);
    this.#side = maxAbs(probe.reach.map((side, i) => side / probe.units[i]));
  }

  /** Whether a gain is worth another ascent. */
  isWorthwhile(gain: number): boolean {
    return gain > WORTH_REPEATING * this.negligible;
  }

  /** Whether the queries are there for a gradient in this many coordinates, and one step. */
  canAfford(coordinates: number): boolean {
    return this.#basics.effort.queriesLeft >= coordinates + 2;
  }

  /** The coordinates in which two points differ. */
  differing(x: Float64Array, y: Float64Array): number[] {
    const { free, reach } = this.#probe;
    return free.filter((i) => Math.abs(y[i] - x[i]) > SAME_PLACE * reach[i]);
  }

  /** The coordinates strictly inside their range, and those that a small change in the slopes would move. */
  *doubtful(x: Float64Array): Search<never, number[]> {
    const { random, width } = this.#basics;
    const { reach, free, domain } = this.#probe;
    // Under an equality, slopes that were taken at different points are off by different amounts.
    if (free.length <= FEW || !this.#probe.seesBelow) return [...free];
    const inside = free.filter((i) => x[i] > SAME_PLACE * reach[i] && x[i] < (1 - SAME_PLACE) * reach[i]);
    const movedBy = (slopes: Float64Array): Search<never, number[]> =>
      withOraclePauses(() => this.differing(x, vertexOf(domain.polytope, slopes)));
    const chosen = new Set([...inside, ...(yield* movedBy(this.slopes))]);
    const usual = DOUBTFUL.share * free.length;
    const least = Math.max(chosen.size + Math.min(DOUBTFUL.spare, usual), usual);
    // With the base point, the queries fill whole batches.
    const size = Math.min(free.length, Math.ceil((least + 1) / width) * width - 1);
    const growth = hasSlowOracles(domain.polytope) ? SHAKE.growthWithSlowOracles : SHAKE.growth;
    for (let shake = SHAKE.first; shake < 1 && chosen.size < size; shake *= growth) {
      for (const i of yield* movedBy(this.slopes.map((slope) => slope * (1 + shake * random.normal())))) {
        if (chosen.size < size) chosen.add(i);
      }
    }
    return [...chosen];
  }

  /** Ascends in the coordinates `open`, whose slopes at `start` are known. */
  *ascend(start: Point, open: readonly number[]): Search<Float64Array, Point> {
    const { slopes } = this;
    const longest = LONGEST_STEP * this.#side / (this.#steepest() || 1);
    this.stepLength ??= yield* this.#firstLength(start, open, longest);
    let point = start;
    let bestGain = 0;
    for (let step = 1; this.#basics.effort.queriesLeft >= 1; step++) {
      const to = yield* withOraclePauses(() => this.#projectedStep(point.x, Math.min(this.stepLength!, longest), open));
      const rise = dot(slopes, to) - dot(slopes, point.x);
      const next = rise > this.negligible ? yield* this.#lineSearch(point, to, rise) : point;
      if (next === point) break;
      const previous = point;
      point = next;
      const gain = point.value - previous.value;
      bestGain = Math.max(bestGain, gain);
      const stalled = gain < Math.max(this.negligible, STALLED * bestGain);
      if (step >= MAX_STEPS || stalled || !this.canAfford(open.length)) break;
      yield* this.#updateSlopes(previous.x, point.x, open);
    }
    if (point.value >= this.#basics.incumbent.value) this.slopesAtBest = slopes.slice();
    return point;
  }

  /** Alternates full gradients with ascents in the doubtful coordinates, until neither gains. */
  *converge(start: Point): Search<Float64Array, Point> {
    let point = start;
    while (this.canAfford(this.#probe.free.length)) {
      yield* this.#probe.gradient(point.x, this.slopes);
      const before = point.value;
      point = yield* this.ascend(point, yield* this.doubtful(point.x));
      if (!this.isWorthwhile(point.value - before)) break;
    }
    return point;
  }

  /** The best length of a projected step, where no move has shown the curvature yet. */
  *#firstLength(start: Point, open: readonly number[], longest: number): Search<Float64Array, number> {
    const size = maxAbs(start.x.map((amount, i) => amount / this.#probe.units[i])) || this.#side;
    let length = FIRST_STEP.share * size / (this.#steepest() || 1);
    let best = start.value;
    while (length < longest && this.#basics.effort.queriesLeft >= 1) {
      const to = yield* withOraclePauses(() => this.#projectedStep(start.x, length, open));
      const { value } = yield* this.#probe.visit(to);
      if (value <= best) break;
      best = value;
      length *= FIRST_STEP.growth;
    }
    return length / FIRST_STEP.growth;
  }

  #steepest(): number {
    return maxAbs(this.slopes.map((slope, i) => slope * this.#probe.units[i]));
  }

  /** Takes the slopes at `to`, and the step length from how they changed on the way there. */
  *#updateSlopes(from: Float64Array, to: Float64Array, open: readonly number[]): Search<Float64Array> {
    const before = this.slopes.slice();
    yield* this.#probe.gradient(to, this.slopes, open);
    let moved = 0;
    let bent = 0;
    for (const i of open) {
      const move = to[i] - from[i];
      moved += (move / this.#probe.units[i]) ** 2;
      bent += move * (before[i] - this.slopes[i]);
    }
    this.stepLength = bent > 0 ? moved / bent : Infinity;
  }

  /** The projection of a gradient step that leaves all but `open` where they are. */
  #projectedStep(x: Float64Array, length: number, open: readonly number[]): Float64Array {
    const { reach, units, domain } = this.#probe;
    const hold = HOLD * length * this.#steepest() + this.#side;
    const target = x.map((value, i) => value + units[i] * (value > reach[i] / 2 ? hold : -hold));
    for (const i of open) target[i] = x[i] + length * this.slopes[i] * units[i] ** 2;
    return nearest(domain.polytope, target, x, units);
  }

  /** The best point found between `from` and `to`, with `width` tries at a time. It is `from` if none is better. */
  *#lineSearch(from: Point, to: Float64Array, rise: number): Search<Float64Array, Point> {
    const { effort, width } = this.#basics;
    let best = from;
    let longest = 1;
    for (let round = 0; round < BACKTRACK.rounds && effort.queriesLeft >= 1; round++) {
      const shares = range(Math.min(width, effort.queriesLeft)).map((k) => longest * TRY_RATIO ** k);
      const points = shares.map((share) => from.x.map((value, i) => value + share * (to[i] - value)));
      const values = yield* this.#probe.values(points);
      const gainedEarlier = best !== from;
      for (const [k, value] of values.entries()) {
        if (value > best.value) best = { x: points[k], value };
      }
      // The peak of the parabola through the start's value and slope and the last value.
      const last = shares.at(-1)!;
      const bend = (from.value + rise * last - values.at(-1)!) / last ** 2;
      const peak = bend > 0 ? rise / (2 * bend) : Infinity;
      if (gainedEarlier || (best !== from && (peak > BACKTRACK.most * last || width > 1))) break;
      longest = clamp(peak, BACKTRACK.least * last, BACKTRACK.most * last);
    }
    return best;
  }
}
