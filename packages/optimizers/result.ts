import { InputError, type Objective, OracleError, type SetFunction } from "@submax/core";
import type { Learnt } from "./learnt/learnt.ts";

/** Why a run ended. `optimal` and `gap` come only after the run has tried to break what its bound assumes. */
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

/** A set or a point to try. */
export type Proposal = { readonly selected: number[] } | { readonly x: Float64Array };

/** A query that was skipped, with what went wrong. */
export type Failure = Proposal & { readonly message: string };

/** What every run reports. */
export interface Outcome {
  /**
   * The answer's value; a mean of fresh samples when noisy. NaN if the run ended before it could ask. On a large table
   * it is estimated from a sample of the rows where the exact value would take too long; it then has a `standardError`,
   * and the run does not stop for a `gap`.
   */
  readonly value: number;
  /** The standard error of `value`, when that is a mean of two or more samples. */
  readonly standardError?: number;
  /** No feasible answer is worth more. Null where nothing can be proven, and with `minimize`. */
  readonly upperBound: number | null;
  /** With `minimize`, in place of `upperBound`: no feasible answer costs less. Null where nothing can be proven. */
  readonly lowerBound?: number | null;
  /** For a worst case: the answer's value in each part. Absent where the run has not valued them there. */
  readonly parts?: number[];
  /** With `frontier`: the best answers found, by rising spending. None is worse than the one before it. */
  readonly frontier?: FrontierPoint[];
  /** For `medoids`, the total distance from each row to its nearest chosen one. Absent while nothing is chosen. */
  readonly distance?: number;
  /**
   * Beside `distance`: no feasible answer has less. It rests on what `upperBound` does. For medoids it lies as far
   * under `distance` as `upperBound` lies over `value`. For k-center with outliers it is 0 past twenty million pairs
   * within the radius.
   */
  readonly distanceBound?: number;
  /** What `upperBound` takes on trust. Every run fills it in; it is empty where the bound needs nothing. */
  readonly assumes?: readonly Assumption[];
  /** Where `upperBound` comes from a sample, the chance that it holds. Without it, the bound is certain. */
  readonly confidence?: number;
  /** With a `target`: what the answer spends. */
  readonly spent?: number;
  /** Beside `spent`, where bounds prove it: no answer that reaches the target spends less. It rests on `assumes`. */
  readonly spentBound?: number;
  /**
   * Every value, gain or gradient asked of the objective. Each score that a swap search reads counts as one. For
   * max-min, max-sum and large tables, distances do not count, and valuing an answer does.
   */
  readonly queries: number;
  /** Those of them that failed, where `onFailure` is "skip" and any did. */
  readonly failures?: readonly Failure[];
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
  /** With `learn`: what the runs say beyond the answer. */
  readonly learnt?: Learnt;
}

/** The best answer that was found within some size or budget. */
export interface FrontierPoint {
  /** What it spends, in the sense that a `target` gives to that. */
  readonly spent: number;
  /** Its value. Under noise, neighbouring means that are out of order are pooled. */
  readonly value: number;
  /** The standard error of its own mean, where that is one. */
  readonly standardError?: number;
  /** For `medoids`, its total distance. */
  readonly distance?: number;
  /** The answer, for a set function. */
  readonly selected?: number[];
  /** The answer, for a continuous function. */
  readonly x?: number[];
  /** No answer that spends as little is worth more. */
  readonly upperBound?: number;
  /** With `minimize`, in place of `upperBound`. */
  readonly lowerBound?: number;
  /** What the bound takes on trust. */
  readonly assumes?: readonly Assumption[];
}

/** The result for a set function. */
export interface SetResult extends Outcome {
  /** The chosen elements. On a large table, past a few hundred of them, they are in no special order. */
  readonly selected: number[];
  /** What each element of `selected` adds to those before it, where the run knows. */
  readonly gains?: number[];
}

/** The result for a continuous function. */
export interface ContinuousResult extends Outcome {
  /** The chosen point. */
  readonly x: Float64Array;
  /** With a `start`: how the answer compares with it. */
  readonly start?: StartResult;
  /** Which limits bind at `x`, and what they cost. Every run fills it in. */
  readonly margins?: Margins;
}

