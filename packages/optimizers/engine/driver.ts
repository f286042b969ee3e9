import { type Objective, type Oracle, OracleError, type Query, type Search } from "@submax/core";
import {
  type Answer,
  answerOf,
  errorIn,
  FatalError,
  flawIn,
  isPromise,
  messageOf,
  unlessAborted,
  valueIn,
} from "@submax/core/internal";
import { OracleDeadlinePassed, withOracleDeadline } from "@submax/linear/internal";
import { BudgetExhausted, type RunContext } from "./context.ts";
import type { Deadline } from "./deadline.ts";
import { errorsBeside, forgetErrors, noteError } from "./standard_errors.ts";
import type { Wording } from "./wording.ts";

/** How a turn of a search ended. Only a paused search can go on. */
export type Ending = "done" | "paused" | "query-budget" | "time-limit" | "aborted";

/** How long an LP may run past the deadline, in milliseconds, so that even a limit of 0 gets a first vertex. */
const ORACLE_OVERTIME = 250;

class Interrupted extends Error {}

const SKIPPED = Symbol("a failure that is skipped");
type Outcome = Answer | typeof SKIPPED;

/** A run that skips failures stops all the same once it has had so many, and they are this share of its queries. */
const HOPELESS = { failures: 20, share: 0.9 };
const HINT = 'To go on without such queries, set onFailure to "skip"';

/** What a driver asks of its run, and tells it. */
export interface Supervisor<Q extends Query> {
  /** The last check on the queries of a `feasibleOnly` objective. */
  admits(query: Q): boolean;
  /** Hears that a search was ended for a query that is not admitted. */
  onRefused(query: Q): void;
  /** Hears that a function that was said to be exact has given a standard error. */
  onInexact(): void;
  /** Shown each answered query of a batch that was cut short. */
  onAnswered(query: Q, value: number): void;
}

/** Answers a search's queries. It is the only caller of `objective.value`, and stays synchronous while that does. */
export class Driver<Q extends Query> {
  readonly #oracle: Oracle<Q>;
  readonly #context: RunContext;
  readonly #wording: Wording;
  readonly #deadline: Deadline;
  readonly #supervisor?: Supervisor<Q>;
  #batch: readonly Q[] = [];
  #values = new Float64Array(0);
  #hasErrors = false;
  #asked = 0;
  #batchBegan = 0;
  /** When a promise was last kept. A query that hangs says nothing of how long the others take. */
  #lastAnswered?: number;

