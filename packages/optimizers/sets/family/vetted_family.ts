import { type IndexSet, Random, type SetConstraint } from "@submax/core";
import { allows, ascending, clamp, describe, matroidBreach, takeInOrder, testingTracker } from "@submax/core/internal";
import type { Ledger } from "../../engine/ledger.ts";
import { Family } from "./family.ts";

/** A trial tests every element a few times, so large problems get fewer. */
const TRIALS = { least: 2, most: 60, elementsInAll: 12_000 };
/** Subsets tried of each feasible set. */
const SUBSETS_PER_TRIAL = 4;

/** Looks for a feasible set with an infeasible subset, among maximal sets and small random ones. */
function closureBreach(part: SetConstraint, dimension: number, trials: number, random: Random): string | undefined {
  const test = (set: IndexSet): boolean => allows(part, set);
  const elements = Array.from({ length: dimension }, (_, i) => i);
  for (let trial = 0; trial < trials; trial++) {
    const maximal = takeInOrder(testingTracker(test), random.shuffle(elements));
    const arbitrary = random.shuffle(elements).slice(0, 2 + random.integer(maximal.length + 2));
    for (const set of [maximal, arbitrary].filter((set) => set.length && test(set))) {
      for (let probe = 0; probe < SUBSETS_PER_TRIAL; probe++) {
        const subset = random.shuffle([...set]).slice(probe % 2 ? 1 : 1 + random.integer(set.length));
        if (test(subset)) continue;
        return `${describe(ascending(set))} is feasible but its subset ${describe(ascending(subset))} is not`;
      }
    }
  }
}

/** The same sets, without the claim that they form a matroid or anything that was derived from it. */
function asPlainRule(part: SetConstraint): SetConstraint {
  return { isFeasible: (set) => allows(part, set) };
}

/** The family of a constraint whose users' rules have been spot-checked. What fails is refuted in the ledger. */
export function vettedFamily(constraint: SetConstraint, dimension: number, ledger: Ledger): Family {
  const family = new Family(constraint, dimension);
  if (!family.restsOn.length) return family;
  // Its own stream of random numbers keeps the checks from changing the answer.
  const random = new Random(0, 3);
  const trials = clamp(Math.floor(TRIALS.elementsInAll / dimension), TRIALS.least, TRIALS.most);
  const parts = family.parts.map((part) => {
    if (part.trusted) return part;
    const notMatroid = "isIndependent" in part &&
      matroidBreach(part, dimension, { trials, conflictTrials: trials }, random);
    if (notMatroid) ledger.refute(["matroid"], `the constraint is not a matroid: ${notMatroid}`);
    const vetted = notMatroid ? asPlainRule(part) : part;
    const notClosed = !vetted.rows && closureBreach(vetted, dimension, trials, random);
    if (notClosed) ledger.refute(["down-closed"], `the constraint is not down-closed: ${notClosed}`);
    return notClosed ? asPlainRule(part) : vetted;
  });
  if (parts.every((part, k) => part === family.parts[k])) return family;
  return new Family({ isFeasible: (set) => family.contains(set), parts }, dimension);
}
