import type { IndexSet, Search } from "@submax/core";
import { sum } from "@submax/core/internal";
import { type Method, PAUSE } from "../../engine/method.ts";
import { incumbentSolution, offerCursor, type Solution } from "../context.ts";
import type { SetWorkspace } from "../workspace.ts";

/** Enough for a few of each kind of probe, and little beside the sweep that any cut takes. */
const QUERIES = { least: 4, most: 32 };
/** A spot check of a bound that does not end the run takes this share of the queries, if that makes a dozen. */
const SPOT_CHECK = { priority: 0.01, fewest: 12 };
/** The shares of the other elements that are added to the answer. Complements and thresholds show in large sets. */
const SUPERSETS = [1, 1 / 2, 1 / 4, 1 / 8];
/** Gains measured at each probed set. */
const GAINS_PER_SET = 2;

function inDoubt({ audit, ledger, incumbent }: SetWorkspace): boolean {
  return !!audit && ledger.assumes.length > 0 && !Number.isNaN(incumbent.value);
}

/** Holds a set's value against a subset's and the gains of its other elements alone. */
function compare({ audit, source }: SetWorkspace, superset: Solution, subset: Solution): void {
  const inSubset = new Set(subset.set);
  const singles = sum(superset.set.filter((i) => !inSubset.has(i)).map((i) => source.singles[i]));
  audit!.checkSuperset(superset.set, superset.value, subset.set, subset.value, singles);
}

/** Values a chain of sets from all elements down to the answer, and holds each against the next. */
function* probeSupersets(workspace: SetWorkspace): Search<IndexSet> {
  const { family, source, random, effort } = workspace;
  const answer = incumbentSolution(workspace);
  const chosen = new Set(answer.set);
  const others = random.shuffle(family.candidates.filter((i) => !chosen.has(i)));
  const shares = SUPERSETS.slice(0, effort.queriesLeft / 2);
  const sets = shares.map((share) => [...answer.set, ...others.slice(0, share * others.length)]);
  const chain = (yield* source.valuesOf(sets)).map((value, k) => ({ set: sets[k], value }));
  for (const [k, superset] of chain.entries()) {
    compare(workspace, superset, answer);
    compare(workspace, superset, chain[k + 1] ?? answer);
  }
}

/** Measures gains at sets that greedy would not visit. The cursor audits them against the gains at subsets. */
function* probeGains(workspace: SetWorkspace): Search<IndexSet> {
  const { family, source, random, effort, incumbent } = workspace;
  const cursor = source.cursor();
  yield* cursor.moveTo([]);
  const empty = { set: [], value: cursor.value };
  for (let round = 0; round < QUERIES.most && effort.queriesLeft > GAINS_PER_SET; round++) {
    const whole = round % 3 === 2 ? random.shuffle(incumbent.answer()) : family.randomMaximal(random);
    const set = whole.slice(round % 3 ? 1 : 0);
    yield* cursor.moveTo(set);
    offerCursor(workspace, cursor);
    compare(workspace, { set, value: cursor.value }, empty);
    const members = new Set(set);
    const drawn = Array.from(
      { length: GAINS_PER_SET },
      () => family.candidates[random.integer(family.candidates.length)],
    );
    const outside = [...new Set([whole[0], ...drawn])].filter((i) => i !== undefined && !members.has(i));
    const askable = outside.filter((i) => workspace.askable === "all" || family.contains([...set, i]));
    yield* cursor.measure(askable.slice(0, GAINS_PER_SET));
  }
}

function* probe(workspace: SetWorkspace): Search<IndexSet> {
  if (workspace.askable === "all") yield* probeSupersets(workspace);
  yield* probeGains(workspace);
}

/** Tries to show that the function is not monotone or not submodular, before a bound that needs them ends the run. */
export const probes: Method<SetWorkspace> = {
  name: "probes",
  unlisted: true,
  queries: () => QUERIES,
  applies: (workspace) => inDoubt(workspace) && workspace.effort.queriesLeft >= QUERIES.least,
  search: probe,
};

/** The same early in a run that can afford it, so that the search knows what kind of function it has. */
export const spotCheck: Method<SetWorkspace> = {
  ...probes,
  priority: SPOT_CHECK.priority,
  applies: (workspace) => inDoubt(workspace) && workspace.effort.queriesLeft >= SPOT_CHECK.fewest,
};

/** Holds the value of all elements against the answer's and the single gains, which takes no query. */
export const wholeSetCheck: Method<SetWorkspace> = {
  name: "whole set check",
  unlisted: true,
  applies: (workspace) => inDoubt(workspace) && workspace.history.valueAt(workspace.family.candidates) !== undefined,
  *search(workspace: SetWorkspace): Search<IndexSet> {
    const { source, family: { candidates }, history } = workspace;
    const wholeSet = { set: candidates, value: history.valueAt(candidates)! };
    const empty = source.known([]);
    if (empty !== undefined) compare(workspace, wholeSet, { set: [], value: empty });
    compare(workspace, wholeSet, incumbentSolution(workspace));
    yield PAUSE;
  },
};