  constructor(objective: Objective, context: RunContext, supervisor?: Supervisor<Q>) {
    this.#oracle = objective as Oracle<Query>;
    this.#context = context;
    this.#wording = context.wording;
    this.#deadline = context.deadline;
    this.#supervisor = supervisor;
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
        this.#endBatch(request.length);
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
    const supervisor = this.#supervisor;
    if (!supervisor || !this.#oracle.feasibleOnly) return false;
    const slip = batch.find((query) => !supervisor.admits(query));
    if (slip) supervisor.onRefused(slip);
    return slip !== undefined;
  }

  #begin(batch: readonly Q[]): void {
    if (this.#values.length < batch.length) this.#values = new Float64Array(2 * batch.length);
    for (let k = 0; k < batch.length; k++) this.#values[k] = NaN;
    if (this.#hasErrors) forgetErrors(this.#values);
    this.#batch = batch;
    this.#asked = 0;
    if (batch.length) this.#batchBegan = performance.now();
  }

  #endBatch(answered: number): void {
    const { asynchronous } = this.#context;
    const rounds = Math.ceil(answered / (asynchronous ? this.#oracle.concurrency ?? 1 : 1));
    if (rounds) this.#context.notePace((this.#lastAnswered ?? performance.now()) - this.#batchBegan, rounds);
    this.#batch = [];
    this.#lastAnswered = undefined;
  }

  #abandonBatch(): void {
    const values = this.#values;
    const answered = [...this.#batch.entries()].filter(([k]) => !Number.isNaN(values[k]));
    // Queries still in flight keep the old array to write to.
    this.#values = new Float64Array(0);
    this.#endBatch(answered.length);
    for (const [k, query] of answered) {
      this.#context.history.record(query, values[k], errorsBeside(values)?.[k]);
      this.#supervisor?.onAnswered(query, values[k]);
    }
  }

  /** Ends the run, unless failures are to be skipped. The query's value then stays NaN. */
  #fail(query: Q, message: string, options?: ErrorOptions): typeof SKIPPED {
    if (this.#oracle.onFailure !== "skip") throw new OracleError(`${message}\n${HINT}`, options);
    const failures = this.#context.history.fail(query, message);
    const queries = this.#context.allQueries;
    if (failures < HOPELESS.failures || failures < HOPELESS.share * queries) return SKIPPED;
    throw new OracleError(
      `${failures} of ${queries} queries failed, so the run has stopped. The last: ${message}`,
      options,
    );
  }

  #threw(query: Q, cause: unknown): typeof SKIPPED {
    const message = `The objective failed at ${this.#wording.point(query)}: ${messageOf(cause)}`;
    if (cause instanceof FatalError) throw new OracleError(message, { cause });
    return this.#fail(query, message, { cause });
  }

  #ask(query: Q): Outcome | PromiseLike<Answer> {
    this.#context.spend(1);
    try {
      return answerOf(this.#oracle, this.#oracle.borrows ? query : query.slice() as Q);
    } catch (cause) {
      return this.#threw(query, cause);
    }
  }

  /** Checks the answer to a query, and writes it to its place among `values`. */
  #take(answer: Outcome, query: Q, values: Float64Array, place: number): void {
    if (Number.isFinite(answer)) {
      values[place] = answer as number;
      return;
    }
    if (answer === SKIPPED) return;
    const flaw = flawIn(answer);
    if (flaw) {
      this.#fail(
        query,
        `The objective returned ${flaw.found} at ${this.#wording.point(query)}; expected ${flaw.expected}`,
      );
      return;
    }
    values[place] = valueIn(answer);
    const error = errorIn(answer);
    if (error === undefined) return;
    this.#hasErrors = true;
    noteError(values, place, error);
    if (error === 0 || this.#oracle.noisy) return;
    this.#context.noteInexact();
    this.#supervisor?.onInexact();
  }

  /** Answers as much of the batch as it can without waiting, and returns what to wait for. */
  #advance(): Promise<unknown> | undefined {
    for (;;) {
      if (this.#asked === this.#batch.length && this.#asked > 0) return;
      const now = performance.now();
      if (this.#deadline.hasPassed(now)) throw new Interrupted();
      const events = this.#deadline.letEventsRun(now);
      if (events) return events;
      if (this.#batch.length === 0) return;
      const k = this.#asked++;
      const value = this.#ask(this.#batch[k]);
      if (isPromise(value)) return this.#unlessStopped(this.#concurrently(k, value));
      this.#take(value, this.#batch[k], this.#values, k);
    }
  }

  /** Keeps up to `concurrency` queries pending. After a failure it waits for those in flight, which are paid for. */
  async #concurrently(first: number, pending: PromiseLike<Answer>): Promise<void> {
    this.#context.noteAsynchronous();
    const batch = this.#batch;
    const values = this.#values;
    const errors: unknown[] = [];
    const receive = async (k: number, answer: Outcome | PromiseLike<Answer>): Promise<void> => {
      this.#take(await Promise.resolve(answer).catch((cause) => this.#threw(batch[k], cause)), batch[k], values, k);
      this.#lastAnswered = performance.now();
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
    return unlessAborted(work, signal).catch((error) => {
      throw signal.aborted && error === signal.reason ? new Interrupted() : error;
    });
  }
}
