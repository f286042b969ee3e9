import type { Objective, Query } from "@submax/core";
import type { Assumption, MaximizeOptions } from "@submax/optimizers";
import type { Dice } from "../set_problems.ts";

/** A set's elements, or a point's coordinates. */
export type Answer = readonly number[];

/** One call of `maximize`, and the truth about it, which is worked out apart from the solver. */
export interface Trial {
  readonly objective: Objective;
  readonly options: Omit<MaximizeOptions, "objective">;
  /** The table entries that made it. */
  readonly names: readonly string[];
  /** Every feasible answer or, for points without a step, a grid of them. */
  readonly feasible: readonly Answer[];
  /** Whether it is a valid answer, up to rounding. */
  accepts(answer: Answer): boolean;
  /** Whether the function may be asked about it: it keeps to the floors, caps and steps. */
  inDomain(answer: Answer): boolean;
  value(answer: Answer): number;
  distance?(answer: Answer): number;
  /** The value of each part of a worst case. */
  parts?(answer: Answer): number[];
  /** The floors, caps and steps, for a wrapper that has to be told. */
  readonly limits?: { readonly lower?: number[]; readonly upper: number[]; readonly step?: number[] };
  /** The coefficients of the constraint's rows, as they were drawn. */
  readonly rows: readonly number[][];
  /** How far off a value may be, beyond a share of the values. */
  readonly rounding: number;
  /** What does not hold, or need not. */
  readonly doubtful: readonly Assumption[];
  /** The objective's own, which must reach the result. */
  readonly warnings: readonly string[];
  /** Values come from noise or from samples. */
  readonly estimated?: boolean;
  /** Values come as promises, or may. */
  readonly deferred?: boolean;
  /** The calls of each black box. */
  readonly counters: readonly { calls: number }[];
  /** A journal answers some queries in place of a black box. */
  readonly journaled?: boolean;
  /** The manual lets the options be refused. */
  readonly refusable?: boolean;
  /** The run is aborted at this report of its progress. */
  readonly abortAt?: number;
}

/** What a table entry changes in a trial, or nothing where it does not apply. What it opens goes on `opened`. */
export type Change = (
  trial: Trial,
  dice: Dice,
  opened: AsyncDisposableStack,
) => Partial<Trial> | undefined | Promise<Partial<Trial> | undefined>;

export function queryOf({ domain }: Objective, answer: Answer): Query {
  return domain === "set" ? [...answer] : Float64Array.from(answer);
}

/** The size of the values, which tolerances and noise are shares of. */
export function scaleOf({ feasible, value }: Trial): number {
  return Math.max(0, ...feasible.map((answer) => Math.abs(value(answer))));
}

/** The checks value each answer many times. */
export function remembered(value: (answer: Answer) => number): (answer: Answer) => number {
  const known = new WeakMap<Answer, number>();
  return (answer) => {
    if (!known.has(answer)) known.set(answer, value(answer));
    return known.get(answer)!;
  };
}
