import type { Search } from "@submax/core";
import { clamp, dot, maxAbs, range } from "@submax/core/internal";
import { vertexOf } from "../_domain.ts";
import type { Probe } from "./_probe.ts";
import { nearest } from "./_projection.ts";

export interface Point {
  readonly x: Float64Array;
  readonly value: number;
}

/** Spectral projected gradient ascent. Between full gradients it asks only about the coordinates that are in doubt. */
export class Polisher {
  /** The latest estimate of each partial derivative. */
  readonly slopes: Float64Array;
  readonly #probe: Probe;
  readonly #side: number;
  /** A gain this small is not worth a gradient. */
  readonly #negligible: number;

  constructor(probe: Probe, negligible: number) {
    this.#probe = probe;
    this.#negligible = negligible;
    this.slopes = new Float64Array(probe.reach.length);
    this.#side = maxAbs(probe.reach);
  }

  /** The coordinates strictly inside their range, and those that a small change in the slopes would move. */
  doubtful(x: Float64Array, share: number): number[] {
    const { run: { random, width }, reach, free, domain } = this.#probe, { slopes } = this;
    const chosen = new Set(free.filter((i) => x[i] > 1e-7 * reach[i] && x[i] < (1 - 1e-7) * reach[i]));
    const moving = (direction: Float64Array): number[] => {
      const vertex = vertexOf(domain.polytope, direction);
      return free.filter((i) => Math.abs(vertex[i] - x[i]) > 1e-7 * reach[i]);
    };
    for (const i of moving(slopes)) chosen.add(i);
    const least = Math.max(chosen.size + Math.min(6, share * free.length), share * free.length);
    const size = Math.ceil((least + 1) / width) * width - 1;
    for (let noise = 1e-4; noise < 1 && chosen.size < size; noise *= 1.12) {
      for (const i of moving(slopes.map((slope) => slope * (1 + noise * random.normal())))) {
        if (chosen.size < size) chosen.add(i);
      }
    }
    return [...chosen];
  }

  /** The projection of a gradient step that leaves all but `open` where they are. */
  #step(x: Float64Array, length: number, open: readonly number[]): Float64Array {
    const { reach, domain } = this.#probe, { slopes } = this, hold = 4 * length * maxAbs(slopes) + this.#side;
    const target = x.map((value, i) => value + (value > reach[i] / 2 ? hold : -hold));
    for (const i of open) target[i] = x[i] + length * slopes[i];
    return nearest(domain.polytope, target, x);
  }

  /** Looks for a better point between `from` and `to`, with `width` tries at a time. */
  *#lineSearch(from: Point, to: Float64Array, rise: number): Search<Float64Array, Point | undefined> {
    const probe = this.#probe, { run } = probe;
    let best = from;
    for (let attempt = 0, t = 1; attempt < 5 && run.left >= 1; attempt++) {
      const shares = range(Math.min(run.width, run.left)).map((k) => t * 0.8 ** k);
      const points = shares.map((share) => from.x.map((value, i) => value + share * (to[i] - value)));
      const values = yield* probe.values(points), improved = best !== from;
      values.forEach((value, k) => value > best.value && (best = { x: points[k], value }));
      // The peak of the parabola through the start's value and slope and the last value.
      const last = shares[shares.length - 1], bend = (from.value + rise * last - values[values.length - 1]) / last ** 2;
      const peak = bend > 0 ? rise / (2 * bend) : Infinity;
      if (improved || (best !== from && (peak > 0.7 * last || run.width > 1))) break;
      t = clamp(peak, 0.1 * last, 0.7 * last);
    }
    return best === from ? undefined : best;
  }

  /**
   * Tries projected steps of many lengths from the origin. On a curved function they spread the budget far better than
   * a vertex does, and the best length says how curved it is.
   */
  *spread(atOrigin: Float64Array): Search<Float64Array> {
    const { run, domain: { polytope } } = this.#probe, unit = this.#side / (maxAbs(atOrigin) || 1);
    const lengths = range(Math.min(run.left, Math.max(7, run.width))).map((k, _, all) =>
      8 * unit * 0.005 ** (k / all.length)
    );
    const start = run.answer(),
      points = lengths.map((length) => nearest(polytope, atOrigin.map((slope) => length * slope), start));
    const values = yield* this.#probe.values(points), best = values.indexOf(Math.max(...values));
    if (best > 0) this.length = lengths[best];
  }

  /** Ascends in the coordinates `open`, whose slopes at `point` are known, for at most `steps` steps. */
  *ascend(point: Point, open: readonly number[], steps: number): Search<Float64Array, Point> {
    const probe = this.#probe, { slopes } = this, longest = 300 * this.#side / (maxAbs(slopes) || 1);
    for (let step = 1, first = 0; probe.run.left >= 1; step++) {
      const to = this.#step(point.x, Math.min(this.length, longest), open),
        rise = dot(slopes, to) - dot(slopes, point.x);
      const next = rise > this.#negligible ? yield* this.#lineSearch(point, to, rise) : undefined;
      if (!next) break;
      const previous = point, before = slopes.slice(), gain = next.value - point.value;
      point = next;
      first = Math.max(first, gain);
      if (step >= steps || gain < Math.max(this.#negligible, 0.003 * first) || probe.run.left < open.length + 2) break;
      yield* probe.gradient(point.x, slopes, open);
      let moved = 0, bent = 0;
      for (const i of open) {
        const move = point.x[i] - previous.x[i];
        moved += move * move;
        bent += move * (before[i] - slopes[i]);
      }
      this.length = bent > 0 ? moved / bent : Infinity;
    }
    return point;
  }

  /** The Barzilai–Borwein step length: the inverse of the curvature along the last move. */
  length = Infinity;

  /** Alternates full gradients with ascents in the doubtful coordinates, until neither gains. */
  *polish(point: Point, share: number): Search<Float64Array, Point> {
    const probe = this.#probe, { run, free } = probe;
    while (run.left >= free.length + 2) {
      yield* probe.gradient(point.x, this.slopes);
      const start = point;
      point = yield* this.ascend(point, this.doubtful(point.x, share), 12);
      if (point.value - start.value <= 10 * this.#negligible) break;
    }
    return point;
  }
}
