import type { IndexSet, Search } from "@submax/core";
import type { Effort } from "../../../engine/effort.ts";
import { type Method, PAUSE } from "../../../engine/method.ts";
import type { SetWorkspace } from "../../workspace.ts";

/** An exact value may take this work, or this multiple of the run's so far. Past that it is a close estimate. */
const EXACT_WORK = { least: 4e9, multiple: 0.25 };
/** Greedy order is worth having while one gain for each member takes no more work than this. */
const MOST_RANKED = 5e7;

/** Runs steps that yield their work, and pauses when that is due. */
export function* charged<T>(effort: Effort, steps: Generator<number, T>): Search<never, T> {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    if (effort.charge(step.value)) yield PAUSE;
  }
}

export function canRank({ scale, incumbent, sweepWork, family }: SetWorkspace): boolean {
  if (!scale().nearby) return true;
  return incumbent.details.shortfall === undefined &&
    incumbent.answer().length * sweepWork / family.candidates.length <= MOST_RANKED;
}

/** Values a set with one query, quickly and so perhaps by an estimate, and keeps it if it is the best. */
export function* offerAppraised(workspace: SetWorkspace, set: IndexSet): Search<never> {
  const { incumbent, effort } = workspace;
  if (Number.isNaN(incumbent.value)) incumbent.lead(set);
  if (effort.queriesLeft < 1) return;
  effort.countQueries(1);
  const { value, estimate } = yield* charged(effort, workspace.scale().nearby!.appraise(set, 0));
  if (!(value <= incumbent.value)) incumbent.lead(set, value, estimate);
}

/** Gives a large table's answer its exact value and gains, where that takes no longer than the search did. */
export const appraisal: Method<SetWorkspace> = {
  name: "appraisal",
  unlisted: true,
  applies: (workspace) =>
    !!workspace.scale().nearby && !Number.isNaN(workspace.incumbent.value) && !workspace.incumbent.details.gains &&
    workspace.effort.queriesLeft >= 1 && !canRank(workspace),
  *search(workspace: SetWorkspace): Search<IndexSet> {
    const { incumbent, effort } = workspace;
    const set = incumbent.answer();
    const work = Math.max(EXACT_WORK.least, EXACT_WORK.multiple * effort.used.work, effort.workInTime);
    effort.countQueries(1);
    const { value, gains, estimate } = yield* charged(effort, workspace.scale().nearby!.appraise(set, work));
    incumbent.lead(set, value, estimate);
    if (gains && !canRank(workspace)) incumbent.replace(set, value, { gains });
  },
};

/** The same for an answer that later methods have changed, which has an exact value but no gains. */
export const lastAppraisal: Method<SetWorkspace> = {
  ...appraisal,
  applies: (workspace) => appraisal.applies(workspace) && workspace.incumbent.details.shortfall === undefined,
};
