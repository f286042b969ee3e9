import type { Search } from "@submax/core";
import type { Effort } from "../../engine/effort.ts";
import { PAUSE } from "../../engine/method.ts";
import { countOf, type CoverProblem, lengthOf, listOf, type Lists, restricted, unmarked } from "./cover_problem.ts";

/** Dominance is no longer looked for after this much work, which is a second or two. */
const MOST_WORK = 1e9;
/** Building a smaller problem takes about this many steps an entry. */
export const REBUILD_WORK = 8;

/** Some least cover is `forced` together with a least cover of `problem`. */
export interface Core {
  /** By their names. */
  readonly forced: number[];
  readonly problem: CoverProblem;
}

/** The other lists that hold all of list i and are not `gone`. `holders` is the inverse of `lists`. */
function supersetsOf(lists: Lists, holders: Lists, i: number, gone: Uint8Array, effort: Effort): number[] {
  const { starts, entries } = lists;
  const first = starts[i];
  const end = starts[i + 1];
  let rarest = entries[first];
  for (let k = first; k < end; k++) if (lengthOf(holders, entries[k]) < lengthOf(holders, rarest)) rarest = entries[k];
  const supersets: number[] = [];
  let work = end - first;
  for (let h = holders.starts[rarest]; h < holders.starts[rarest + 1]; h++) {
    const other = holders.entries[h];
    if (other === i || gone[other]) continue;
    let k = first;
    let at = starts[other];
    // It ends as soon as the other list has too few entries left, or has passed the one that is sought.
    for (const last = starts[other + 1]; k < end && last - at >= end - k && entries[at] <= entries[k]; at++) {
      if (entries[at] === entries[k]) k++;
    }
    work += 4 + 2 * (at - starts[other]);
    if (k === end) supersets.push(other);
  }
  effort.countWork(work);
  return supersets;
}

/**
 * Takes the elements that are free or an item's only coverer. Drops an element whose items another covers at no more
 * cost, and an item that is covered whenever another is. Each may allow more of the others. Every item has a coverer.
 */
export function* coreOf(whole: CoverProblem, effort: Effort): Search<never, Core> {
  const forced: number[] = [];
  const end = effort.used.work + MOST_WORK;
  for (let problem = whole;;) {
    const { names, costs, items, coverers } = problem;
    const goneElements = new Uint8Array(costs.length);
    const goneItems = new Uint8Array(countOf(coverers));
    for (let element = 0; element < costs.length; element++) {
      const own = listOf(items, element);
      if (!own.length) goneElements[element] = 1;
      else if (costs[element] === 0 || own.some((item) => lengthOf(coverers, item) === 1)) {
        forced.push(names[element]);
        goneElements[element] = 1;
        for (const item of own) goneItems[item] = 1;
      }
    }
    for (let element = 0; element < costs.length && effort.used.work < end; element++) {
      if (goneElements[element]) continue;
      const wider = supersetsOf(items, coverers, element, goneElements, effort);
      if (wider.some((other) => costs[other] <= costs[element])) goneElements[element] = 1;
      if (effort.charge(0)) yield PAUSE;
    }
    for (let item = 0; item < goneItems.length && effort.used.work < end; item++) {
      if (goneItems[item]) continue;
      for (const easier of supersetsOf(coverers, items, item, goneItems, effort)) goneItems[easier] = 1;
      if (effort.charge(0)) yield PAUSE;
    }
    if (!goneElements.includes(1) && !goneItems.includes(1)) return { forced, problem };
    problem = restricted(problem, goneItems.length, unmarked(goneElements), unmarked(goneItems));
    if (effort.charge(REBUILD_WORK * items.entries.length)) yield PAUSE;
    if (effort.used.work >= end) return { forced, problem };
  }
}
