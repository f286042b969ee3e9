import type { IndexSet, Search } from "@submax/core";
import { ascending } from "@submax/core/internal";
import { SetMap } from "./_set_map.ts";

/** All the noisy samples of one set. */
export interface Arm {
  readonly set: IndexSet;
  count: number;
  mean: number;
}

const CHUNK = 256;

/** Pools samples by set, and spends new ones where they decide something. */
export class Samples {
  readonly #arms: SetMap<Arm>;
  #squares = 0;
  #degrees = 0;

  constructor(dimension: number) {
    this.#arms = new SetMap(dimension);
  }

  /** The noise's standard deviation, pooled over all sets. */
  get deviation(): number {
    return this.#degrees ? Math.sqrt(this.#squares / this.#degrees) : Infinity;
  }

  arm(set: IndexSet): Arm {
    const key = this.#arms.key(set);
    return this.#arms.get(key) ?? this.#arms.set(key, { set: ascending(set), count: 0, mean: 0 });
  }

  /** Takes one sample for each entry. */
  *pull(arms: readonly Arm[]): Search<IndexSet> {
    for (let from = 0; from < arms.length; from += CHUNK) {
      const chunk = arms.slice(from, from + CHUNK), values = yield chunk.map((arm) => arm.set);
      chunk.forEach((arm, k) => {
        const surprise = values[k] - arm.mean;
        arm.mean += surprise / ++arm.count;
        if (arm.count === 1) return;
        this.#squares += surprise * (values[k] - arm.mean);
        this.#degrees++;
      });
    }
  }

  /**
   * Successive halving within `queries`. Earlier samples count, and arms that are clearly behind leave early. If there
   * are too many arms for the budget, those at the front of the list are tried.
   */
  *race(entrants: readonly Arm[], queries: number, score?: (arm: Arm) => number): Search<IndexSet, Arm> {
    let left = Math.floor(queries), fresh = Math.max(1, Math.floor(left / 2));
    let arms = entrants.filter((arm) => arm.count > 0 || fresh-- > 0);
    while (left > 0) {
      const rounds = Math.max(1, Math.ceil(Math.log2(arms.length))), pulls: Arm[] = [];
      const share = arms.length > 1 ? Math.max(1, Math.floor(left / rounds)) : 0;
      let level = Math.min(...arms.slice(0, 10_000).map((arm) => arm.count));
      do {
        level++;
        for (const arm of arms) if (arm.count < level && pulls.length < left) pulls.push(arm);
      } while (pulls.length + arms.length / 2 <= share && pulls.length < left);
      yield* this.pull(pulls);
      left -= pulls.length;
      arms = arms.filter((arm) => arm.count > 0).sort((a, b) => score ? score(b) - score(a) : b.mean - a.mean);
      const [leader] = arms, deviation = this.#degrees >= 10 && !score ? this.deviation : Infinity;
      const contends = (arm: Arm): boolean =>
        leader.mean - arm.mean <= 3 * deviation * Math.sqrt(1 / leader.count + 1 / arm.count);
      arms = arms.slice(0, Math.ceil(arms.length / 2)).filter(contends);
      if (arms.length === 1) break;
    }
    return arms[0];
  }
}
