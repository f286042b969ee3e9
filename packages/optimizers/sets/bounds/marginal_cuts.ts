import type { IndexSet, Search } from "@submax/core";
import { support } from "@submax/core/internal";
import { withOraclePauses } from "@submax/linear/internal";
import type { Method } from "../../engine/method.ts";
import { marginalCut } from "../gains/marginal_cut.ts";
import type { SetWorkspace } from "../workspace.ts";

/** A black box's queries are better spent on the answer; cheap gains can go to the bound. */
const PRIORITY = { opaque: 0.05, incremental: 0.2 };
/** Batches grow by this factor, which keeps the rounds few. */
const GROWTH = 1.5;
/** The steps of a round for each element, to sort it and to ask the linear oracle. */
const WORK_PER_ELEMENT = 30;

/**
 * Adds the cut at `set`, refreshing only the gains that its maximum rests on. For a monotone submodular f and any S, no
 * set is worth more than f(S) plus the best feasible sum of the gains at S.
 */
function* sharpenedCut(workspace: SetWorkspace, set: IndexSet): Search<IndexSet> {
  const { family, source, width, effort, cuts } = workspace;
  const cursor = source.cursor();
  yield* cursor.moveTo(set);
  const cut = marginalCut(cursor, family.candidates);
  const { slopes } = cut;
  if (!slopes.every(Number.isFinite)) return;
  const vertex = new Float64Array(slopes.length);
  const stale = (i: number): boolean => slopes[i] > 0 && !cursor.isScreened(i);
  for (let size = width; !effort.exhausted; size *= GROWTH) {
    yield* withOraclePauses(() => cuts.polytopes[0].maximizeLinear(slopes, vertex));
    const binding = support(vertex).filter(stale);
    if (!binding.length) break;
    const nextInLine = binding.length < size ? family.candidates.filter(stale) : [];
    nextInLine.sort((a, b) => slopes[b] - slopes[a]);
    const wanted = Math.min(Math.ceil(Math.max(size, binding.length) / width) * width, effort.queriesLeft);
    const batch = [...new Set([...binding, ...nextInLine.slice(0, wanted)])].slice(0, wanted);
    effort.countWork(WORK_PER_ELEMENT * slopes.length);
    yield* cursor.refresh(batch);
    for (const element of batch) slopes[element] = Math.max(0, cursor.bounds[element]);
  }
  yield* withOraclePauses(() => cuts.add(cut));
}

/** The cut at the first `share` of the answer's elements. */
function cutAtAnswer(share: number): Method<SetWorkspace> {
  return {
    name: "marginal cut",
    unlisted: true,
    priority: ({ opaque }) => opaque ? PRIORITY.opaque : PRIORITY.incremental,
    applies: ({ coverage, scale, ledger, effort }) =>
      !coverage && !scale().vast && !scale().nearby && ledger.allows(["monotone", "submodular"]) &&
      effort.queriesLeft >= 2,
    search(workspace: SetWorkspace): Search<IndexSet> {
      const answer = workspace.incumbent.answer();
      return sharpenedCut(workspace, answer.slice(0, share * answer.length));
    },
  };
}

/** At the answer the gains are smallest. */
export const cutAtWholeAnswer: Method<SetWorkspace> = cutAtAnswer(1);
/** At half of it the constant is smaller, and the two cuts combine well. */
export const cutAtHalfAnswer: Method<SetWorkspace> = cutAtAnswer(0.5);
