import type { RunContext } from "../engine/context.ts";
import type { Restatement } from "../engine/history.ts";
import type { Found, Instance, Reduction, Solver } from "../engine/solver.ts";
import { type Result, RunError } from "../result.ts";

/** A simpler problem that stands for a given one. */
export interface Restated {
  readonly problem: Instance;
  /** Absent where the queries are the same. */
  readonly restatement?: Restatement;
  /** Puts a result in the given problem's terms. `context` is that problem's. */
  restore?(found: Pick<Found, "result" | "slopes">, context: RunContext): Result;
}

/** The reduction to one simpler problem. `restate` gives nothing for a problem that is simple enough as it is. */
export function restating(restate: (problem: Instance) => Restated | undefined): Reduction {
  return (inner) => ({
    name: inner.name,
    objection: (problem) => inner.objection(restate(problem)?.problem ?? problem),
    async solve(given, context): Promise<Found> {
      const { problem = given, restatement, restore } = restate(given) ?? {};
      if (!restore) return inner.solve(problem, context);
      try {
        const found = await inner.solve(problem, context.child({ restatement }));
        return { ...found, result: restore(found, context) };
      } catch (error) {
        throw error instanceof RunError ? new RunError(error, restore({ result: error.best }, context)) : error;
      }
    },
  });
}

/** The reduction that solves the problems that it `takes` by runs of the inner solver. */
export function searching(
  takes: (problem: Instance) => boolean,
  solve: (inner: Solver, problem: Instance, context: RunContext) => Promise<Found>,
): Reduction {
  return (inner) => ({
    ...inner,
    solve: (problem, context) => takes(problem) ? solve(inner, problem, context) : inner.solve(problem, context),
  });
}
