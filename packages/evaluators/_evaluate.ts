import { InputError, OracleError, type Query } from "@submax/core";
import {
  type Answer,
  answering,
  boxOf,
  checkChoice,
  checkFeatures,
  checkNumber,
  FatalError,
  flawIn,
  messageOf,
  unlessAborted,
} from "@submax/core/internal";
import pLimit from "p-limit";
import type { Closable, Domain, Evaluator, EvaluatorOptions, QueryOf } from "./evaluator.ts";

/** A failure that says whether, or how soon, another attempt makes sense. Any other error is retried as usual. */
export class Fault extends OracleError {
  readonly retry: boolean | { readonly afterSeconds: number };
  /** True when no query is to blame, so that the run must not skip it and go on. */
  readonly fatal: boolean;

  constructor(message: string, retry: Fault["retry"] | "fatal") {
    super(message);
    this.retry = retry !== "fatal" && retry;
    this.fatal = retry === "fatal";
  }
}

/** One way of getting values. */
export interface Backend<D extends Domain> {
  /** One attempt. The signal tells it to give up. */
  call(query: QueryOf<D>, signal: AbortSignal): unknown;
  /** True when `call` heeds the signal, and then rejects with more to say than the signal's reason. */
  readonly explains?: boolean;
  close?(): unknown;
}

const MAX_BACKOFF = 60, MAX_WARNINGS = 10, MAX_TIMER = 2 ** 31 - 1;

export function checkedAnswer(answer: unknown): Answer {
  const flaw = flawIn(answer);
  if (flaw) throw new Fault(`it returned ${flaw.found}; expected ${flaw.expected}`, false);
  return answer as Answer;
}

export function closable(close: () => Promise<void>): Closable {
  let closing: Promise<void> | undefined;
  const once = (): Promise<void> => closing ??= close();
  return { close: once, [Symbol.asyncDispose]: once };
}

/** Passes on the first few warnings, so that a flaky or chatty function cannot flood the terminal. */
export function warner({ onWarning = console.warn }: Pick<EvaluatorOptions, "onWarning">): (message: string) => void {
  let count = 0;
  return (message) => {
    if (++count <= MAX_WARNINGS) {
      onWarning(count < MAX_WARNINGS ? message : "Further warnings like these are not shown");
    }
  };
}

/** Resolves to whether `work` settled in time. */
export async function within(seconds: number, work: Promise<unknown>): Promise<boolean> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const late = new Promise<boolean>((resolve) =>
    timer = setTimeout(resolve, Math.min(MAX_TIMER, 1000 * seconds), false)
  );
  return await Promise.race([work.then(() => true, () => true), late]).finally(() => clearTimeout(timer));
}

/** Adds the concurrency limit, time-outs, retries and the check of each value to a backend. */
export function evaluator<D extends Domain>(options: EvaluatorOptions<D>, backend: Backend<D>): Evaluator<D> {
  const { domain, dimension, noisy, monotone, concurrency = 1, timeoutSeconds, retries = 3, backoffSeconds = 0.2 } =
    options;
  checkChoice<Domain>("domain", domain, ["set", "continuous"]);
  checkNumber("dimension", dimension, "positive count");
  checkNumber("timeoutSeconds", timeoutSeconds ?? 1, "positive");
  if (domain === "set" && options.step !== undefined) throw new InputError("step is only for continuous functions");
  checkFeatures(options);
  checkChoice("onFailure", options.onFailure ?? "stop", ["stop", "skip"]);
  checkNumber("retries", retries, "count");
  checkNumber("backoffSeconds", backoffSeconds, "non-negative");
  const limit = pLimit(checkNumber("concurrency", concurrency, "positive count")), warn = warner(options);
  const active = new Set<AbortController>(), closed = new Fault("the evaluator is closed", "fatal");
  let open = true;

  /** Runs `work` with a signal that aborts after some seconds, or on closing. */
  async function bounded<T>(seconds: number | undefined, work: (signal: AbortSignal) => T): Promise<Awaited<T>> {
    if (!open) throw closed;
    const controller = new AbortController();
    const expire = (): void => controller.abort(new Fault(`it timed out after ${seconds} s`, true));
    const timer = seconds === undefined ? undefined : setTimeout(expire, Math.min(MAX_TIMER, 1000 * seconds));
    active.add(controller);
    try {
      return await work(controller.signal);
    } finally {
      clearTimeout(timer);
      active.delete(controller);
    }
  }

  async function evaluate(query: Query): Promise<Answer> {
    for (let attempt = 1;; attempt++) {
      try {
        const reply = await bounded(timeoutSeconds, (signal) => {
          const answer = backend.call(query.slice() as QueryOf<D>, signal);
          return backend.explains ? answer : unlessAborted(answer, signal);
        });
        return checkedAnswer(reply);
      } catch (cause) {
        const retry = open && (cause instanceof Fault ? cause.retry : true), reason = messageOf(cause);
        if (!retry || attempt > retries) {
          const Failure = !open || (cause instanceof Fault && cause.fatal) ? FatalError : OracleError;
          throw new Failure(attempt > 1 ? `after ${attempt} attempts, ${reason}` : reason, { cause });
        }
        const wait = Math.max(
          Math.min(MAX_BACKOFF, backoffSeconds * 2 ** (attempt - 1)),
          retry === true ? 0 : retry.afterSeconds,
        );
        warn(`A query failed, and is tried again in ${+wait.toFixed(2)} s: ${reason}`);
        await bounded(wait, (signal) => new Promise((resolve) => signal.addEventListener("abort", resolve)));
      }
    }
  }

  return {
    domain,
    dimension,
    noisy,
    feasibleOnly: options.feasibleOnly,
    concurrency,
    monotone,
    ...options.onFailure && { onFailure: options.onFailure },
    ...options.features && { features: options.features },
    ...domain === "continuous"
      ? { ...boxOf(options, dimension), concave: options.concave }
      : options.lower !== undefined && { lower: options.lower },
    ...answering((query: Query) => limit(evaluate, query)),
    ...closable(async () => {
      open = false;
      for (const controller of active) controller.abort(closed);
      await backend.close?.();
    }),
  } as unknown as Evaluator<D>;
}
