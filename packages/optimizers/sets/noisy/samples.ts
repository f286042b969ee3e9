import type { IndexSet, Search } from "@submax/core";
import { ascending } from "@submax/core/internal";
import { SetMap } from "../gains/set_map.ts";
import type { Estimate } from "./gain_estimates.ts";

/** All the noisy samples of one set. */
export interface Arm {
  readonly set: IndexSet;
  count: number;
  mean: number;
}

/** Sets in one batch: enough to keep workers busy, and few enough that a limit wastes little. */
const BATCH = 256;
/** New arms get at most this share of a race's queries for their first sample, so that there can be further rounds. */
const NEWCOMER_SHARE = 0.5;
/** The pooled deviation is too rough to drop arms by until it has this many degrees of freedom. */
const FEWEST_DEGREES = 7;
/** An arm this many standard errors behind the leader is very seldom the better one. */
const CLEARLY_BEHIND = 3;

function bandOf(size: number): number {
  return 32 - Math.clz32(size);
}

function isTelling(noise?: { degrees: number }): boolean {
  return !!noise && noise.degrees >= FEWEST_DEGREES;
}

/** One round's samples: the arms with the fewest come first, until about `share` are planned and never over `most`. */
function levelUp(arms: readonly Arm[], share: number, most: number): Arm[] {
  const pulls: Arm[] = [];
  let level = arms.reduce((least, arm) => Math.min(least, arm.count), Infinity);
  do {
    level++;
    for (const arm of arms) {
      if (arm.count < level && pulls.length < most) pulls.push(arm);
    }
  } while (pulls.length + arms.length / 2 <= share && pulls.length < most);
  return pulls;
}

/** Pools samples by set, and spends new ones where they decide something. */
export class Samples {
  readonly #arms: SetMap<Arm>;
  /** Noise often grows with the value, so squares are pooled among sets within a factor of two in size. */
  readonly #noise: { squares: number; degrees: number }[] = [];

  constructor(dimension: number) {
    this.#arms = new SetMap(dimension);
  }

  arm(set: IndexSet): Arm {
    const key = this.#arms.key(set);
    return this.#arms.get(key) ?? this.#arms.set(key, { set: ascending(set), count: 0, mean: 0 });
  }

  /** The variance of one sample of a set of this size, from the nearest size that tells. 0 before any does. */
  variance(size: number): number {
    const band = bandOf(size);
    for (let away = 0; away <= Math.max(band, this.#noise.length); away++) {
      const noise = [this.#noise[band + away], this.#noise[band - away]].find(isTelling);
      if (noise) return noise.squares / noise.degrees;
    }
    return 0;
  }

  /** How much more `arm` is worth than `other`. */
  difference(arm: Arm, other: Arm): Estimate {
    const error = ({ set, count }: Arm): number => count ? this.variance(set.length) / count : Infinity;
    return { mean: arm.mean - other.mean, variance: error(arm) + error(other) };
  }

  /** Takes one sample for each entry. */
  *pull(arms: readonly Arm[]): Search<IndexSet> {
    for (let from = 0; from < arms.length; from += BATCH) {
      const batch = arms.slice(from, from + BATCH);
      const values = yield batch.map((arm) => arm.set);
      for (const [k, arm] of batch.entries()) this.#record(arm, values[k]);
    }
  }

  /**
   * Successive halving within `queries`. Earlier samples count, and arms that are clearly behind leave early. If there
   * are too many arms for the budget, those at the front of the list are tried. `score` replaces the mean as the rank.
   */
  *race(entrants: readonly Arm[], queries: number, score?: (arm: Arm) => number): Search<IndexSet, Arm> {
    let left = Math.floor(queries);
    const places = Math.max(1, Math.floor(NEWCOMER_SHARE * left));
    const newcomers = new Set(entrants.filter((arm) => arm.count === 0).slice(0, places));
    let arms = entrants.filter((arm) => arm.count > 0 || newcomers.has(arm));
    const rank = score ?? ((arm: Arm): number => arm.mean);
    while (left > 0) {
      const share = arms.length > 1 ? Math.max(1, Math.floor(left / Math.ceil(Math.log2(arms.length)))) : 0;
      const pulls = levelUp(arms, share, left);
      yield* this.pull(pulls);
      left -= pulls.length;
      const ranked = arms.filter((arm) => arm.count > 0).sort((a, b) => rank(b) - rank(a));
      arms = ranked.slice(0, Math.ceil(ranked.length / 2));
      if (!score) arms = arms.filter((arm) => this.#contends(arm, ranked[0]));
      if (arms.length === 1) break;
    }
    return arms[0];
  }

  /** Welford's update. */
  #record(arm: Arm, value: number): void {
    const surprise = value - arm.mean;
    arm.count++;
    arm.mean += surprise / arm.count;
    if (arm.count === 1) return;
    const band = bandOf(arm.set.length);
    this.#noise[band] ??= { squares: 0, degrees: 0 };
    this.#noise[band].squares += surprise * (value - arm.mean);
    this.#noise[band].degrees++;
  }

  #contends(arm: Arm, leader: Arm): boolean {
    const { mean, variance } = this.difference(leader, arm);
    return !this.#noise.some(isTelling) || mean <= CLEARLY_BEHIND * Math.sqrt(variance);
  }
}
