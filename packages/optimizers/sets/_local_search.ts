import type { IndexSet, Search } from "@submax/core";
import { takeInOrder } from "@submax/core/internal";
import type { SetContext, Solution } from "./_context.ts";
import type { Cursor } from "./_cursor.ts";
import { interleave } from "./_interleave.ts";
import { lazyGreedy } from "./_lazy_greedy.ts";

export interface LocalSearchOptions {
  /** Stops once the source's work reaches this. */
  readonly maxWork: number;
  /** Whether to go on from a local optimum by random kicks. */
  readonly kicks: boolean;
}

/** Standard deviations by which a guessed gain errs upward. */
const CAUTION = 1.25;
/** The share of kicks that are followed by a descent, and the size of set above which that share shrinks. */
const DESCENT_SHARE = 0.15;
const SMALL_SET = 12;

/** Remove-and-refill search, in one lane for each unit of width. The lanes share the current solution. */
class LocalSearch {
  current: Solution;
  readonly #context: SetContext;
  readonly #options: LocalSearchOptions;
  #untried: number[];
  #failures = 0;
  #deficits: number[] = [];

  constructor(context: SetContext, start: Solution, options: LocalSearchOptions) {
    this.#context = context;
    this.#options = options;
    this.current = start;
    // Greedy made its first picks knowing the least, and with a large set there may be time to revisit only a few.
    this.#untried = context.source.opaque || options.kicks
      ? context.random.shuffle([...start.set])
      : start.set.toReversed();
  }

  get #over(): boolean {
    const context = this.#context;
    return context.left() < 1 || context.source.work >= this.#options.maxWork || context.solved();
  }

  #beats(trial: Solution | undefined, rival: Solution): trial is Solution {
    return trial !== undefined && trial.value > rival.value + this.#context.source.tolerance;
  }

  /** Refills `kept` greedily without `banned`. With a `target` it may give up, and then returns nothing. */
  *#refill(cursor: Cursor, kept: IndexSet, banned: IndexSet, target?: number): Search<IndexSet, Solution | undefined> {
    const context = this.#context, { family, random } = context;
    // Guessing saves most queries. Once it stops paying, some moves go by true bounds, so that nothing is missed for good.
    cursor.gamble(random.uniform() * 200 < this.#failures - 20 ? Infinity : CAUTION);
    yield* cursor.moveTo(kept);
    const slots = Math.max(banned.length, this.current.set.length - kept.length);
    const goal = family.matroid && { target: target ?? -Infinity, slots };
    yield* lazyGreedy(context, cursor, { banned, goal, width: 1, thrift: [1, 1, 0.5, 0][random.integer(4)] });
    if (!family.closed && !family.contains(cursor.set)) return undefined;
    context.offer(cursor.set, cursor.value);
    return { set: [...cursor.set], value: cursor.value };
  }

  #replace(cursor: Cursor, from: Solution, element: number): Search<IndexSet, Solution | undefined> {
    // Exact ties are let through where they are cheap, since a plateau often leads on.
    const { opaque, tolerance } = this.#context.source, target = from.value + (opaque ? tolerance : -tolerance);
    return this.#refill(cursor, from.set.filter((other) => other !== element), [element], target);
  }

  *#descend(cursor: Cursor, from: Solution, first: IndexSet): Search<IndexSet, Solution> {
    const { random } = this.#context;
    // The newcomers go last, or the descent would simply undo the kick.
    let untried = [...from.set.filter((i) => !first.includes(i)), ...from.set.filter((i) => first.includes(i))];
    while (untried.length && !this.#over) {
      const trial = yield* this.#replace(cursor, from, untried.pop()!);
      if (this.#beats(trial, from)) untried = random.shuffle([...(from = trial).set]);
    }
    return from;
  }

  /** Drops a few elements, more after many failures, and sometimes forces a new one in. */
  *#kick(cursor: Cursor): Search<IndexSet, Solution | undefined> {
    const { family, random } = this.#context, { set } = this.current, shuffled = random.shuffle([...set]);
    const forcing = random.uniform() < (family.matroid ? Math.min(0.2, this.#failures / 200) : 0.3);
    const count = forcing
      ? random.integer(2)
      : 2 + random.integer(random.integer(Math.min(6, 2 + this.#failures / 10)) + 1);
    const forced = forcing ? [family.candidates[random.integer(family.candidates.length)]] : [];
    const kept = takeInOrder(family.tracker(), new Set([...forced, ...shuffled.slice(count)])), stays = new Set(kept);
    const dropped = shuffled.filter((element) => !stays.has(element));
    const trial = yield* this.#refill(cursor, kept, random.uniform() < 0.75 ? dropped.slice(0, 1) : dropped);
    if (!trial || trial.value > this.current.value || random.uniform() * set.length > SMALL_SET) return trial;
    // A descent is dear, so it is kept for the kicks that lost the least.
    const deficit = this.current.value - trial.value,
      closer = this.#deficits.filter((other) => other <= deficit).length;
    this.#deficits = [...this.#deficits.slice(-100), deficit];
    return closer < DESCENT_SHARE * (this.#deficits.length - 20) ? yield* this.#descend(cursor, trial, set) : trial;
  }

  *lane(): Search<IndexSet> {
    const { source, random, family } = this.#context, cursor = source.cursor();
    const size = this.current.set.length + 1,
      patience = Math.min(50 + size * family.candidates.length, 300 + 10 * size ** 2);
    while (!this.#over && this.#failures < patience && family.candidates.length) {
      const element = this.#untried.pop();
      if (element === undefined && !this.#options.kicks) return;
      if (element !== undefined && !this.current.set.includes(element)) continue;
      const trial = yield* element === undefined ? this.#kick(cursor) : this.#replace(cursor, this.current, element);
      if (element === undefined) this.#failures++;
      if (this.#beats(trial, this.current)) {
        this.#failures = 0;
        // Elements that have not had their turn go first.
        const waiting = new Set(this.#untried), found: Solution = trial;
        this.#untried = [...random.shuffle(found.set.filter((i) => !waiting.has(i))), ...this.#untried];
      }
      if (trial && trial.value >= this.current.value - source.tolerance) this.current = trial;
      // Moves that the cache answers in full would otherwise never let the driver check its limits.
      if (source.opaque && this.#failures % 32 === 31) yield [];
    }
  }
}

export function* localSearch(
  context: SetContext,
  start: Solution,
  options: LocalSearchOptions,
): Search<IndexSet, Solution> {
  const search = new LocalSearch(context, start, options), lanes = context.source.opaque ? context.width : 1;
  yield* interleave(Array.from({ length: lanes }, () => search.lane()));
  return search.current;
}
