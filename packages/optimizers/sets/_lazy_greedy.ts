import type { IndexSet, Search } from "@submax/core";
import { takeInOrder } from "@submax/core/internal";
import type { SetContext } from "./_context.ts";
import type { Cursor } from "./_cursor.ts";
import { Heap } from "./_heap.ts";

export interface GreedyOptions {
  /** The elements to choose from. The default is all. */
  readonly pool?: IndexSet;
  readonly banned?: IndexSet;
  /** Elements are ranked by gain / cost^`thrift`. The default is 0. */
  readonly thrift?: number;
  readonly width?: number;
  /** The most queries that the next pick may take; it then falls to the best element seen. */
  readonly allowance?: () => number;
  /** Gives up once `slots` more elements cannot lift the value above `target`. */
  readonly goal?: { readonly target: number; readonly slots: number };
  readonly onAdd?: () => void;
  /** How many of the cursor's first elements do not count against the constraint. */
  readonly uncounted?: number;
  /** Collects this many further elements from the top of the heap at each pick. */
  readonly runnersUp?: { readonly count: number; readonly into: Set<number> };
}

const MAX_SCREEN = 512;

/** What an element is ranked by. */
export function worthOf({ family }: SetContext, { bounds }: Cursor, options: GreedyOptions): (i: number) => number {
  const { thrift } = options, { costs } = family;
  if (!thrift || !costs) return (i) => bounds[i];
  return (i) => bounds[i] / Math.max(1e-12, thrift === 1 ? costs[i] : costs[i] ** thrift);
}

/** Moves to the empty set, and returns what to call after each pick so that the run hears of it. */
export function* offering(context: SetContext, cursor: Cursor, options: GreedyOptions): Search<IndexSet, () => void> {
  yield* cursor.moveTo([]);
  offer(context, cursor);
  return () => (offer(context, cursor), options.onAdd?.());
}

function offer(context: SetContext, { set, value, gains }: Cursor): void {
  if (context.family.closed || context.family.contains(set)) context.offer(set, value, gains);
}

/**
 * Grows the cursor's set until nothing fits or every gain is negative. Gains only shrink, so an element whose old gain
 * is below a fresh one need not be asked about again.
 */
