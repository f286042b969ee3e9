import type { IndexSet } from "@submax/core";
import type { Method, Workspace } from "../engine/method.ts";
import type { Plan } from "../engine/plan.ts";
import type { SetRun } from "./run.ts";
import { Family } from "./family/family.ts";
import { defaultQueries } from "../shared/default_queries.ts";
import { finalRace, openingRace } from "./noisy/final_race.ts";
import { freshSamples } from "../shared/fresh_samples.ts";
import { racedGreedy } from "./noisy/raced_greedy.ts";
import { racedSwaps } from "./noisy/raced_swaps.ts";
import { Races, type RaceWorkspace } from "./noisy/races.ts";
import { screening } from "./noisy/screening.ts";
import { noisyModelSearch } from "./model/model_search.ts";

/** A race without queries would put a guess in the place of the model's answer. */
function unlessSpent(method: Method<RaceWorkspace>): Method<RaceWorkspace> {
  return { ...method, applies: (workspace) => workspace.effort.queriesLeft >= 1 && method.applies(workspace) };
}

/** The plan for noisy set functions. */
export const noisySets: Plan<Workspace & RaceWorkspace, SetRun> = {
  *open(run) {
    const workspace = run.workspace();
    const family = new Family(run.constraint, run.objective.dimension);
    const start = yield* family.randomMember(run.random, run.meter.signal);
    const lead = (set: IndexSet): void => workspace.incumbent.lead(set);
    lead(start);
    return { ...workspace, opaque: true, smallestStep: 0, races: new Races(workspace, family, start, lead) };
  },
  defaultQueries,
  start: [noisyModelSearch, ...[screening, racedGreedy, openingRace].map(unlessSpent)],
  improve: [racedSwaps, finalRace].map(unlessSpent),
  finish: [freshSamples],
};
