import type { IndexSet, Search, Tracker } from "@submax/core";
import { offerCursor } from "../../context.ts";
import type { Cursor } from "../../gains/cursor.ts";
import { type Greedy, startEmpty } from "./grow_greedily.ts";

/** One candidate set for each threshold (1 + ε)ⁱ that could still be OPT / 2k, as in Sieve-Streaming++. */
export class Sieves<S> {
  readonly #sieves = new Map<number, S>();
  readonly #k: number;
  readonly #base: number;
  readonly #create: () => S;
  #single = 0;

  constructor(k: number, epsilon: number, create: () => S) {
    this.#k = k;
    this.#base = 1 + epsilon;
    this.#create = create;
  }

  /** The sieves that an item with this gain at ∅ could enter. `reached` is the best gain over ∅ of any set so far. */
  admitting(single: number, reached: number): [threshold: number, sieve: S][] {
    this.#single = Math.max(this.#single, single);
    if (!(this.#single > 0 && this.#k > 0)) return [];
    const lowest = Math.floor(Math.log(Math.max(reached, this.#single) / (2 * this.#k)) / Math.log(this.#base));
    for (const level of this.#sieves.keys()) if (level < lowest) this.#sieves.delete(level);
    const open: [number, S][] = [];
    for (let level = lowest; this.#base ** level <= single; level++) {
      if (!this.#sieves.has(level)) this.#sieves.set(level, this.#create());
      open.push([this.#base ** level, this.#sieves.get(level)!]);
    }
    return open;
  }
}

/** Sees each element once, in order. */
export function sieveGreedy(epsilon: number): Greedy {
  return function* (context, empty): Search<IndexSet> {
    const { family, source, random, effort } = context;
    yield* startEmpty(context, empty, {});
    const create = (): { cursor: Cursor; tracker: Tracker } => ({ cursor: source.cursor(), tracker: family.tracker() });
    const sieves = new Sieves(family.randomMaximal(random).length, epsilon, create);
    let reached = 0;
    for (const element of family.candidates) {
      if (effort.queriesLeft < 1) return;
      yield* empty.measure([element]);
      for (const [threshold, { cursor, tracker }] of sieves.admitting(empty.bounds[element], reached)) {
        if (!tracker.canAdd(element)) continue;
        if (Number.isNaN(cursor.value)) yield* cursor.moveTo([]);
        if (effort.queriesLeft >= 1) yield* cursor.screen?.([element]) ?? [];
        if (effort.queriesLeft < 1) return;
        if (cursor.bounds[element] >= threshold) yield* cursor.measure([element]);
        if (cursor.bounds[element] < threshold) continue;
        tracker.add(element);
        cursor.add(element);
        reached = Math.max(reached, cursor.value - empty.value);
        offerCursor(context, cursor);
      }
    }
  };
}
