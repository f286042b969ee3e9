import type { Objective, Polytope, Query, Search, SetConstraint } from "@submax/core";
import { derive, SAME_FUNCTION } from "@submax/core/internal";
import type { Goal, Report, RunContext } from "../../engine/context.ts";
import { Driver } from "../../engine/driver.ts";
import type { Found, Instance, Solver } from "../../engine/solver.ts";
import type { Result } from "../../result.ts";
import { cappedPoints, cappedSets } from "./capped.ts";
import type { Spending } from "./spending.ts";

/** One run on a budget of its own. */
export interface Attempt {
  /** Infinity stands for the constraint as it was given. */
  readonly budget: number;
  readonly maxQueries: number;
  readonly goal?: Goal;
  readonly start?: ArrayLike<number>;
}

/** To a journal all attempts are one run, which is named by all that steers it. */
export function recallingOnce(
  problem: Instance & { seed?: number; width?: number },
  { maxQueries }: RunContext,
): Objective {
  const { objective: f, constraint, target, start, seed, width } = problem;
  if (f.domain === "set" || !f.earlierAnswers) return f;
  const name = JSON.stringify([target, seed, width, maxQueries, start, (constraint as Polytope).rows]);
  const journaled = f.earlierAnswers([name, f.lower, f.upper, f.step].join(";"));
  return derive(f, { ...SAME_FUNCTION, value: (x) => f.value(x), measure: "keep", earlierAnswers: () => journaled });
}

/** Runs of a solver on several budgets, and what they came to know. */
export class Attempts {
  readonly stages = new Set<string>();
  readonly warnings = new Set<string>();
  /** The latest is last. */
  readonly ledgers: Found["ledger"][] = [];
  readonly #solver: Solver;
  readonly #problem: Instance;
  readonly #context: RunContext;
  readonly #spending: Spending;

  constructor(solver: Solver, problem: Instance, context: RunContext, spending: Spending) {
    this.#solver = solver;
    this.#problem = { ...problem, objective: recallingOnce(problem, context), target: undefined, gap: undefined };
    this.#context = context;
    this.#spending = spending;
  }

  /** Answers a search's queries, which it has made sure are feasible, until it ends or meets a limit. */
  async drive(search: Search<Query>, maxQueries?: number): Promise<void> {
    const context = this.#context.child({ maxQueries });
    await new Driver(this.#problem.objective, context).drive(context.history.serve(search));
  }

  /** `reword` puts the run's progress in the terms of the whole. */
  async maximize({ budget, maxQueries, goal, start }: Attempt, reword: (report: Report) => Report): Promise<Result> {
    const { objective, constraint: given } = this.#problem;
    const points = budget < Infinity && objective.domain === "continuous"
      ? await cappedPoints(given as Polytope, objective, this.#spending, budget)
      : undefined;
    const constraint = budget === Infinity
      ? given
      : points ?? cappedSets(given as SetConstraint, this.#spending, budget, objective.dimension);
    try {
      const context = this.#context.child({ maxQueries, goal, timed: false, reword });
      const { result, ledger } = await this.#solver.solve({ ...this.#problem, constraint, start }, context);
      this.ledgers.push(ledger);
      for (const stage of result.stages) this.stages.add(stage);
      for (const warning of result.warnings) this.warnings.add(warning);
      return result;
    } finally {
      points?.dispose();
    }
  }
}
