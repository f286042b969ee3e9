import { type Appraisal, type IndexSet, type Nearby, type NearbyGraph, Random } from "@submax/core";
import { clamp, sum } from "@submax/core/internal";
import { nearestInSteps } from "../similarity/_nearest.ts";
import { everyIndex } from "../similarity/_rows.ts";
import type { Similarity } from "../similarity/_similarity.ts";
import type { Space } from "./_space.ts";
import { sampleTargets, type TargetSample, totalOf } from "./_target_sample.ts";

/** So many targets place a member about as well as all would. */
const TARGETS = { perMember: 200, least: 20_000 };
/** The steps of k-means at each stage, and its targets for each member. */
const K_MEANS = {
  rough: { steps: 1, perMember: 10 },
  settled: { steps: 3, perMember: 40 },
  fine: { steps: 1, perMember: TARGETS.perMember },
};
/** An estimate takes about this work unless it is given more, on a sample of targets within these sizes. */
const ESTIMATE_WORK = 3e7;
/** A similarity takes this many times its usual work where the rows come in no order. */
const SCATTERED = 4;
const LEAST_JUDGES = 2000;
const MOST_JUDGES = 30_000;
/** Keeps the sample apart from the random numbers that chose the set. */
const JUDGES_STREAM = 211;
/** A target's floor is its member of this rank: the two best, and room for those to move. */
const RANK = 3;
/** A list reaches about as far as so many members, within these lengths. It may be longer while all are few entries. */
const LIST = { members: 3, least: 12, most: 32, fewEntries: 1.5e6 };
/** A target's list as it is found, by target and by element. */
const BYTES_PER_TARGET = 20 * (RANK + LIST.most);
/** Badly served targets join the candidates, so many for each member, so that members can move far. */
const RESTLESS = { perMember: 2, least: 200 };
/** With more candidates than this share of the rows, all rows are. */
const MOST_POOLED = 0.5;
/** A mean moves little for the few rows that so few probes misplace. */
const MEAN_PROBES = 3;
/** Exact worths are computed for this many targets between two pauses. */
const TARGETS_PER_PAUSE = 1024;

interface Judges {
  readonly sample: TargetSample;
  readonly similarity: Similarity;
}

/** Facility location on a table whose rows are both elements and targets, as seen through neighbour lists. */
export class NearbyRows implements Nearby {
  readonly #similarity: Similarity;
  readonly #held: IndexSet;
  readonly #weights: Float64Array;
  /** What each target is worth to itself, and those of an estimate. Both are kept, so that estimates compare well. */
  #ownWorths?: Float64Array;
  #judges?: Judges;

  constructor(similarity: Similarity, held: IndexSet) {
    this.#similarity = similarity;
    this.#held = held;
    this.#weights = similarity.weights ?? new Float64Array(similarity.columns).fill(1);
  }

