import type { IndexSet, Search } from "@submax/core";
import { support } from "@submax/core/internal";
import { type Method, PAUSE } from "../../engine/method.ts";
import { UnitSteps } from "../unit_steps.ts";
import type { NoisyPointWorkspace } from "./point_workspace.ts";
import { Races, type RaceWorkspace } from "../../sets/noisy/races.ts";

/** Races pay when the answer holds at most this share of the coordinates. Past it, measuring every slope is cheaper. */
const SPARSE = 0.25;

/** The problem in whole units and a random answer, if it has that form and its answers are sparse. */
export function sparseUnits(
  { domain, reach, free, random }: NoisyPointWorkspace,
): { steps: UnitSteps; start: IndexSet } | undefined {
  const steps = UnitSteps.of(domain, reach);
  if (!steps) return undefined;
  const start = steps.family.randomMaximal(random);
  return start.length <= SPARSE * free.length ? { steps, start } : undefined;
}

/** Turns a problem into one over sets if its function is straight along each axis and its answers are sparse. */
export const switchToUnits: Method<NoisyPointWorkspace> = {
  name: "whole units",
  unlisted: true,
  applies: ({ straight }) => straight,
  *search(workspace) {
    const { reach, random, incumbent } = workspace;
    const sparse = sparseUnits(workspace);
    if (!sparse) return;
    const { steps, start } = sparse;
    const filled = steps.topUp(steps.point(start), reach.map(() => 1 + random.uniform()));
    const races = new Races(workspace, steps.family, start, (set) => incumbent.lead(steps.point(set)));
    workspace.units = { steps, races, leavesRoom: support(filled).length > start.length };
    yield PAUSE;
  },
};

/** A method that races sets, for a problem in whole units. It has `priorityWithRoom` where a top-up is to follow. */
export function inWholeUnits(method: Method<RaceWorkspace>, priorityWithRoom?: number): Method<NoisyPointWorkspace> {
  const { name, priority = 1 } = method;
  const view = ({ random, effort, units }: NoisyPointWorkspace): RaceWorkspace => ({
    random,
    effort,
    races: units!.races,
  });
  return {
    name,
    priority(workspace): number {
      if (!workspace.units) return 0;
      if (workspace.units.leavesRoom && priorityWithRoom !== undefined) return priorityWithRoom;
      return typeof priority === "number" ? priority : priority(view(workspace));
    },
    applies: (workspace) => workspace.units !== undefined && method.applies(view(workspace)),
    search: (workspace) => workspace.units!.steps.lift(method.search(view(workspace)) as Search<IndexSet>),
  };
}
