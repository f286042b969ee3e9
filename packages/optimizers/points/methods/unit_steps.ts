import type { IndexSet, Search } from "@submax/core";
import { Incumbent } from "../../engine/incumbent.ts";
import type { Method } from "../../engine/method.ts";
import type { UnitSteps } from "../unit_steps.ts";
import type { PointWorkspace } from "../workspace.ts";
import { incumbentSolution, type SetContext } from "../../sets/context.ts";
import { OpaqueSource } from "../../sets/gains/opaque_source.ts";
import { pacedGreedy } from "../../sets/methods/greedy/lazy_greedy.ts";
import { RefillSearch } from "../../sets/methods/refill_search.ts";

/**
 * As the first search it leaves enough for a polish, or only the query of the top-up where gradients are scarce. As a
 * second opinion it leaves most to the restarts.
 */
const PRIORITY = { ample: 0.8, scarce: 0.999, late: 0.25 };
/** With no more gradients left than this, a polish would gain less than the search does with the same queries. */
const SCARCE_GRADIENTS = 12;
/** A second opinion needs the queries of about this many gradients to finish its greedy pass. */
const LEAST_LATE_GRADIENTS = 2;
/** A fraction of a second, which ends a search whose moves the cache answers. */
const WORK = 1e8;

/** Lazy greedy and local search over whole units. The slopes at the origin bound the first gains. */
function* searchUnits(
  { probe, random, width, effort, incumbent }: PointWorkspace,
  units: UnitSteps,
  slopes: Float64Array,
): Search<Float64Array> {
  const source = new OpaqueSource(probe.reach.length, effort);
  source.singles.set(slopes.map((slope, i) => slope * probe.reach[i]));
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

/**
 * Treats the problem as one over sets. If it comes `first`, a top-up spends the room that whole units leave. Otherwise
 * it waits for an ascent, since it may reach a vertex which that does not.
 */
export function unitSearch(
  { effort, probe, ascent, incumbent }: PointWorkspace,
  units: UnitSteps,
  slopes: Float64Array,
  first: boolean,
): Method<PointWorkspace> {
  const scarce = effort.queriesLeft <= SCARCE_GRADIENTS * probe.sweep;
  const topUp: Method<PointWorkspace> = {
    name: "top-up",
    unlisted: true,
    applies: () => first && effort.queriesLeft >= 1,
    *search() {
      yield* probe.visit(units.topUp(incumbent.answer(), slopes));
    },
  };
  return {
    name: "unit-step search",
    priority: first ? PRIORITY[scarce ? "scarce" : "ample"] : PRIORITY.late,
    work: () => WORK,
    applies: () =>
      first
        ? effort.queriesLeft >= 1
        : ascent.slopesAtBest !== undefined && effort.queriesLeft >= LEAST_LATE_GRADIENTS * probe.sweep,
    *search(workspace) {
      yield* searchUnits(workspace, units, slopes);
      return [topUp];
    },
  };
}
