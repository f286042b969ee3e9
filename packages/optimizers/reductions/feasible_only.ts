import type { ContinuousFunction, IndexSet, Polytope, Query, SetConstraint, SetFunction } from "@submax/core";
import { allows } from "@submax/core/internal";
import type { Problem } from "../problem.ts";
import { type Domain, domainOf } from "../points/geometry/domain.ts";
import { isInside } from "../points/geometry/feasibility.ts";

/** The last check on the queries of a `feasibleOnly` objective. */
export interface Guard {
  admits(query: Query): boolean;
  /** Hears that a search was ended for a query that is not admitted. */
  onRefused(query: Query): void;
}

/** The test of a query. A polytope without rows has none but its box. */
export function feasibilityTest({ objective, constraint }: Problem): (query: Query) => boolean {
  if (objective.domain === "set") return (set) => allows(constraint as SetConstraint, set as IndexSet);
  let domain: Domain | undefined;
  return (x) => {
    // This may take an LP, so it waits until the run is under way.
    domain ??= domainOf(objective as ContinuousFunction, constraint as Polytope);
    return isInside(domain, x as Float64Array);
  };
}

/** Gains, swaps and relaxations bypass the driver and its guard, so a `feasibleOnly` set function goes without them. */
export function byValuesAlone(problem: Problem): Problem {
  const f = problem.objective;
  if (f.domain !== "set" || !f.feasibleOnly) return problem;
  const { domain, dimension, noisy, feasibleOnly, concurrency, borrows, monotone, shape, ceiling } = f;
  const objective: SetFunction = {
    ...{ domain, dimension, noisy, feasibleOnly, concurrency, borrows, monotone, shape, ceiling },
    value: (set) => f.value(set),
    distance: f.distance?.bind(f),
    assess: f.assess?.bind(f),
  };
  return { ...problem, objective };
}
