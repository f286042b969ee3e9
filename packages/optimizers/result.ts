import { type Objective, OracleError, type SetFunction } from "@submax/core";

/** Why a run ended. */
export type StopReason = "completed" | "optimal" | "gap" | "query-budget" | "time-limit" | "aborted" | "failed";

/**
 * What a bound may take on trust about a user's function or rule.
 *
 * - `monotone`: more is never worse.
 * - `submodular`: returns diminish. For points, no slope rises when any coordinate does.
 * - `concave`: the function lies under its tangents.
 * - `matroid`: the rule keeps the matroid axioms.
 * - `down-closed`: every subset of a feasible set is feasible.
 */
export type Assumption = "monotone" | "submodular" | "concave" | "matroid" | "down-closed";

/** What every run reports. */
export interface Outcome {
  /** The answer's value; a mean of fresh samples when noisy. NaN if the run ended before it could ask. */
  readonly value: number;
  /** The standard error of `value`, when that is a mean of two or more samples. */
  readonly standardError?: number;
  /** No feasible answer is worth more. Null where nothing can be proven. */
  readonly upperBound: number | null;
  /** For `medoids`, the total distance from each row to its nearest chosen one. Absent while nothing is chosen. */
  readonly distance?: number;
  /** Beside `distance`: no feasible answer has less. It rests on what `upperBound` does. */
  readonly distanceBound?: number;
  /** What `upperBound` takes on trust. Every run fills it in; it is empty where the bound needs nothing. */
  readonly assumes?: readonly Assumption[];
  /** Where `upperBound` comes from a sample, the chance that it holds. Without it, the bound is certain. */
  readonly confidence?: number;
  /** With a `target`: what the answer spends. */
  readonly spent?: number;
  /** Beside `spent`, where bounds prove it: no answer that reaches the target spends less. It rests on `assumes`. */
  readonly spentBound?: number;
  /** Every value, gain or gradient asked of the objective. */
  readonly queries: number;
  /** The name of the algorithm. */
  readonly algorithm: string;
  /** The stages that the default solver went through, in order. */
  readonly stages: readonly string[];
  /** The seed that reproduces the answer. */
  readonly seed: number;
  /** The width that reproduces the answer. */
  readonly width: number;
  /** Why the run ended. */
  readonly stopReason: StopReason;
  /** The time taken. */
  readonly seconds: number;
  /** What the user should know, such as a witness that the function is not submodular. */
  readonly warnings: readonly string[];
}

/** The result for a set function. */
export interface SetResult extends Outcome {
  /** The chosen elements. */
  readonly selected: number[];
  /** What each element of `selected` adds to those before it, where the run knows. */
  readonly gains?: number[];
}

/** The result for a continuous function. */
export interface ContinuousResult extends Outcome {
  /** The chosen point. */
  readonly x: Float64Array;
}

/** The result that goes with an objective. */
export type Result<F extends Objective = Objective> = F extends SetFunction ? SetResult : ContinuousResult;

/** A query failed for good. The work done before it is not lost. */
export class RunError extends OracleError {
  /** The name of the error's class. */
  override name = "RunError";
  /** The best answer found before the failure. */
  readonly best: Result;

  /** Adds the best answer so far to a `failure`. */
  constructor(failure: OracleError, best: Result) {
    super(failure.message, { cause: failure.cause });
    this.best = best;
  }
}
