import type { IndexSet } from "@submax/core";
import { sum } from "@submax/core/internal";

/** List i runs from `starts[i]` up to `starts[i + 1]`. */
export interface Lists {
  readonly starts: Int32Array;
  readonly entries: Int32Array;
}

/** Every item is to be covered, at the least cost. All its lists ascend. */
export interface CoverProblem {
  /** The user's number for each element. */
  readonly names: Int32Array;
  readonly costs: Float64Array;
  /** The items of each element. */
  readonly items: Lists;
  /** The elements of each item. */
  readonly coverers: Lists;
}

export function countOf({ starts }: Lists): number {
  return starts.length - 1;
}

export function lengthOf({ starts }: Lists, i: number): number {
  return starts[i + 1] - starts[i];
}

export function listOf({ starts, entries }: Lists, i: number): Int32Array {
  return entries.subarray(starts[i], starts[i + 1]);
}

export function costOf({ costs }: CoverProblem, cover: IndexSet): number {
  return cover.reduce((total, element) => total + costs[element], 0);
}

/** Whether every cover costs a whole number, so that a bound may be rounded up. */
export function hasWholeCosts({ costs }: CoverProblem): boolean {
  return costs.every(Number.isInteger) && Number.isSafeInteger(sum(costs));
}

/** For each of the `wanted` entries, the places in `kept` of the lists that hold it. `count` bounds the entries. */
function inverted({ starts, entries }: Lists, kept: IndexSet, wanted: IndexSet, count: number): Lists {
  const places = new Int32Array(count).fill(-1);
  for (let place = 0; place < wanted.length; place++) places[wanted[place]] = place;
  const firsts = new Int32Array(wanted.length + 1);
  for (const i of kept) {
    for (let k = starts[i]; k < starts[i + 1]; k++) firsts[places[entries[k]] + 1]++;
  }
  firsts[0] = 0;
  for (let place = 0; place < wanted.length; place++) firsts[place + 1] += firsts[place];
  const holders = new Int32Array(firsts[wanted.length]);
  const ends = firsts.slice();
  for (let at = 0; at < kept.length; at++) {
    const i = kept[at];
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      const place = places[entries[k]];
      if (place >= 0) holders[ends[place]++] = at;
    }
  }
  return { starts: firsts, entries: holders };
}

/** The problem of covering only these items by only these elements, both numbered afresh in the order given. */
export function restricted(
  whole: Omit<CoverProblem, "coverers">,
  itemCount: number,
  elements: IndexSet,
  items: IndexSet,
): CoverProblem {
  const coverers = inverted(whole.items, elements, items, itemCount);
  return {
    names: new Int32Array(elements.map((element) => whole.names[element])),
    costs: new Float64Array(elements.map((element) => whole.costs[element])),
    items: inverted(coverers, items.map((_, k) => k), elements.map((_, k) => k), elements.length),
    coverers,
  };
}

/** The places that hold 0. */
export function unmarked(marks: Uint8Array | Int32Array): number[] {
  const places: number[] = [];
  for (let i = 0; i < marks.length; i++) if (!marks[i]) places.push(i);
  return places;
}

/** The lists from `first` up to `end`, whose entries are counted from `origin`. */
function sliced({ starts, entries }: Lists, first: number, end: number, origin: number): Lists {
  return {
    starts: starts.slice(first, end + 1).map((start) => start - starts[first]),
    entries: entries.subarray(starts[first], starts[end]).map((entry) => entry - origin),
  };
}

/** Appends the entries of list i that have not been `seen`. */
function visit({ starts, entries }: Lists, i: number, seen: Uint8Array, order: number[]): void {
  for (let k = starts[i]; k < starts[i + 1]; k++) {
    if (!seen[entries[k]]) order.push(entries[k]);
    seen[entries[k]] = 1;
  }
}

/** The parts that share no item, and so can be covered one by one. */
export function componentsOf(problem: CoverProblem): CoverProblem[] {
  const seenItems = new Uint8Array(countOf(problem.coverers));
  const seenElements = new Uint8Array(problem.costs.length);
  const itemOrder: number[] = [];
  const elementOrder: number[] = [];
  const borders = [{ item: 0, element: 0 }];
  for (let first = 0; first < seenItems.length; first++) {
    if (seenItems[first]) continue;
    let { item, element } = borders.at(-1)!;
    seenItems[first] = 1;
    for (itemOrder.push(first); item < itemOrder.length; item++) {
      visit(problem.coverers, itemOrder[item], seenElements, elementOrder);
      for (; element < elementOrder.length; element++) {
        visit(problem.items, elementOrder[element], seenItems, itemOrder);
      }
    }
    borders.push({ item, element });
  }
  const { names, costs, items, coverers } = restricted(problem, seenItems.length, elementOrder, itemOrder);
  return borders.slice(1).map((end, k) => {
    const first = borders[k];
    return {
      names: names.subarray(first.element, end.element),
      costs: costs.subarray(first.element, end.element),
      items: sliced(items, first.element, end.element, first.item),
      coverers: sliced(coverers, first.item, end.item, first.element),
    };
  });
}
