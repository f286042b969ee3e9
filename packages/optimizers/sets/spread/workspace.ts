import type { IndexSet, Search, SetFunction, Spread } from "@submax/core";
import { clamp, takeInOrder } from "@submax/core/internal";
import type { Workspace } from "../../engine/method.ts";
import type { Family } from "../family/family.ts";
import { vettedFamily } from "../family/vetted_family.ts";
import type { SetRun } from "../run.ts";

/** A search or a bound gets a share of the work that the first answer took, or a fraction of a second's if that is more. */
const USUAL_WORK = { share: 0.4, least: 2.5e8, most: 1e10 };

/** A problem of choosing elements that are far apart. */
export interface SpreadWorkspace extends Workspace<IndexSet> {
  readonly objective: SetFunction;
  readonly spread: Spread;
  readonly family: Family;
  /** The work for one method. It is fixed by the first call, which is to come after the start. */
  usualWork(): number;
}

export function* openSpread(run: SetRun): Search<never, SpreadWorkspace> {
  const { objective, constraint, ledger, incumbent, meter } = run;
  ledger.declare("submodular", false);
  const family = vettedFamily(constraint, objective.dimension, ledger);
  if (!incumbent.exists) incumbent.replace(yield* family.randomMember(run.random, meter.signal), NaN);
  let work: number | undefined;
  return {
    ...run.workspace(),
    objective,
    spread: objective.spread!,
    family,
    opaque: false,
    smallestStep: 1,
    usualWork(): number {
      work ??= clamp(USUAL_WORK.share * meter.used.work, USUAL_WORK.least, USUAL_WORK.most);
      return work;
    },
  };
}

/** Whether there is a first answer to improve on, and a query to value a better one. */
export function canImprove({ incumbent, effort }: SpreadWorkspace): boolean {
  return !Number.isNaN(incumbent.value) && effort.queriesLeft >= 1;
}

/** Offers a set of this worth. Distances are work, so only a set that may be the answer counts as a query. */
export function offer({ incumbent, effort }: SpreadWorkspace, set: IndexSet, worth: number): void {
  if (effort.queriesLeft < 1) return;
  effort.countQueries(1);
  incumbent.offer(set, worth < Infinity ? worth : 0);
}

/** Values a set afresh, and offers it. */
export function valueAndOffer(workspace: SpreadWorkspace, set: IndexSet): void {
  const { spread, effort } = workspace;
  effort.countWork(set.length * (set.length / 2 + spread.held.length) * spread.cost);
  offer(workspace, set, spread.worth(set));
}

/** Should the run be stopped before it has an answer, the picks by then are filled up from a feasible set. */
export function followPicks({ incumbent, family }: SpreadWorkspace, picks: IndexSet, feasible: IndexSet): void {
  if (!Number.isNaN(incumbent.value)) return;
  incumbent.follow(() => takeInOrder(family.tracker(), new Set([...picks, ...feasible])));
}
