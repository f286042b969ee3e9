import type { IndexSet, Search } from "@submax/core";
import { type Method, PAUSE } from "../../engine/method.ts";
import type { SetWorkspace } from "../workspace.ts";
import { canSearch } from "./when_to_search.ts";

/** Each member first meets this many of the most promising newcomers, and twice as many after a pass without a gain. */
const FIRST_DEPTH = 8;
/** The first answer goes no deeper than this, which costs about as much as lazy greedy. */
const DEEPEST_AT_START = 32;
/** The rest is for annealing, which also moves several elements at once. */
const PRIORITY_AGAIN = 0.6;
/** The steps to test a set, for each member. */
const WORK_PER_MEMBER = 30;
/** In place of a member it makes a move an addition, and in place of a newcomer a removal. */
const NONE = -1;

/** Swaps, additions and removals that never leave the feasible sets. */
class FeasibleSwaps {
  readonly #workspace: SetWorkspace;
  /** What each element added when it was last tried, up to a constant. Infinity until then. */
  readonly #worth: Float64Array;

  constructor(workspace: SetWorkspace) {
    this.#workspace = workspace;
    this.#worth = new Float64Array(workspace.family.dimension).fill(Infinity);
  }

  /** The newcomers that fit beside `rest`: the untried, as far as the queries go, and the `depth` most promising. */
  *#newcomers(set: IndexSet, rest: IndexSet, depth: number): Search<never, number[]> {
    const { family, effort, random } = this.#workspace;
    const worth = this.#worth;
    const members = new Set(set);
    const outside = random.shuffle(family.candidates.filter((i) => !members.has(i)));
    const untried = outside.filter((i) => worth[i] === Infinity);
    const tried = outside.filter((i) => worth[i] < Infinity).sort((a, b) => worth[b] - worth[a]);
    const seesAll = effort.queriesLeft >= untried.length + set.length;
    const share = Math.ceil(effort.queriesLeft / (set.length + 1) / 2);
    const chosen: number[] = [];
    for (const [pool, count] of [[tried, Math.min(depth, 2 * share)], [untried, seesAll ? Infinity : share]] as const) {
      const full = Math.min(effort.queriesLeft, chosen.length + count);
      for (let k = 0; k < pool.length && chosen.length + 1 <= full; k++) {
        if (family.contains([...rest, pool[k]])) chosen.push(pool[k]);
        if (effort.charge(WORK_PER_MEMBER * set.length)) yield PAUSE;
      }
    }
    return chosen;
  }

  /** Notes what the newcomers added. The loss of the member cannot be asked for, so it is told from their past worth. */
  #learn(member: number, newcomers: readonly number[], changes: readonly number[]): void {
    const worth = this.#worth;
    const losses = newcomers.map((i, k) => worth[i] - changes[k]).filter(Number.isFinite).sort((a, b) => a - b);
    // Some newcomers have lost worth since, so the lower quartile is nearer the truth than the median.
    const loss = losses[losses.length >> 2] ?? 0;
    for (const [k, i] of newcomers.entries()) worth[i] = changes[k] + loss;
    if (member !== NONE) worth[member] = loss;
  }

  /** Tries to replace a member, and says whether the answer improved. */
  *#replace(member: number, depth: number): Search<IndexSet, boolean> {
    const { family, source, incumbent, effort } = this.#workspace;
    const { value } = incumbent;
    const set = incumbent.answer();
    const rest = set.filter((i) => i !== member);
    const newcomers = yield* this.#newcomers(set, rest, depth);
    const sets = newcomers.map((i) => [...rest, i]);
    if (member !== NONE && sets.length + 1 <= effort.queriesLeft && family.contains(rest)) sets.push(rest);
    const values = yield* source.valuesOf(sets);
    for (const [k, moved] of sets.entries()) incumbent.offer(moved, values[k], undefined, source.tolerance);
    this.#learn(member, newcomers, values.map((reached) => reached - value));
    yield PAUSE;
    return incumbent.value > value;
  }

  *descend(deepest: number): Search<IndexSet> {
    const { incumbent, effort, width } = this.#workspace;
    for (let depth = width * Math.ceil(FIRST_DEPTH / width); effort.queriesLeft >= 1;) {
      const { value } = incumbent;
      for (let growing = true; growing;) growing = yield* this.#replace(NONE, depth);
      for (const member of incumbent.answer()) yield* this.#replace(member, depth);
      if (incumbent.value > value) continue;
      if (depth >= deepest) return;
      depth *= 2;
    }
  }
}

/** The first answer where greedy may not ask about the sets on its way. */
export const feasibleSwaps: Method<SetWorkspace> = {
  name: "feasible swaps",
  applies: (workspace) => workspace.askable === "feasible" && canSearch(workspace),
  search: (workspace) => new FeasibleSwaps(workspace).descend(DEEPEST_AT_START),
};

/** The same with every newcomer, down to a local optimum. */
export const swapsAgain: Method<SetWorkspace> = {
  ...feasibleSwaps,
  priority: PRIORITY_AGAIN,
  repeats: "after a better answer",
  search: (workspace) => new FeasibleSwaps(workspace).descend(workspace.family.candidates.length),
};