export function* lazyGreedy(context: SetContext, cursor: Cursor, options: GreedyOptions = {}): Search<IndexSet> {
  const { family, source } = context,
    { bounds } = cursor,
    tracker = family.tracker(cursor.set.slice(options.uncounted));
  const { pool = family.candidates, banned = [], thrift = 0, width = context.width, goal } = options;
  const costs = thrift ? family.costs : undefined, keys = costs ? new Float64Array(bounds.length) : bounds;
  const worth = worthOf(context, cursor, options);
  const rank = (i: number): void => {
    if (costs) keys[i] = worth(i);
  };
  // A last slot is of use only to an element that reaches the goal alone.
  const floor = goal?.slots === 1 ? goal.target - cursor.value : -Infinity;
  const taken = new Uint8Array(bounds.length), open = new Int32Array(pool.length);
  for (const element of [...cursor.set, ...banned]) taken[element] = 1;
  let count = 0;
  for (const element of pool) if (!taken[element] && bounds[element] > floor) rank(open[count++] = element);
  const heap = new Heap(open.subarray(0, count), keys), full = cursor.set.length + (goal?.slots ?? Infinity);
  source.work += 20 * count;

  /** Pops up to `size` elements that fit, for as long as the top one is `stale`. */
  const popStale = (size: number, stale: (element: number) => boolean): number[] => {
    const batch: number[] = [], work = 120 + family.workPerMember * cursor.set.length;
    for (let paid = 0; paid < size && heap.size && stale(heap.top); source.work += work) {
      const element = heap.pop();
      if (!tracker.canAdd(element)) continue;
      batch.push(element);
      if (!cursor.isFree(element)) paid++;
      else if (!paid) break;
    }
    return batch;
  };
  const unscreened = (element: number): boolean => !cursor.isScreened(element);
  const inexact = (element: number): boolean => !cursor.isExact(element);
  const unknown = (element: number): boolean => bounds[element] === Infinity;

  while (cursor.set.length < full) {
    const stopAt = options.allowance ? context.left() - options.allowance() : -Infinity;
    let choice = -1;
    for (let screened = 8; heap.size && inexact(heap.top);) {
      const room = Math.min(context.left(), Math.max(choice < 0 ? 1 : 0, context.left() - stopAt));
      if (room < 1) break;
      if (goal && cursor.value + (full - cursor.set.length) * bounds[heap.top] <= goal.target) return;
      const screening = cursor.screen && unscreened(heap.top) && (source.opaque || room > screened);
      const batch = screening
        ? popStale(screened, unscreened)
        : unknown(heap.top)
        ? popStale(room, unknown)
        : popStale(Math.min(room, width), inexact);
      if (screening) screened = Math.min(MAX_SCREEN, 2 * screened);
      yield* screening ? cursor.screen!(batch) : cursor.measure(batch);
      for (const element of batch) {
        rank(element);
        heap.push(element);
        if (!screening && (choice < 0 || keys[element] > keys[choice])) choice = element;
      }
    }
    if (heap.size && !inexact(heap.top)) choice = heap.top;
    if (choice < 0 || bounds[choice] < -source.tolerance) return;
    const passed: number[] = [];
    while (heap.top !== choice) passed.push(heap.pop());
    heap.pop();
    for (let left = options.runnersUp?.count ?? 0; left > 0 && heap.size && passed.length < MAX_SCREEN;) {
      const { into } = options.runnersUp!, element = passed[passed.push(heap.pop()) - 1];
      if (tracker.canAdd(element) && into.size < into.add(element).size) left--;
    }
    for (const element of passed) heap.push(element);
    if (!tracker.canAdd(choice)) continue;
    tracker.add(choice);
    cursor.add(choice);
    options.onAdd?.();
  }
}

/** Greedy from the empty set that spreads a scarce budget over its picks, and still ends on a full set. */
export function* pacedGreedy(context: SetContext, cursor: Cursor, options: GreedyOptions = {}): Search<IndexSet> {
  const { family, random } = context, { bounds } = cursor;
  const size = family.matroid || context.left() < Infinity ? family.randomMaximal(random).length : Infinity;
  const goal = family.matroid && { target: -Infinity, slots: size };
  const onAdd = yield* offering(context, cursor, options);
  if (context.left() === Infinity) return yield* lazyGreedy(context, cursor, { ...options, goal, onAdd });

  const pool = options.pool ?? family.candidates, unknown = pool.filter((element) => bounds[element] === Infinity);
  const sweep = context.left() >= unknown.length + size, reserve = family.closed ? 1 : 0;
  if (sweep) yield* cursor.screen?.(unknown) ?? cursor.measure(unknown);
  // Too few queries to see every element: each pick then looks at a new random share of them.
  const affordable = sweep ? pool : random.shuffle([...pool]).slice(0, Math.max(0, context.left() - reserve));
  const allowance = (): number => {
    const picks = Math.max(1, size - cursor.set.length), left = context.left();
    return Math.floor(Math.min(left - picks, (sweep ? 3 : 1) * left / picks));
  };
  const paced = { ...context, left: () => context.left() - reserve };
  yield* lazyGreedy(paced, cursor, { ...options, pool: affordable, goal, allowance, onAdd });
  if (!family.closed || context.left() < 1 || (sweep && paced.left() > 0)) return;
  const members = new Set(cursor.set), worth = (i: number): number => bounds[i] === Infinity ? 0 : bounds[i];
  const rest = pool.filter((i) => !members.has(i) && worth(i) >= 0).sort((a, b) => worth(b) - worth(a));
  const filling = takeInOrder(family.tracker(cursor.set), rest);
  if (filling.length) yield* cursor.moveTo([...cursor.set, ...filling]);
  offer(context, cursor);
}
