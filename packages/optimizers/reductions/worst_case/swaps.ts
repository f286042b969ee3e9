import type { IndexSet, Query, Random, Search } from "@submax/core";
import { range } from "@submax/core/internal";

/** What the swaps work with. */
export interface Swapping {
  readonly dimension: number;
  readonly width: number;
  readonly random: Random;
  isFeasible(set: IndexSet): boolean;
  /** The parts' values at a set that has been asked about. */
  partsAt(set: IndexSet): readonly number[] | undefined;
}

/** Whether the worst part is better or, at a tie, the next worst, and so on. That crosses flat stretches. */
function isBetter(a: readonly number[] | undefined, b: readonly number[]): boolean {
  const theirs = b.toSorted((x, y) => x - y);
  const differences = a?.toSorted((x, y) => x - y).map((value, p) => value - theirs[p]);
  return (differences?.find((difference) => difference !== 0) ?? 0) > 0;
}

/** The feasible sets with one element more, or one exchanged. Those that help the worst part alone are tried first. */
function* neighbours(set: IndexSet, { dimension, random, isFeasible, partsAt }: Swapping): Generator<IndexSet> {
  const parts = partsAt(set)!;
  const worst = parts.indexOf(Math.min(...parts));
  const alone = range(dimension).map((element) => partsAt([element])?.[worst] ?? -Infinity);
  const byWorth = (a: number, b: number): number => alone[b] - alone[a] || 0;
  const others = random.shuffle(range(dimension).filter((element) => !set.includes(element))).sort(byWorth);
  const members = set.toSorted(byWorth).reverse();
  for (const element of others) {
    if (isFeasible([...set, element])) yield [...set, element];
    for (const member of members) {
      const swapped = set.map((own) => own === member ? element : own);
      if (isFeasible(swapped)) yield swapped;
    }
  }
}

/** Takes the first better neighbour, until there is none. The caller reads the sets off what was asked. */
export function* swapsFrom(start: IndexSet, tools: Swapping): Search<Query> {
  let set: IndexSet | undefined = start;
  while (set && tools.partsAt(set)) {
    const parts: readonly number[] = tools.partsAt(set)!;
    const candidates = neighbours(set, tools);
    let batch: IndexSet[] = [];
    set = undefined;
    for (let step = candidates.next(); !set && (!step.done || batch.length); step = candidates.next()) {
      if (!step.done) batch.push(step.value);
      if (!step.done && batch.length < tools.width) continue;
      const unknown = batch.filter((candidate) => !tools.partsAt(candidate));
      if (unknown.length) yield unknown;
      set = batch.find((candidate) => isBetter(tools.partsAt(candidate), parts));
      batch = [];
    }
  }
}