/** The point that a run began at. */
export interface StartResult {
  /** The `start` that was given, or the nearest feasible point to it. */
  readonly x: number[];
  /** Whether the given one was infeasible. */
  readonly moved: boolean;
  /** The value at `x`; a mean of samples when noisy. NaN if the run ended before it could ask. */
  readonly value: number;
  /** The standard error of `value`, when that is a mean of two or more samples. */
  readonly standardError?: number;
  /** The answer's value less this one. */
  readonly gain: number;
}

/** What holds an answer back. It comes from what the run knew already, and takes no query. */
export interface Margins {
  /**
   * What a unit of each coordinate adds at the answer. Null where that is in doubt, and absent where all are. They come
   * from differences at the answer, or else from the model where its draws agree. At a kink they are the slope from
   * below. Under noise, the error cannot cover a slope that is infinite, as a root's is at 0.
   */
  readonly returns?: (number | null)[];
  /** Under noise: the standard error of each of `returns`, by the model that gave them. */
  readonly returnErrors?: (number | null)[];
  /** The coordinates at their floor. */
  readonly atLower: number[];
  /** The coordinates at their cap. */
  readonly atUpper: number[];
  /** The constraint's rows, in order. Two that make an equality count as one, and empty ones are left out. */
  readonly budgets: BudgetMargin[];
}

/** One budget at the answer. */
export interface BudgetMargin {
  /** What may be spent. */
  readonly limit: number;
  /** What the answer spends. */
  readonly spent: number;
  /** Whether all of it must be spent. */
  readonly exact: boolean;
  /** Whether it is used up. */
  readonly binds: boolean;
  /** What one more unit of it would add. Absent where the slopes are unknown, or do not agree on it. */
  readonly worth?: number;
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

/** Enough to hide the rounding in a sum. A figure that would then seem to reach the target is given in full. */
const SHOWN_DIGITS = 12;

/** Whether a figure is worse than the target, in the sense of a result. */
function misses(figure: number, target: number, { lowerBound }: Result): boolean {
  return lowerBound === undefined ? figure < target : figure > target;
}

/** The result's bound, if that puts the target out of reach for certain. */
function barrier(target: number, best: Result): number | undefined {
  const bound = best.lowerBound ?? best.upperBound;
  return bound !== null && misses(bound, target, best) && !best.confidence ? bound : undefined;
}

function shortfall(target: number, best: Result): string {
  const { value, standardError, assumes = [] } = best;
  if (Number.isNaN(value)) return `The target of ${target} was not reached: the run ended before any answer was valued`;
  const shown = (figure: number): number => {
    const rounded = Number(figure.toPrecision(SHOWN_DIGITS));
    return misses(rounded, target, best) ? rounded : figure;
  };
  const found = standardError === undefined ? `${shown(value)}` : `${shown(value)} ± ${standardError.toPrecision(2)}`;
  const [extreme, beats] = best.lowerBound === undefined ? ["most", "is worth more"] : ["least", "costs less"];
  const bound = barrier(target, best);
  if (bound === undefined) {
    return `The target of ${target} was not reached. The best found is ${found}, which is not proven to be the ${extreme}`;
  }
  const most = !misses(value, bound, best)
    ? `the ${extreme} that can be is ${found}, which is proven`
    : `the best found is ${found}, and it is proven that no answer ${beats} than ${shown(bound)}`;
  return `The target of ${target} cannot be reached: ${most}${
    assumes.length ? ` (assumes ${assumes.join(", ")})` : ""
  }`;
}

/** No answer was found that reaches the `target`. */
export class TargetError extends InputError {
  /** The name of the error's class. */
  override name = "TargetError";
  /** The value that was to be reached. */
  readonly target: number;
  /** The most valuable answer that was found. */
  readonly best: Result;
  /** Whether the bound of `best` proves that no answer reaches the target. It rests on what `best.assumes` lists. */
  readonly proven: boolean;

  /** Says how far `best` falls short of `target`. */
  constructor(target: number, best: Result) {
    super(shortfall(target, best));
    this.target = target;
    this.best = best;
    this.proven = barrier(target, best) !== undefined;
  }
}
