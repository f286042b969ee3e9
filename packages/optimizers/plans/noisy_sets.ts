import type { IndexSet, SetConstraint } from "@submax/core";
import type { Workspace } from "../engine/method.ts";
import type { Plan } from "../engine/plan.ts";
import { Family } from "../engine/sets/family.ts";
import { defaultQueries } from "../methods/noisy/default_queries.ts";
import { finalRace, openingRace } from "../methods/noisy/final_race.ts";
import { freshSamples } from "../methods/noisy/fresh_samples.ts";
import { racedGreedy } from "../methods/noisy/raced_greedy.ts";
import { racedSwaps } from "../methods/noisy/raced_swaps.ts";
import { Races, type RaceWorkspace } from "../methods/noisy/races.ts";

/** The plan for noisy set functions. */
export const noisySets: Plan<Workspace & RaceWorkspace> = {
  *open(run, constraint) {
    const workspace = run.workspace();
    const family = new Family(constraint as SetConstraint, run.objective.dimension);
    const start = yield* family.randomMember(run.random, run.meter.signal);
    const lead = (set: IndexSet): void => workspace.incumbent.lead(set);
    lead(start);
    return { ...workspace, opaque: true, smallestStep: 0, races: new Races(workspace, family, start, lead) };
  },
  defaultQueries,
  start: [racedGreedy, openingRace],
  improve: [racedSwaps, finalRace],
  finish: [freshSamples],
};
