import type { IndexSet, Search } from "@submax/core";
import { Incumbent } from "../../engine/incumbent.ts";
import type { Method } from "../../engine/method.ts";
import type { PointWorkspace } from "../workspace.ts";
import { incumbentSolution, type SetContext } from "../../sets/context.ts";
import { OpaqueSource } from "../../sets/gains/opaque_source.ts";
import { pacedGreedy } from "../../sets/methods/greedy/lazy_greedy.ts";
import { RefillSearch } from "../../sets/methods/refill_search.ts";

/**
 * As the first search it leaves enough for a polish, or only the query of the top-up where gradients are scarce. As a
 * second opinion it leaves most to the restarts.
 */
const PRIORITY = { first: 0.8, scarce: 0.999, late: 0.25 };
/** With no more gradients left than this, a polish would gain less than the search does with the same queries. */
const SCARCE_GRADIENTS = 12;
/** A second opinion needs the queries of about this many gradients to finish its greedy pass. */
const LEAST_LATE_GRADIENTS = 2;
/** A fraction of a second, which ends a search whose moves the cache answers. */
const WORK = 1e8;

/** Whole units come first where their order matters, or where no gradient can be paid for. */
function startsInUnits({ findings: { shape } }: PointWorkspace): boolean {
  return shape?.units !== undefined && (shape.combinatorial || shape.gradientsLeft < 1);
}

/** Lazy greedy and local search over whole units. The slopes at the origin bound the first gains. */
function* searchUnits({ probe, random, width, effort, incumbent, findings }: PointWorkspace): Search<Float64Array> {
  const units = findings.shape!.units!;
  const source = new OpaqueSource(probe.reach.length, effort);
  source.singles.set(findings.origin!.slopes.map((slope, i) => slope * probe.reach[i]));
  const best: Incumbent<IndexSet> = new Incumbent(() => incumbent.offer(units.point(best.answer()), best.value));
  best.guard((set) => units.family.contains(set), []);
  const context: SetContext = {
    family: units.family,
    source,
    random,
    width,
    effort,
    incumbent: best,
    solved: () => false,
  };
  yield* units.lift(pacedGreedy(context, source.cursor(), { costExponent: 1 }));
  yield* units.lift(new RefillSearch(context, incumbentSolution(context)).explore());
}

/** Treats the problem as one over sets, before any ascent. */
export const unitSteps: Method<PointWorkspace> = {
  name: "unit-step search",
  priority: ({ findings }) =>
    (findings.shape?.gradientsLeft ?? 0) > SCARCE_GRADIENTS ? PRIORITY.first : PRIORITY.scarce,
  work: () => WORK,
  applies: (workspace) => startsInUnits(workspace) && workspace.effort.queriesLeft >= 1,
  search: searchUnits,
};

/** Spends the room that whole units leave. */
export const topUp: Method<PointWorkspace> = {
  name: "top-up",
  unlisted: true,
  applies: (workspace) => startsInUnits(workspace) && workspace.effort.queriesLeft >= 1,
  *search({ probe, incumbent, findings }) {
    yield* probe.visit(findings.shape!.units!.topUp(incumbent.answer(), findings.origin!.slopes));
  },
};

/** The same search after the ascents on a straight function, since it may reach a vertex that they do not. */
export const lateUnitSteps: Method<PointWorkspace> = {
  name: "unit-step search",
  priority: PRIORITY.late,
  work: () => WORK,
  applies(workspace) {
    const { effort, probe, findings: { shape, slopesAtBest } } = workspace;
    if (!shape?.units || !slopesAtBest || startsInUnits(workspace)) return false;
    return effort.queriesLeft >= LEAST_LATE_GRADIENTS * probe.sweep;
  },
  search: searchUnits,
};
