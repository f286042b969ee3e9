import type { IndexSet, Search } from "@submax/core";
import { range, sum, trackerOf } from "@submax/core/internal";
import type { Assumption } from "../../result.ts";
import type { Effort } from "../../engine/effort.ts";
import { PAUSE } from "../../engine/method.ts";
import type { Family } from "./family.ts";

/** Up to this many elements, every subset is put to a user's rule, so that nothing is assumed of it. */
const MOST_FOR_ALL_SUBSETS = 14;
/** The walk gives up after this many tests for each set that it may list. */
const TESTS_PER_SET = 50;
/** The steps of one test, roughly. */
const WORK_PER_TEST = 200;

/** Every feasible set, provided that everything in `restsOn` holds. */
export interface FeasibleSets {
  readonly sets: readonly IndexSet[];
  readonly restsOn: readonly Assumption[];
}

function* amongAllSubsets(family: Family, most: number, effort: Effort): Search<never, FeasibleSets | undefined> {
  const elements = range(family.dimension);
  const sets: IndexSet[] = [];
  for (let mask = 0; mask < 2 ** family.dimension && sets.length <= most; mask++) {
    const set = elements.filter((i) => mask >> i & 1);
    if (family.contains(set)) sets.push(set);
    if (effort.charge(WORK_PER_TEST)) yield PAUSE;
  }
  return sets.length <= most ? { sets, restsOn: [] } : undefined;
}

/** Walks the tree of sets, and turns back where a limit is broken, since every superset then breaks it too. */
function* byPruning(family: Family, most: number, effort: Effort): Search<never, FeasibleSets | undefined> {
  const trackers = family.limits.map(trackerOf);
  const sets: IndexSet[] = [];
  const exactSizes = family.parts.filter((part) => part.exact && part.rows).map((part) =>
    sum(part.rows!(family.dimension).map((row) => Math.max(0, -row.limit)))
  );
  const leastSize = Math.max(0, ...exactSizes);
  let testsLeft = TESTS_PER_SET * most;

  function* visit(set: IndexSet, later: IndexSet): Search<never, boolean> {
    if (family.contains(set)) sets.push(set);
    testsLeft -= later.length + 1;
    if (sets.length > most || testsLeft < 0) return false;
    if (effort.charge(WORK_PER_TEST * (later.length + 1))) yield PAUSE;
    const fitting = later.filter((i) => trackers.every((tracker) => tracker.canAdd(i)));
    // Short branches come first, so that a large family is given up before the walk is deep.
    // Those that are too short for an exact size are left out.
    for (let at = fitting.length - Math.max(1, leastSize - set.length); at >= 0; at--) {
      for (const tracker of trackers) tracker.add(fitting[at]);
      if (!(yield* visit([...set, fitting[at]], fitting.slice(at + 1)))) return false;
      for (const tracker of trackers) tracker.remove(fitting[at]);
    }
    return true;
  }

  if (!(yield* visit([], family.candidates))) return undefined;
  return { sets, restsOn: family.restsOn.length ? ["down-closed"] : [] };
}

/** Lists the feasible sets, unless there are more than `most`. */
export function feasibleSets(family: Family, most: number, effort: Effort): Search<never, FeasibleSets | undefined> {
  const testAll = family.restsOn.length > 0 && family.dimension <= MOST_FOR_ALL_SUBSETS;
  return (testAll ? amongAllSubsets : byPruning)(family, most, effort);
}
