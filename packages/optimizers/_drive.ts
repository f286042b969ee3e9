import { type Oracle, OracleError, type Query, type Search } from "@submax/core";
import { BudgetExhausted, describe, messageOf } from "@submax/core/internal";
import type { Run } from "./_run.ts";
import type { StopReason } from "./result.ts";

/** How long synchronous work may keep signals and timers waiting, in milliseconds. */
const BREATH = 40;
const MAX_TIMER = 2 ** 31 - 1;

class Interrupted extends Error {}

function isPromise(value: unknown): value is PromiseLike<number> {
  return typeof (value as PromiseLike<number> | undefined)?.then === "function";
}

function checked(value: unknown, query: Query): number {
  if (typeof value === "number" && Number.isFinite(value)) return value;
  throw new OracleError(`The objective returned ${describe(value)} at ${describe(query)}; expected a finite number`);
}

function failure(cause: unknown, query: Query): OracleError {
  return new OracleError(`The objective failed at ${describe(query)}: ${messageOf(cause)}`, { cause });
}

/** Answers a search's queries. It is the only caller of `objective.value`, and stays synchronous while that does. */
export class Driver<Q extends Query> {
  /** Whether the objective has ever returned a promise. */
  asynchronous = false;
  readonly #run: Run<Q>;
  readonly #oracle: Oracle<Q>;
  #deadline = Infinity;
  #signal?: AbortSignal;
  #nextBreath = performance.now() + BREATH;
  #batch: readonly Q[] = [];
  #values = new Float64Array(0);
  #asked = 0;

  constructor(run: Run<Q>) {
    this.#run = run;
    this.#oracle = run.objective as Oracle<Query>;
  }

  /** Runs the search to its end, or says what stopped it. */
  async drive(search: Search<Q>, deadline: number, signal?: AbortSignal): Promise<StopReason | undefined> {
    this.#deadline = deadline;
    this.#signal = signal;
    try {
      for (let step = search.next(); !step.done; step = search.next(this.#values)) {
        if (step.value instanceof Promise) {
          await this.#unlessStopped(step.value);
          continue;
        }
        this.#begin(step.value);
        for (let pause = this.#advance(); pause; pause = this.#advance()) await pause;
        this.#batch = [];
      }
    } catch (error) {
      // Queries still in flight keep the old array to write to.
      const values = this.#values;
      this.#values = new Float64Array(0);
      this.#batch.forEach((query, k) => Number.isNaN(values[k]) || this.#run.salvage?.(query, values[k]));
      if (error instanceof BudgetExhausted) return "query-budget";
      if (error instanceof Interrupted) return signal?.aborted ? "aborted" : "time-limit";
      throw error;
    } finally {
      search.return();
    }
  }

  #begin(batch: readonly Q[]): void {
    if (this.#values.length < batch.length) this.#values = new Float64Array(2 * batch.length);
    for (let k = 0; k < batch.length; k++) this.#values[k] = NaN;
    this.#batch = batch;
    this.#asked = 0;
  }

  #checkLimits(now: number): void {
    if (this.#signal?.aborted || now >= this.#deadline) throw new Interrupted();
  }

  #ask(query: Q): number | PromiseLike<number> {
    this.#run.budget.spend(1);
    try {
      return this.#oracle.value(this.#oracle.borrows ? query : query.slice() as Q);
    } catch (cause) {
      throw failure(cause, query);
    }
  }

  /** Answers as much of the batch as it can without waiting, and returns what to wait for. */
  #advance(): Promise<unknown> | undefined {
    for (;;) {
      const now = performance.now();
      if (this.#asked === this.#batch.length && this.#asked > 0) return;
      this.#checkLimits(now);
      if (now > this.#nextBreath) {
        return new Promise((resolve) => setTimeout(resolve)).then(() => this.#nextBreath = performance.now() + BREATH);
      }
      // An empty batch is how a search that needs no queries lets limits be checked.
      if (this.#batch.length === 0) return;
      const k = this.#asked++, value = this.#ask(this.#batch[k]);
      if (isPromise(value)) return this.#unlessStopped(this.#concurrently(k, value));
      this.#values[k] = checked(value, this.#batch[k]);
    }
  }

  /** Keeps up to `concurrency` queries pending. After a failure it waits for those in flight, which are paid for. */
  async #concurrently(first: number, pending: PromiseLike<number>): Promise<void> {
    this.asynchronous = true;
    const batch = this.#batch, values = this.#values, errors: unknown[] = [];
    const receive = async (k: number, answer: number | PromiseLike<number>): Promise<void> => {
      values[k] = checked(
        await Promise.resolve(answer).catch((cause) => Promise.reject(failure(cause, batch[k]))),
        batch[k],
      );
    };
    const lane = async (opening?: Promise<void>): Promise<void> => {
      try {
        if (opening) await opening;
        while (!errors.length && values === this.#values && this.#asked < batch.length) {
          this.#checkLimits(performance.now());
          const k = this.#asked++;
          await receive(k, this.#ask(batch[k]));
        }
      } catch (error) {
        errors.push(error);
      }
    };
    const others = Math.min((this.#oracle.concurrency ?? 1) - 1, batch.length - this.#asked);
    await Promise.all([lane(receive(first, pending)), ...Array.from({ length: others }, () => lane())]);
    if (errors.length) throw errors.find((error) => error instanceof OracleError) ?? errors[0];
  }

  #unlessStopped(work: Promise<unknown>): Promise<unknown> {
    const signal = this.#signal, left = this.#deadline - performance.now();
    if (!signal && left > MAX_TIMER) return work;
    return new Promise((resolve, reject) => {
      const settle = (how: (value: unknown) => void) => (value: unknown): void => {
        clearTimeout(timer);
        signal?.removeEventListener("abort", stop);
        how(value);
      };
      const stop = (): void => settle(reject)(new Interrupted());
      const timer = left > MAX_TIMER ? undefined : setTimeout(stop, Math.max(0, left));
      signal?.addEventListener("abort", stop);
      if (signal?.aborted) stop();
      work.then(settle(resolve), settle(reject));
    });
  }
}
