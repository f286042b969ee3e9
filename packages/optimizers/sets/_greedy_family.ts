import type { IndexSet, Search } from "@submax/core";
import type { SetContext } from "./_context.ts";
import type { Cursor } from "./_cursor.ts";
import type { Greedy } from "./_greedy_stage.ts";
import { type GreedyOptions, lazyGreedy, offering, worthOf } from "./_lazy_greedy.ts";

const ONE_PICK = { target: -Infinity, slots: 1 };

/** Measures as many of the elements as the budget allows, and returns those. */
function* measureAffordable(context: SetContext, cursor: Cursor, elements: IndexSet): Search<IndexSet, number[]> {
  const affordable = elements.slice(0, Math.max(0, context.left()));
  yield* cursor.measure(affordable);
  return affordable;
}

/** Asks for every gain before every pick. */
export function* naiveGreedy(context: SetContext, cursor: Cursor, options: GreedyOptions = {}): Search<IndexSet> {
  const { family, source } = context, tracker = family.tracker(), worth = worthOf(context, cursor, options);
  const onAdd = yield* offering(context, cursor, options);
  for (let open = family.candidates; (open = yield* measureAffordable(context, cursor, open)).length;) {
    const choice = open.reduce((best, element) => worth(element) > worth(best) ? element : best);
    if (cursor.bounds[choice] < -source.tolerance) return;
    tracker.add(choice);
    cursor.add(choice);
    onAdd();
    open = open.filter((element) => element !== choice && tracker.canAdd(element));
  }
}

/** Makes each of k picks from a random (n / k)·log(1 / ε) of the elements, lazily. */
export function stochasticGreedy(epsilon: number): Greedy {
  return function* (context, cursor, options = {}): Search<IndexSet> {
    const { family, random } = context, open = [...family.candidates];
    const wanted = Math.ceil(open.length / Math.max(1, family.randomMaximal(random).length) * Math.log(1 / epsilon));
    const onAdd = yield* offering(context, cursor, options);
    while (open.length && context.left() >= 1) {
      const tracker = family.tracker(cursor.set), members = new Set(cursor.set);
      let size = 0;
      while (size < wanted && size < open.length) {
        const at = size + random.integer(open.length - size), element = open[at];
        if (!members.has(element) && tracker.canAdd(element)) [open[at], open[size++]] = [open[size], element];
        else open[at] = open.at(-1)!, open.pop();
      }
      yield* lazyGreedy(context, cursor, { ...options, pool: open.slice(0, size), goal: ONE_PICK, onAdd });
      // Gains only fall, so a sample with none to offer is done with.
      if (cursor.set.length === members.size) open.splice(0, size);
    }
  };
}

/** Takes whatever reaches a threshold, which falls by a factor of 1 − ε after each pass. */
export function thresholdGreedy(epsilon: number): Greedy {
  return function* (context, cursor, options = {}): Search<IndexSet> {
    const { family, width } = context, tracker = family.tracker(), worth = worthOf(context, cursor, options);
    const onAdd = yield* offering(context, cursor, options), members = new Set<number>();
    const fits = (element: number): boolean => !members.has(element) && tracker.canAdd(element);
    let open = family.candidates, threshold = Infinity, lowest = 0;
    while ((open = open.filter(fits)).length && context.left() >= 1) {
      const due = open.filter((element) => worth(element) >= threshold), step = cursor.screen ? 32 : width;
      for (let at = 0; at < due.length && context.left() >= 1; at++) {
        const element = due[at], live = (other: number): boolean => worth(other) >= threshold && fits(other);
        if (!live(element)) continue;
        if (!cursor.isScreened(element)) {
          const batch = due.slice(at, at + Math.min(step, context.left())).filter(live);
          yield* cursor.screen?.(batch) ?? cursor.measure(batch);
        }
        if (live(element) && !cursor.isExact(element)) yield* cursor.measure([element]);
        if (!live(element)) continue;
        members.add(element);
        tracker.add(element);
        cursor.add(element);
        onAdd();
      }
      // Passes in which no gain could reach the threshold are skipped.
      const highest = open.reduce((most, element) => members.has(element) ? most : Math.max(most, worth(element)), 0);
      if (threshold === Infinity) lowest = epsilon * highest / open.length;
      threshold = Math.min(highest, (1 - epsilon) * threshold);
      if (threshold <= lowest) break;
    }
    if (open.length) yield* lazyGreedy(context, cursor, { ...options, pool: open, onAdd });
  };
}

/**
 * Makes each of k picks at random from the k best gains, where a pick past the positive ones is no pick. For "at most k"
 * that reaches 1/e of the optimum in expectation, even if the function is not monotone.
 */
export function* randomGreedy(context: SetContext, cursor: Cursor, options: GreedyOptions = {}): Search<IndexSet> {
  const { family, random } = context, k = family.randomMaximal(random).length, tracker = family.tracker();
  const onAdd = yield* offering(context, cursor, options), worth = worthOf(context, cursor, options);
  let open = [...family.candidates];
  for (let pick = 0; pick < k; pick++) {
    const rank = random.integer(k);
    for (;;) {
      context.source.work += 30 * open.length;
      open.sort((a, b) => worth(b) - worth(a) || a - b);
      const stale = (element: number): boolean => !cursor.isExact(element);
      if (!open.slice(0, rank + 1).some(stale)) break;
      const batch = open.filter((element, at) => stale(element) && (at < 2 * rank + 8 || worth(element) === Infinity));
      if (!(yield* measureAffordable(context, cursor, batch)).length) return;
    }
    const choice = open[rank];
    if (!(cursor.bounds[choice] > 0)) continue;
    tracker.add(choice);
    cursor.add(choice);
    onAdd();
    open = open.filter((element) => element !== choice && tracker.canAdd(element));
  }
}
