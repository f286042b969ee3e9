import type { IndexSet, Search, Tracker } from "@submax/core";
import { PAUSE } from "../../../engine/method.ts";
import { offerCursor, type SetContext } from "../../context.ts";
import type { Cursor } from "../../gains/cursor.ts";
import { Heap } from "./heap.ts";

export interface GreedyOptions {
  /** The elements to choose from. The default is all. */
  readonly pool?: IndexSet;
  readonly banned?: IndexSet;
  /** Elements are ranked by gain / cost^`costExponent`. The default is 0. */
  readonly costExponent?: number;
  /** In its place, ranks them by their gain less their cost at this price. */
  readonly charge?: { readonly costs: Float64Array; readonly price: number };
  readonly width?: number;
  /** Queries to leave unused. */
  readonly reserve?: number;
  /** The most queries that the next pick may take; it then falls to the best element seen. */
  readonly allowance?: () => number;
  /** True to stop at a pick that its allowance does not settle. */
  readonly sureOnly?: boolean;
  /** Gives up once `slots` more elements cannot lift the value above `target`. */
  readonly goal?: { readonly target: number; readonly slots: number };
  /** Whether to go on where the best gain is negative. */
  readonly takesLosses?: boolean;
  readonly onAdd?: () => void;
  /** How many of the cursor's first elements do not count against the constraint. */
  readonly uncounted?: number;
  /** Collects this many further elements from the top of the heap at each pick. */
  readonly runnersUp?: { readonly count: number; readonly into: Set<number> };
}

/** A way to build a set from the empty one, which offers each set on the way. */
export type Greedy = (context: SetContext, cursor: Cursor, options?: GreedyOptions) => Search<IndexSet>;

/** Screening starts small, since the top few often settle a pick, and doubles up to a size that fills the kernel. */
const SCREENED = { first: 8, most: 512 };
/** A free element still has a rank among the other free ones. */
const LEAST_COST = 1e-12;
/** The steps to put an element in the heap, and to take it out and test it. */
const WORK = { perElement: 20, perPop: 120 };

/** What an element is ranked by. */
export function worthOf({ family }: SetContext, { bounds }: Cursor, options: GreedyOptions): (i: number) => number {
  const { costExponent, charge } = options;
  if (charge) return (i) => bounds[i] - charge.price * charge.costs[i];
  const { costs } = family;
  if (!costExponent || !costs) return (i) => bounds[i];
  return (i) => bounds[i] / Math.max(LEAST_COST, costExponent === 1 ? costs[i] : costs[i] ** costExponent);
}

/** Moves to the empty set, and returns what to call after each pick so that the run hears of it. */
export function* startEmpty(context: SetContext, cursor: Cursor, options: GreedyOptions): Search<IndexSet, () => void> {
  yield* cursor.moveTo([]);
  offerCursor(context, cursor);
  return () => {
    offerCursor(context, cursor);
    options.onAdd?.();
  };
}

/** The elements that may still join a cursor's set, best first by what is known of their gains. */
class LazyQueue {
  readonly #context: SetContext;
  readonly #cursor: Cursor;
  readonly #options: GreedyOptions;
  readonly #tracker: Tracker;
  readonly #keys: Float64Array;
  readonly #worth: (element: number) => number;
  readonly #heap: Heap;
  readonly #fullSize: number;

  constructor(context: SetContext, cursor: Cursor, options: GreedyOptions) {
    const { family, effort } = context;
    const { bounds } = cursor;
    const { pool = family.candidates, banned = [], goal } = options;
    this.#context = context;
    this.#cursor = cursor;
    this.#options = options;
    this.#tracker = family.tracker(cursor.set.slice(options.uncounted));
    const byCost = options.charge || options.costExponent && family.costs;
    this.#keys = byCost ? new Float64Array(bounds.length) : bounds;
    this.#worth = worthOf(context, cursor, options);
    this.#fullSize = cursor.set.length + (goal?.slots ?? Infinity);

    // A last slot is of use only to an element that reaches the goal alone.
    const floor = goal?.slots === 1 ? goal.target - cursor.value : -Infinity;
    const taken = new Uint8Array(bounds.length);
    for (const element of [...cursor.set, ...banned]) taken[element] = 1;
    const open = new Int32Array(pool.length);
    let count = 0;
    for (const element of pool) {
      if (taken[element] || !(bounds[element] > floor)) continue;
      open[count++] = element;
      this.#keys[element] = this.#worth(element);
    }
    this.#heap = new Heap(open.subarray(0, count), this.#keys);
    effort.countWork(WORK.perElement * count);
  }

