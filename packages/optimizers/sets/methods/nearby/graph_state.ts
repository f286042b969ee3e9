import type { NearbyGraph } from "@submax/core";

/** A graph's entries by element. */
export interface Served {
  readonly starts: Int32Array;
  readonly targets: Int32Array;
  readonly gains: Float32Array;
}

const TARGETS_PER_PAUSE = 4096;
const WORK_PER_ENTRY = 10;

export function* byElement(graph: NearbyGraph, dimension: number): Generator<number, Served> {
  const count = graph.starts.length - 1;
  const entries = graph.starts[count];
  const starts = new Int32Array(dimension + 1);
  for (let k = 0; k < entries; k++) starts[graph.elements[k] + 1]++;
  for (let i = 0; i < dimension; i++) starts[i + 1] += starts[i];
  const ends = starts.slice();
  const targets = new Int32Array(entries);
  const gains = new Float32Array(entries);
  for (let j = 0; j < count; j++) {
    for (let k = graph.starts[j]; k < graph.starts[j + 1]; k++) {
      const at = ends[graph.elements[k]]++;
      targets[at] = j;
      gains[at] = graph.gains[k];
    }
    if (j % TARGETS_PER_PAUSE === 0) yield WORK_PER_ENTRY * TARGETS_PER_PAUSE * entries / count;
  }
  return { starts, targets, gains };
}

/** A set on a graph, with each target's two best members, from which swaps are scored as in FasterPAM. */
export class GraphState {
  value = 0;
  /** What the value loses without each member. */
  readonly losses: Float64Array;
  /** After `gain`: the members that would then be missed less, and by how much. */
  readonly relieved: number[] = [];
  readonly relief: Float64Array;
  readonly #graph: NearbyGraph;
  readonly #served: Served;
  readonly #isMember: Uint8Array;
  /** The best and the second best gain of each target, side by side. */
  readonly #top: Float32Array;
  readonly #owner: Int32Array;

  constructor(graph: NearbyGraph, served: Served, set: Iterable<number>) {
    const dimension = served.starts.length - 1;
    this.#graph = graph;
    this.#served = served;
    this.losses = new Float64Array(dimension);
    this.relief = new Float64Array(dimension);
    this.#isMember = new Uint8Array(dimension);
    this.#top = new Float32Array(2 * graph.starts.length);
    this.#owner = new Int32Array(graph.starts.length).fill(-1);
    for (const element of set) this.add(element);
  }

  /** The steps that a look at an element takes. */
  work(element: number): number {
    const { starts } = this.#served;
    return WORK_PER_ENTRY * (1 + starts[element + 1] - starts[element]);
  }

  gain(element: number): number {
    const { starts, targets, gains } = this.#served;
    const { relieved, relief } = this;
    const top = this.#top;
    while (relieved.length) relief[relieved.pop()!] = 0;
    let total = 0;
    for (let k = starts[element]; k < starts[element + 1]; k++) {
      const j = targets[k];
      const second = top[2 * j + 1];
      if (gains[k] <= second) continue;
      const best = top[2 * j];
      if (gains[k] > best) total += gains[k] - best;
      if (best === second) continue;
      const owner = this.#owner[j];
      if (!relief[owner]) relieved.push(owner);
      relief[owner] += Math.min(gains[k], best) - second;
    }
    return total;
  }

  add(element: number): void {
    const { starts, targets, gains } = this.#served;
    const top = this.#top;
    this.#isMember[element] = 1;
    for (let k = starts[element]; k < starts[element + 1]; k++) {
      const j = targets[k];
      if (gains[k] > top[2 * j]) this.#rank(j, element, gains[k], top[2 * j]);
      else if (gains[k] > top[2 * j + 1]) this.#rank(j, this.#owner[j], top[2 * j], gains[k]);
    }
  }

  remove(member: number): void {
    const { starts, targets, gains } = this.#served;
    this.#isMember[member] = 0;
    for (let k = starts[member]; k < starts[member + 1]; k++) {
      if (gains[k] >= this.#top[2 * targets[k] + 1]) this.#rankAnew(targets[k]);
    }
  }

  #rankAnew(j: number): void {
    const { starts, elements, gains } = this.#graph;
    let owner = -1;
    let best = 0;
    let second = 0;
    for (let k = starts[j]; k < starts[j + 1]; k++) {
      if (gains[k] <= second || !this.#isMember[elements[k]]) continue;
      second = Math.min(best, gains[k]);
      if (gains[k] <= best) continue;
      best = gains[k];
      owner = elements[k];
    }
    this.#rank(j, owner, best, second);
  }

  #rank(j: number, owner: number, best: number, second: number): void {
    const top = this.#top;
    if (this.#owner[j] >= 0) this.losses[this.#owner[j]] -= top[2 * j] - top[2 * j + 1];
    if (owner >= 0) this.losses[owner] += best - second;
    this.value += best - top[2 * j];
    this.#owner[j] = owner;
    top[2 * j] = best;
    top[2 * j + 1] = second;
  }
}
