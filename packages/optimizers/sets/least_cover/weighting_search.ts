import type { IndexSet, Random } from "@submax/core";
import { costOf, countOf, type CoverProblem, lengthOf } from "./cover_problem.ts";

/** Of a larger cover, only this many members and those near the last addition are considered for removal. */
const SAMPLE = 50;
/** The steps that a move takes beside its scans. */
const MOVE_WORK = 100;

/** Numbers below a limit, with removal in constant time. */
class Bag {
  readonly members: Int32Array;
  readonly #places: Int32Array;
  size = 0;

  constructor(limit: number) {
    this.members = new Int32Array(limit);
    this.#places = new Int32Array(limit);
  }

  add(member: number): void {
    this.#places[member] = this.size;
    this.members[this.size++] = member;
  }

  remove(member: number): void {
    const last = this.members[--this.size];
    this.members[this.#places[member]] = last;
    this.#places[last] = this.#places[member];
  }
}

/**
 * Local search with item weights, after Gao, Yao, Weise and Li (2015). It holds a set that is cheaper than the best
 * cover, and swaps elements to cover an open item. Items gain weight while they are open, which drives it out of ruts.
 */
export class WeightingSearch {
  readonly #problem: CoverProblem;
  readonly #random: Random;
  readonly #chosen: Bag;
  readonly #open: Bag;
  readonly #weights: Float64Array;
  /** How many members cover each item, and the XOR of their numbers, which names the only one. */
  readonly #counts: Int32Array;
  readonly #owners: Int32Array;
  /** For a member the weight that it alone covers, and for another element the open weight that it would cover. */
  readonly #scores: Float64Array;
  /** The move in which each element last came or went. */
  readonly #changed: Float64Array;
  /** The members whose scores the last addition lowered. */
  readonly #relieved: Int32Array;
  #relievedCount = 0;
  #cost = 0;
  #moves = 1;
  #work = 0;

  /** All costs are above 0. */
  constructor(problem: CoverProblem, start: IndexSet, random: Random) {
    const itemCount = countOf(problem.coverers);
    this.#problem = problem;
    this.#random = random;
    this.#chosen = new Bag(problem.costs.length);
    this.#open = new Bag(itemCount);
    this.#weights = new Float64Array(itemCount).fill(1);
    this.#counts = new Int32Array(itemCount);
    this.#owners = new Int32Array(itemCount);
    this.#relieved = new Int32Array(itemCount);
    this.#scores = problem.costs.map((_, element) => lengthOf(problem.items, element));
    this.#changed = new Float64Array(problem.costs.length).fill(-1);
    for (let item = 0; item < itemCount; item++) this.#open.add(item);
    for (const element of start) this.#add(element);
  }

  /** Searches for about this much work, and gives the cheapest cover that it met under the cost `toBeat`. */
  run(work: number, toBeat: number): number[] | undefined {
    let best: number[] | undefined;
    let added = -1;
    for (this.#work = 0; this.#work < work; this.#moves++) {
      while (this.#chosen.size && (this.#cost >= toBeat || !this.#open.size)) {
        if (!this.#open.size && this.#cost < toBeat) {
          const cover = Array.from(this.#chosen.members.subarray(0, this.#chosen.size));
          // Summed afresh, so that rounding errors do not pile up.
          this.#cost = costOf(this.#problem, cover);
          if (this.#cost < toBeat) [best, toBeat] = [cover, this.#cost];
          this.#work += cover.length;
        }
        this.#remove(this.#leastMissed(added));
      }
      this.#weighOpenItems();
      added = this.#bestCoverer(this.#open.members[this.#random.integer(this.#open.size)]);
      this.#add(added);
      this.#work += MOVE_WORK;
    }
    return best;
  }

  /** Changes the score of each coverer of an item. */
  #credit(item: number, amount: number): void {
    const { starts, entries } = this.#problem.coverers;
    const scores = this.#scores;
    for (let k = starts[item], end = starts[item + 1]; k < end; k++) scores[entries[k]] += amount;
    this.#work += starts[item + 1] - starts[item];
  }

  #add(element: number): void {
    const { starts, entries } = this.#problem.items;
    const score = this.#scores[element];
    this.#relievedCount = 0;
    for (let k = starts[element]; k < starts[element + 1]; k++) {
      const item = entries[k];
      const count = this.#counts[item]++;
      if (count === 0) {
        this.#open.remove(item);
        this.#credit(item, -this.#weights[item]);
      } else if (count === 1) {
        this.#scores[this.#owners[item]] -= this.#weights[item];
        this.#relieved[this.#relievedCount++] = this.#owners[item];
      }
      this.#owners[item] ^= element;
    }
    this.#chosen.add(element);
    this.#noteChange(element, score, this.#problem.costs[element]);
  }

  #remove(element: number): void {
    const { starts, entries } = this.#problem.items;
    const score = this.#scores[element];
    for (let k = starts[element]; k < starts[element + 1]; k++) {
      const item = entries[k];
      const count = --this.#counts[item];
      this.#owners[item] ^= element;
      if (count === 0) {
        this.#open.add(item);
        this.#credit(item, this.#weights[item]);
      } else if (count === 1) this.#scores[this.#owners[item]] += this.#weights[item];
    }
    this.#relievedCount = 0;
    this.#chosen.remove(element);
    this.#noteChange(element, score, -this.#problem.costs[element]);
  }

  /** What an element gained by coming is what it would lose by going, so it keeps its score. */
  #noteChange(element: number, score: number, cost: number): void {
    this.#scores[element] = score;
    this.#changed[element] = this.#moves;
    this.#cost += cost;
    this.#work += 4 * lengthOf(this.#problem.items, element);
  }

  #weighOpenItems(): void {
    const { members, size } = this.#open;
    for (let k = 0; k < size; k++) {
      this.#weights[members[k]]++;
      this.#credit(members[k], 1);
    }
  }

  /** The member that loses least for its cost, and of those the oldest. It is `spared` only if there is no other. */
  #leastMissed(spared: number): number {
    const { costs } = this.#problem;
    const { members, size } = this.#chosen;
    const sampled = Math.min(size, SAMPLE);
    const count = size > SAMPLE ? SAMPLE + this.#relievedCount : size;
    let best = members[0];
    let least = Infinity;
    for (let k = 0; k < count; k++) {
      const member = k >= sampled
        ? this.#relieved[k - sampled]
        : members[size > SAMPLE ? this.#random.integer(size) : k];
      const rate = this.#scores[member] / costs[member];
      if (member === spared || rate > least) continue;
      if (rate === least && this.#changed[member] >= this.#changed[best]) continue;
      best = member;
      least = rate;
    }
    this.#work += 6 * count;
    return best;
  }

  /** The coverer that gains most for its cost, and of those the oldest. One that has just gone comes last. */
  #bestCoverer(item: number): number {
    const { costs, coverers: { starts, entries } } = this.#problem;
    let best = entries[starts[item]];
    let most = -1;
    for (let k = starts[item]; k < starts[item + 1]; k++) {
      const element = entries[k];
      const rate = this.#changed[element] === this.#moves ? 0 : this.#scores[element] / costs[element];
      if (rate < most || (rate === most && this.#changed[element] >= this.#changed[best])) continue;
      best = element;
      most = rate;
    }
    this.#work += 3 * (starts[item + 1] - starts[item]);
    return best;
  }
}
