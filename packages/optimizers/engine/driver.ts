import { type Objective, type Oracle, OracleError, type Query, type Search } from "@submax/core";
import { BudgetExhausted, describe, messageOf, type QueryBudget } from "@submax/core/internal";
import { OracleDeadlinePassed, withOracleDeadline } from "@submax/linear/internal";
import type { Deadline } from "./deadline.ts";
import type { Guard } from "../reductions/feasible_only.ts";
import { type Wording, wordingOf } from "./wording.ts";

/** How a turn of a search ended. Only a paused search can go on. */
export type Ending = "done" | "paused" | "query-budget" | "time-limit" | "aborted";

/** How long synchronous work may keep signals and timers waiting, in milliseconds. */
const LONGEST_BLOCK = 40;

/** How long an LP may run past the deadline, in milliseconds, so that even a limit of 0 gets a first vertex. */
const ORACLE_OVERTIME = 250;

class Interrupted extends Error {}

function isPromise(value: unknown): value is PromiseLike<number> {
  return typeof (value as PromiseLike<number> | undefined)?.then === "function";
}

function checked(value: unknown, query: Query, { point }: Wording): number {
  if (typeof value === "number" && Number.isFinite(value)) return value;
  throw new OracleError(`The objective returned ${describe(value)} at ${point(query)}; expected a finite number`);
}

function failure(cause: unknown, query: Query, { point }: Wording): OracleError {
  return new OracleError(`The objective failed at ${point(query)}: ${messageOf(cause)}`, { cause });
}

/** Answers a search's queries. It is the only caller of `objective.value`, and stays synchronous while that does. */
export class Driver<Q extends Query> {
  /** Whether the objective has ever returned a promise. */
  asynchronous = false;
  /** Shown each answered query of a batch that was cut short. */
  onAnswered?: (query: Q, value: number) => void;
  readonly #oracle: Oracle<Q>;
  readonly #wording: Wording;
  readonly #budget: QueryBudget;
  readonly #deadline: Deadline;
  readonly #guard?: Guard;
  #blockEnds = performance.now() + LONGEST_BLOCK;
  #batch: readonly Q[] = [];
  #values = new Float64Array(0);
  #asked = 0;
  #batchBegan = 0;
  #timed = { milliseconds: 0, rounds: 0 };

  constructor(objective: Objective, budget: QueryBudget, deadline: Deadline, guard?: Guard) {
    this.#guard = guard;
    this.#oracle = objective as Oracle<Query>;
    this.#wording = wordingOf(objective);
    this.#budget = budget;
    this.#deadline = deadline;
  }

  /** How long an answer has taken on average, or 0 before the first query. */
  get secondsPerQuery(): number {
    return this.#timed.milliseconds / 1000 / Math.max(1, this.#timed.rounds);
  }

  /** Runs the search until it ends, meets a limit, or asks for nothing at a time when it `shouldPause`. */
  async drive(search: Search<Q>, shouldPause?: () => boolean): Promise<Ending> {
    const resume = (): ReturnType<Search<Q>["next"]> => search.next(this.#values);
    const next = (): ReturnType<typeof resume> => withOracleDeadline(this.#deadline.end + ORACLE_OVERTIME, resume);
    try {
      for (let step = next(); !step.done; step = next()) {
        const request = step.value;
        if (request instanceof Promise) {
          await this.#unlessStopped(request);
          continue;
        }
        if (this.#refuses(request)) {
          search.return();
          break;
        }
        this.#begin(request);
        for (let waiting = this.#advance(); waiting; waiting = this.#advance()) await waiting;
        this.#endBatch();
        if (request.length === 0 && shouldPause?.()) return "paused";
      }
      return "done";
    } catch (error) {
      this.#abandonBatch();
      search.return();
      if (error instanceof BudgetExhausted) return "query-budget";
      if (error instanceof Interrupted || error instanceof OracleDeadlinePassed) return this.#deadline.reason;
      throw error;
    }
  }

  #refuses(batch: readonly Q[]): boolean {
    const guard = this.#guard;
    const slip = guard && batch.find((query) => !guard.admits(query));
    if (slip) guard.onRefused(slip);
    return slip !== undefined;
  }

  #begin(batch: readonly Q[]): void {
    if (this.#values.length < batch.length) this.#values = new Float64Array(2 * batch.length);
    for (let k = 0; k < batch.length; k++) this.#values[k] = NaN;
    this.#batch = batch;
    this.#asked = 0;
    if (batch.length) this.#batchBegan = performance.now();
  }

  #endBatch(): void {
    if (this.#batch.length && this.#asked) {
      this.#timed.milliseconds += performance.now() - this.#batchBegan;
      this.#timed.rounds += Math.ceil(this.#asked / (this.asynchronous ? this.#oracle.concurrency ?? 1 : 1));
    }
    this.#batch = [];
  }

  #abandonBatch(): void {
    const batch = this.#batch;
    const values = this.#values;
    // Queries still in flight keep the old array to write to.
    this.#values = new Float64Array(0);
    this.#endBatch();
    for (const [k, query] of batch.entries()) {
      if (!Number.isNaN(values[k])) this.onAnswered?.(query, values[k]);
    }
  }

  #ask(query: Q): number | PromiseLike<number> {
    this.#budget.spend(1);
    try {
      return this.#oracle.value(this.#oracle.borrows ? query : query.slice() as Q);
    } catch (cause) {
      throw failure(cause, query, this.#wording);
    }
  }

  /** Answers as much of the batch as it can without waiting, and returns what to wait for. */
  #advance(): Promise<unknown> | undefined {
    for (;;) {
      if (this.#asked === this.#batch.length && this.#asked > 0) return;
      const now = performance.now();
      if (this.#deadline.hasPassed(now)) throw new Interrupted();
      if (now > this.#blockEnds) return this.#letEventsRun();
      if (this.#batch.length === 0) return;
      const k = this.#asked++;
      const value = this.#ask(this.#batch[k]);
      if (isPromise(value)) return this.#unlessStopped(this.#concurrently(k, value));
      this.#values[k] = checked(value, this.#batch[k], this.#wording);
    }
  }

  async #letEventsRun(): Promise<void> {
    await new Promise((resolve) => setTimeout(resolve));
    this.#blockEnds = performance.now() + LONGEST_BLOCK;
  }

  /** Keeps up to `concurrency` queries pending. After a failure it waits for those in flight, which are paid for. */
  async #concurrently(first: number, pending: PromiseLike<number>): Promise<void> {
    this.asynchronous = true;
    const batch = this.#batch;
    const values = this.#values;
    const errors: unknown[] = [];
    const receive = async (k: number, answer: number | PromiseLike<number>): Promise<void> => {
      values[k] = checked(
        await Promise.resolve(answer).catch((cause) => Promise.reject(failure(cause, batch[k], this.#wording))),
        batch[k],
        this.#wording,
      );
    };
    const lane = async (opening?: Promise<void>): Promise<void> => {
      try {
        if (opening) await opening;
        while (!errors.length && values === this.#values && this.#asked < batch.length) {
          if (this.#deadline.hasPassed()) throw new Interrupted();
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
    const { signal } = this.#deadline;
    return new Promise((resolve, reject) => {
      const stop = (): void => reject(new Interrupted());
      if (signal.aborted) stop();
      signal.addEventListener("abort", stop);
      work.then(resolve, reject).finally(() => signal.removeEventListener("abort", stop));
    });
  }
}
