import type { ContinuousFunction, Polytope, SetConstraint, Tracker } from "@submax/core";
import { allows, rowSystem, trackerOf } from "@submax/core/internal";
import { loadSolver, rowsPolytope } from "@submax/linear/internal";
import { limitsOf } from "../../points/geometry/limits.ts";
import { countsAll, partsOf, type Spending } from "./spending.ts";

/** The feasible sets that spend at most `budget`. A matroid that is cut to a size stays one. */
export function cappedSets(given: SetConstraint, spending: Spending, budget: number, size: number): SetConstraint {
  const cap = { ...rowSystem([{ ...spending.row, limit: budget }], size), trusted: true };
  const replaces = spending.alone && given.rows !== undefined;
  const both = {
    dimension: size,
    trusted: given.trusted,
    rows: given.rows && (() => replaces ? cap.rows() : [...given.rows!(size), ...cap.rows()]),
    tracker(): Tracker {
      const own = trackerOf(given);
      const capped = cap.tracker();
      const onBoth = (change: "add" | "remove") => (element: number): void => {
        own[change](element);
        capped[change](element);
      };
      return { canAdd: (i) => capped.canAdd(i) && own.canAdd(i), add: onBoth("add"), remove: onBoth("remove") };
    },
  };
  if ("isIndependent" in given && countsAll(spending.row, size)) {
    const partition = { groupOf: new Int32Array(size), capacities: [Math.floor(budget)] };
    return {
      ...both,
      isIndependent: (set) => set.length <= budget && allows(given, set),
      partition: replaces ? () => partition : undefined,
    };
  }
  if (replaces) return cap;
  return { ...both, parts: [...partsOf(given), cap], isFeasible: (set) => cap.isFeasible(set) && allows(given, set) };
}

/** The feasible points that spend at most `budget`. It must be disposed. */
export async function cappedPoints(
  given: Polytope,
  objective: ContinuousFunction,
  spending: Spending,
  budget: number,
): Promise<Polytope & { dispose(): void }> {
  const others = given.rows!.filter((row) => row !== spending.row && row.indices.length);
  const rows = [...others, { ...spending.row, limit: budget }];
  return rowsPolytope(await loadSolver(), rows, limitsOf(objective, given).caps);
}