  get #queriesLeft(): number {
    return this.#context.effort.queriesLeft - (this.#options.reserve ?? 0);
  }

  get #goalIsOutOfReach(): boolean {
    const { goal } = this.#options;
    const { value, set, bounds } = this.#cursor;
    return !!goal && value + (this.#fullSize - set.length) * bounds[this.#heap.top] <= goal.target;
  }

  /** Pops up to `size` elements that fit, for as long as the top one is `stale`. Known gains come on top. */
  #popStale(size: number, stale: (element: number) => boolean, screening: boolean = false): number[] {
    const { family, effort } = this.#context;
    const heap = this.#heap;
    const batch: number[] = [];
    const work = WORK.perPop + family.workPerMember * this.#cursor.set.length;
    for (let paid = 0; paid < size && heap.size && stale(heap.top);) {
      const element = heap.pop();
      effort.countWork(work);
      if (!this.#tracker.canAdd(element)) continue;
      batch.push(element);
      if (screening || !this.#cursor.isFree(element)) paid++;
      else if (!paid) break;
    }
    return batch;
  }

  /** Refreshes gains until the best element is known or the pick's queries are spent. Returns −1 if there is none. */
  *best(): Search<IndexSet, number> {
    const cursor = this.#cursor;
    const heap = this.#heap;
    const keys = this.#keys;
    const { allowance, width = this.#context.width } = this.#options;
    const stopAt = allowance ? this.#queriesLeft - allowance() : -Infinity;
    let choice = -1;
    let screenSize = SCREENED.first;
    if (cursor.set.length >= this.#fullSize) return -1;
    while (heap.size && !cursor.isExact(heap.top)) {
      const room = Math.min(this.#queriesLeft, Math.max(choice < 0 ? 1 : 0, this.#queriesLeft - stopAt));
      if (room < 1) return this.#options.sureOnly ? -1 : choice;
      if (this.#goalIsOutOfReach) return -1;
      const screening = cursor.screen && !cursor.isScreened(heap.top) &&
        (this.#context.source.opaque || room > screenSize);
      let batch: number[];
      if (screening) {
        batch = this.#popStale(screenSize, (element) => !cursor.isScreened(element), true);
        screenSize = Math.min(SCREENED.most, 2 * screenSize);
        yield* cursor.screen!(batch);
      } else {
        batch = cursor.bounds[heap.top] === Infinity
          ? this.#popStale(room, (element) => cursor.bounds[element] === Infinity)
          : this.#popStale(Math.min(room, width), (element) => !cursor.isExact(element));
        yield* cursor.measure(batch);
      }
      for (const element of batch) {
        keys[element] = this.#worth(element);
        heap.push(element);
        if (!screening && (choice < 0 || keys[element] > keys[choice])) choice = element;
      }
    }
    return heap.size ? heap.top : -1;
  }

  /** Takes an element out of the queue and, if it still fits, into the set. Says whether it did fit. */
  take(choice: number): boolean {
    const heap = this.#heap;
    const passed: number[] = [];
    while (heap.top !== choice) passed.push(heap.pop());
    heap.pop();
    this.#collectRunnersUp(passed);
    for (const element of passed) heap.push(element);
    if (!this.#tracker.canAdd(choice)) return false;
    this.#tracker.add(choice);
    this.#cursor.add(choice);
    return true;
  }

  #collectRunnersUp(popped: number[]): void {
    const { runnersUp } = this.#options;
    if (!runnersUp) return;
    const wanted = runnersUp.into.size + runnersUp.count;
    while (runnersUp.into.size < wanted && this.#heap.size && popped.length < SCREENED.most) {
      const element = this.#heap.pop();
      popped.push(element);
      if (this.#tracker.canAdd(element)) runnersUp.into.add(element);
    }
  }
}

/**
 * Grows the cursor's set until nothing fits or every gain is negative. Gains only shrink, so an element whose old gain
 * is below a fresh one need not be asked about again.
 */
export function* growGreedily(context: SetContext, cursor: Cursor, options: GreedyOptions = {}): Search<IndexSet> {
  const queue = new LazyQueue(context, cursor, options);
  for (;;) {
    const choice = yield* queue.best();
    if (choice < 0 || (cursor.bounds[choice] < -context.source.tolerance && !options.takesLosses)) return;
    if (queue.take(choice)) options.onAdd?.();
    if (context.effort.charge(0)) yield PAUSE;
  }
}
