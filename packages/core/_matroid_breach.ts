// Looks for sets that show a user's rule to be no matroid.
import type { Matroid } from "./constraint.ts";
import type { IndexSet } from "./objective.ts";
import type { Random } from "./random.ts";
import { takeInOrder, testingTracker } from "./_matroid.ts";
import { allows } from "./_set_constraint.ts";
import { describe } from "./_validate.ts";
import { ascending, range } from "./_vector.ts";

/** Subsets tried of each independent set. */
const SUBSETS_PER_TRIAL = 4;
/** Among this many elements that greedy passed over, each gets to be the first. */
const EACH_LEADS = 16;

/** What shows that a rule is no matroid. */
export interface Breach {
  readonly witness: string;
  /** An independent set that greedy may miss. */
  readonly missed: IndexSet;
}

function show(set: IndexSet): string {
  return describe(ascending(set));
}

function maximalIn(matroid: Matroid, order: Iterable<number>): number[] {
  return takeInOrder(testingTracker((set) => allows(matroid, set)), order);
}

/** In a matroid, all maximal independent subsets of one set have the same size. */
function sizeBreach(matroid: Matroid, one: IndexSet, other: IndexSet): Breach | undefined {
  if (one.length === other.length) return undefined;
  const [small, large] = [one, other].sort((a, b) => a.length - b.length);
  const late = large.find((i) => !small.includes(i) && allows(matroid, [...small, i]));
  const witness = late === undefined
    ? `no element of the independent set ${show(large)} can extend the smaller independent set ${show(small)}`
    : `${show([...small, late])} is independent but one of its subsets is not`;
  return { witness, missed: other };
}

/** Gives the elements that were passed over the first pick. Each round begins with other ones. */
function rivalBreach(matroid: Matroid, taken: IndexSet, passed: IndexSet, round: number): Breach | undefined {
  const first = round * strideOf(taken.length, passed.length);
  const order = [...passed.slice(first), ...passed.slice(0, first), ...round % 2 ? taken : taken.toReversed()];
  return sizeBreach(matroid, taken, maximalIn(matroid, order));
}

function strideOf(taken: number, passed: number): number {
  return Math.max(1, Math.min(taken, Math.ceil(passed / EACH_LEADS)));
}

/**
 * Tries to show that greedy in this order misses a heavier set, in about `tests` tests. It does so for some falling
 * weights exactly if a beginning of the order holds a larger independent set than greedy took from it.
 */
export function greedyBreach(matroid: Matroid, order: IndexSet, tests: number): Breach | undefined {
  const taken = maximalIn(matroid, order);
  const members = new Set(taken);
  const passed: number[] = [];
  const ends: { taken: number; passed: number }[] = [];
  for (const [at, element] of order.entries()) {
    if (members.has(element)) continue;
    passed.push(element);
    if (at + 1 < order.length && !members.has(order[at + 1])) continue;
    ends.push({ taken: at + 1 - passed.length, passed: passed.length });
  }
  // The longest beginnings show most faults, and the shortest cost the least.
  let open = [...ends.slice(-2), ...ends.slice(0, -2)];
  let left = tests;
  for (let round = 0; open.length; round++) {
    for (const end of open) {
      const breach = rivalBreach(matroid, taken.slice(0, end.taken), passed.slice(0, end.passed), round);
      left -= end.taken + end.passed;
      if (breach || left <= 0) return breach;
    }
    open = open.filter((end) => (round + 1) * strideOf(end.taken, end.passed) < end.passed);
  }
}

/** Compares maximal sets in random parts of the elements, and tries their subsets. */
function randomBreach(matroid: Matroid, dimension: number, trials: number, random: Random): string | undefined {
  const all = range(dimension);
  for (let trial = 0; trial < trials; trial++) {
    const pool = random.shuffle(all).slice(0, trial % 2 ? 2 + random.integer(dimension) : dimension);
    const one = maximalIn(matroid, random.shuffle(pool));
    const other = maximalIn(matroid, random.shuffle(pool));
    for (let probe = 0; probe < SUBSETS_PER_TRIAL && one.length; probe++) {
      const subset = one.toSpliced(random.integer(one.length), 1);
      if (!allows(matroid, subset)) return `${show(one)} is independent but its subset ${show(subset)} is not`;
    }
    const breach = sizeBreach(matroid, one, other);
    if (breach) return breach.witness;
  }
}

/**
 * A set that has room left shuts out only the elements that conflict with it, so a rare conflict shows among those.
 * The first trials put every element in such a set. With `untilCovered`, they go on until that is done.
 */
function conflictBreach(
  matroid: Matroid,
  dimension: number,
  { trials, untilCovered }: { trials: number; untilCovered?: boolean },
  random: Random,
): string | undefined {
  const order = random.shuffle(range(dimension));
  const room = maximalIn(matroid, order).length - 1;
  const uncovered = new Set(order);
  for (let trial = 0; room > 0 && (trial < trials || (untilCovered && uncovered.size)); trial++) {
    const covering = uncovered.size > 0;
    const size = covering || trial % 2 ? room : 1 + random.integer(room);
    const set: number[] = [];
    for (const element of covering ? uncovered : random.shuffle(order)) {
      if (set.length === size) break;
      const fits = allows(matroid, [...set, element]);
      if (fits) set.push(element);
      if (fits || !set.length) uncovered.delete(element);
    }
    const members = new Set(set);
    const shutOut = order.filter((element) => !members.has(element) && !allows(matroid, [...set, element]));
    const breach = rivalBreach(matroid, set, shutOut, 0);
    if (breach) return breach.witness;
  }
}

/** Looks for a breach of the matroid axioms, and describes the first one found. */
export function matroidBreach(
  matroid: Matroid,
  dimension: number,
  effort: { readonly trials: number; readonly conflictTrials: number; readonly untilCovered?: boolean },
  random: Random,
): string | undefined {
  if (!allows(matroid, [])) return "the empty set is not independent";
  const { trials, conflictTrials, untilCovered } = effort;
  return randomBreach(matroid, dimension, trials, random) ??
    conflictBreach(matroid, dimension, { trials: conflictTrials, untilCovered }, random);
}
