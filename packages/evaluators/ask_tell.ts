import { InputError, type Measurement } from "@submax/core";
import { describe, flawIn } from "@submax/core/internal";
import { evaluator } from "./_evaluate.ts";
import type { Closable, Domain, Evaluator, EvaluatorOptions, QueryOf } from "./evaluator.ts";

/** A query that waits for its value. */
export interface Question<D extends Domain> {
  /** What to pass to `tell`. */
  readonly id: number;
  /** The set or the point. */
  readonly query: QueryOf<D>;
}

/** A run whose loop is the caller's. Closing it ends the run with an error that carries its best answer. */
export interface AskTell<D extends Domain, R> extends Closable {
  /** The questions not yet handed out, once there are any. Empty when the run is over. */
  ask(): Promise<Question<D>[]>;
  /** Answers a question, in any order. After an `Error` the query is asked again, up to `retries` times. */
  tell(id: number, value: number | Measurement | Error): void;
  /** What the run returns. */
  readonly result: Promise<R>;
}

/**
 * Turns any optimizer inside out, for callers who own the loop.
 *
 * @example
 * ```ts
 * import { uniformMatroid } from "@submax/constraints";
 * import { askTell } from "@submax/evaluators";
 * import { maximize } from "@submax/optimizers";
 * import assert from "node:assert/strict";
 *
 * const constraint = uniformMatroid({ k: 1 });
 * const run = askTell({ domain: "set", dimension: 3 }, (objective) => maximize({ objective, constraint }));
 * for (let questions; (questions = await run.ask()).length;) {
 *   for (const { id, query } of questions) run.tell(id, Math.max(0, ...query));
 * }
 * assert.deepEqual((await run.result).selected, [2]);
 * ```
 *
 * @param options The function's domain, and how many questions may be open at once.
 * @param optimize Runs an optimizer on the objective that it is given.
 */
export function askTell<D extends Domain, R>(
  options: EvaluatorOptions<D>,
  optimize: (objective: Evaluator<D>) => Promise<R>,
): AskTell<D, R> {
  const open = new Map<number, (answer: number | Measurement | Promise<never>) => void>(), fresh: Question<D>[] = [];
  const waiting: (() => void)[] = [], wake = (): void => waiting.splice(0).forEach((resolve) => resolve());
  let count = 0, over = false;
  const objective = evaluator(options, {
    call: (query) =>
      new Promise((resolve) => {
        open.set(++count, resolve);
        fresh.push({ id: count, query });
        wake();
      }),
  });
  const result = optimize(objective).finally(() => (over = true, wake(), objective.close()));
  // The caller looks at the result only after the loop.
  result.catch(() => {});

  return {
    result,
    close: objective.close,
    [Symbol.asyncDispose]: objective.close,
    async ask(): Promise<Question<D>[]> {
      do {
        if (!fresh.length && !over) await new Promise<void>((resolve) => waiting.push(resolve));
        // A turn of the event loop lets the rest of the batch arrive.
        await new Promise((resolve) => setTimeout(resolve));
      } while (!fresh.length && !over);
      return over ? [] : fresh.splice(0);
    },
    tell(id, value): void {
      const answer = open.get(id);
      if (!answer) throw new InputError(`No open question has the id ${describe(id)}`);
      const flaw = value instanceof Error ? undefined : flawIn(value);
      if (flaw) throw new InputError(`The value of question ${id} must be ${flaw.expected}, found ${flaw.found}`);
      answer(value instanceof Error ? Promise.reject(value) : value);
      open.delete(id);
    },
  };
}
