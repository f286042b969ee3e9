// What a function answers: a number, or a number with its standard error.
import { OracleError } from "./errors.ts";
import type { Measurement, Oracle, Query } from "./objective.ts";
import { whenAnswered } from "./_promises.ts";
import { describe } from "./_validate.ts";

export type Answer = number | Measurement;

/** What is no answer is passed on, for the caller to name. */
export function valueIn(answer: Answer): number {
  return typeof answer === "object" && answer !== null && "value" in answer ? answer.value : answer;
}

/** NaN is what a single replication's error comes to, and counts as none. */
export function errorIn(answer: Answer): number | undefined {
  const stderr = typeof answer === "object" ? answer?.stderr : undefined;
  return stderr === null || Number.isNaN(stderr) ? undefined : stderr;
}

export function partsIn(answer: Answer): readonly number[] | undefined {
  return typeof answer === "object" ? answer?.parts : undefined;
}

/** What was found and what was expected, if this is no sound answer. */
export function flawIn(answer: unknown): { found: string; expected: string } | undefined {
  const value = valueIn(answer as Answer);
  if (!Number.isFinite(value)) return { found: describe(value), expected: "a finite number" };
  const stderr = errorIn(answer as Answer);
  if (stderr === undefined || (Number.isFinite(stderr) && stderr >= 0)) return undefined;
  return { found: `the stderr ${describe(stderr)}`, expected: "a finite number of at least 0" };
}

/** An objective's answer, with its standard error if it gives one. */
export function answerOf<Q extends Query>(
  objective: Pick<Oracle<Q>, "value" | "measure">,
  query: Q,
): Answer | PromiseLike<Answer> {
  return objective.measure ? objective.measure(query) : objective.value(query);
}

/** The `value` and the `measure` of the function that answers like this. */
export function answering<Q extends Query>(
  ask: (query: Q) => Answer | PromiseLike<Answer>,
): Required<Pick<Oracle<Q>, "value" | "measure">> {
  const value = (query: Q): number | PromiseLike<number> => whenAnswered(ask(query), valueIn);
  function measure(this: Pick<Oracle<Q>, "value"> | undefined, query: Q): Answer | PromiseLike<Answer> {
    // A copy of an objective with another `value` is another function.
    return !this || this.value === value ? ask(query) : this.value(query);
  }
  return { value, measure };
}

/** A failure for which no query is to blame, such as a full disk. It ends a run even where failures are skipped. */
export class FatalError extends OracleError {}
