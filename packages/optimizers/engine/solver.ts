import type { Objective } from "@submax/core";
import type { Problem, RunOptions } from "../problem.ts";
import type { Result } from "../result.ts";
import type { RunContext } from "./context.ts";
import type { Ledger } from "./ledger.ts";

/** A problem without the limits and hooks that its context owns. */
export type Instance<F extends Objective = Objective> = Omit<Problem<F>, Exclude<keyof RunOptions, "gap"> | "history">;

/** A result, with what the reductions around its solver need to know beside it. */
export interface Found {
  readonly result: Result;
  /** The share of the optimum by which the answer may fall short, or Infinity. */
  readonly provenGap: number;
  /** What became of the assumptions. */
  readonly ledger: Pick<Ledger, "allows" | "tested">;
  /** The slopes at a point, where the run came to know them, and their standard errors under noise. */
  readonly slopes?: { readonly slopes: Float64Array; readonly errors?: Float64Array };
}

/** `auto`, a greedy rule, an algorithm of the paper, or a user's own. */
export interface Solver {
  readonly name: string;
  /** Why it cannot take this problem, or nothing. It makes no query. */
  objection(problem: Instance): string | undefined;
  solve(problem: Instance, context: RunContext): Promise<Found>;
}

/** Turns a problem into simpler ones, and their results back. Reductions stack. */
export type Reduction = (inner: Solver) => Solver;