  get #space(): Space {
    return this.#similarity.space!();
  }

  get #own(): Float64Array {
    const { at } = this.#similarity;
    this.#ownWorths ??= this.#weights.map((_, j) => Math.max(0, at(j, j)));
    return this.#ownWorths;
  }

  get #pairWork(): number {
    return this.#similarity.cost / this.#similarity.columns;
  }

  *central(set: IndexSet, count: number, stage: keyof typeof K_MEANS, random: Random): Generator<number, Int32Array> {
    const space = this.#space;
    const { steps, perMember } = K_MEANS[stage];
    const { rows, factors } = sampleTargets(this.#weights, Math.max(TARGETS.least, perMember * set.length), random);
    const own = this.#own;
    // A target that has nothing to gain, as beside an existing site, pulls no member toward it.
    const pulls = factors.map((factor, k) => own[rows[k]] > 0 ? factor * this.#weights[rows[k]] : 0);
    const placeOf = new Int32Array(2 * space.rows).fill(-1);
    let means: Int32Array = Int32Array.from(set);
    for (let step = 0; step < steps; step++) {
      for (const [place, mean] of means.entries()) placeOf[mean] = place;
      const owners = yield* space.nearest(rows, Int32Array.from([...means, ...this.#held]), 1, MEAN_PROBES);
      means = space.means(means, rows, owners.map((owner) => placeOf[owner]), pulls);
      yield rows.length * this.#pairWork;
    }
    return yield* space.nearest(means, stage === "rough" ? rows : everyIndex(space.rows), count);
  }

  *graph(set: IndexSet, candidates: IndexSet, random: Random): Generator<number, NearbyGraph> {
    const space = this.#space;
    const { at } = this.#similarity;
    const count = Math.min(TARGETS.perMember * set.length, space.room / BYTES_PER_TARGET);
    const { rows, factors } = sampleTargets(this.#weights, Math.max(TARGETS.least, count), random);
    const serving = Int32Array.from([...set, ...this.#held]);
    const members = yield* space.nearest(rows, serving, RANK);
    const isHeld = new Uint8Array(space.rows);
    for (const element of this.#held) isHeld[element] = 1;
    // Being in the sample would otherwise look like merit.
    const worth = (element: number, k: number): number =>
      element < 0 || element === rows[k] && factors[k] !== 1 ? 0 : Math.max(0, at(element, rows[k]));

    const memberWorths = new Float64Array(members.length);
    const floors = new Float64Array(rows.length);
    const regrets = new Float64Array(rows.length);
    const own = this.#own;
    for (let k = 0; k < rows.length; k++) {
      let least = Infinity;
      let most = 0;
      for (let entry = RANK * k; entry < RANK * (k + 1); entry++) {
        const value = worth(members[entry], k);
        memberWorths[entry] = value;
        most = Math.max(most, value);
        if (members[entry] !== rows[k]) least = Math.min(least, value);
        if (isHeld[members[entry]]) floors[k] = Math.max(floors[k], value);
      }
      floors[k] = Math.max(floors[k], least);
      regrets[k] = Math.max(0, factors[k] * (own[rows[k]] - most));
      if (k % TARGETS_PER_PAUSE === 0) yield TARGETS_PER_PAUSE * RANK * this.#pairWork;
    }

    const restless = sampleTargets(regrets, Math.max(RESTLESS.least, RESTLESS.perMember * set.length), random);
    const pool = this.#pool(serving, [...candidates, ...restless.rows.map((k) => rows[k])]);
    const longest = Math.max(LIST.most, LIST.fewEntries / rows.length);
    const length = Math.ceil(clamp(LIST.members * pool.length / serving.length, LIST.least, longest));
    const near = yield* space.nearest(rows, pool, length);
    const starts = new Int32Array(rows.length + 1);
    const elements = new Int32Array(rows.length * (RANK + length));
    const gains = new Float32Array(elements.length);
    // Single precision holds gains of any scale once they are shares of the greatest.
    const unit = 1 / (own.reduce((a, b) => Math.max(a, b), 0) || 1);
    let size = 0;
    const keep = (element: number, k: number, value: number): boolean => {
      if (!(value > floors[k])) return element === rows[k];
      elements[size] = element;
      gains[size++] = (value - floors[k]) * unit * factors[k];
      return true;
    };
    for (let k = 0; k < rows.length; k++) {
      for (let entry = RANK * k; entry < RANK * (k + 1); entry++) keep(members[entry], k, memberWorths[entry]);
      // The nearest come first, so none after one at the floor is likely to be above it.
      for (let entry = length * k; entry < length * (k + 1); entry++) {
        if (!keep(near[entry], k, worth(near[entry], k))) break;
      }
      starts[k + 1] = size;
      if (k % TARGETS_PER_PAUSE === 0) yield TARGETS_PER_PAUSE * length * this.#pairWork;
    }
    return { starts, elements, gains, shortfall: unit * sum(regrets) };
  }

  /** The candidates that do not serve yet, each once and in order. */
  #pool(serving: Int32Array, candidates: IndexSet): Int32Array {
    const { rows } = this.#similarity;
    const pooled = new Uint8Array(rows).fill(candidates.length > MOST_POOLED * rows ? 1 : 0);
    for (const element of candidates) pooled[element] = 1;
    for (const element of serving) pooled[element] = 0;
    return everyIndex(rows).filter((element) => pooled[element]);
  }

  #drawJudges(count: number, seed: number): Judges {
    const sample = sampleTargets(this.#weights, count, new Random(seed, JUDGES_STREAM));
    return { sample, similarity: this.#similarity.toward!([...sample.rows]) };
  }

  *appraise(set: IndexSet, work: number): Generator<number, Appraisal> {
    const similarity = this.#similarity;
    const whole = [...this.#held, ...set];
    const screened = whole.length * (similarity.screen?.().cost ?? similarity.cost) / similarity.columns;
    const workPerTarget = screened + SCATTERED * Math.log(1 + whole.length) * this.#pairWork;
    const affordable = Math.max(LEAST_JUDGES, Math.max(work, ESTIMATE_WORK) / workPerTarget);
    if (affordable >= similarity.columns) {
      const { best, gains } = yield* nearestInSteps(similarity, whole);
      return { value: sum(best), gains: gains.slice(this.#held.length) };
    }
    if (work > ESTIMATE_WORK) this.#judges = this.#drawJudges(clamp(affordable / 2, LEAST_JUDGES, MOST_JUDGES), 1);
    this.#judges ??= this.#drawJudges(affordable, 0);
    const { sample } = this.#judges;
    const { best } = yield* nearestInSteps(this.#judges.similarity, whole);
    const own = this.#own;
    const { total, standardError } = totalOf(sample, best.map((value, k) => own[sample.rows[k]] - value));
    return { value: sum(own) - total, estimate: { standardError, shortfall: total } };
  }
}
