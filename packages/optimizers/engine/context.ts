import { InputError, type Objective, SubmaxError } from "@submax/core";
import { checkNumber } from "@submax/core/internal";
import type { Problem, Progress } from "../problem.ts";
import type { Outcome } from "../result.ts";
import { Deadline } from "./deadline.ts";
import { Answers } from "./answers.ts";
import { AS_GIVEN, History, nested, type Restatement } from "./history.ts";
import { type Wording, wordingFor } from "./wording.ts";
import { answersFrom, spelled } from "./past_runs.ts";

/** A batch is held in memory whole, and no cluster answers more queries at once. */
const MOST_WIDTH = 100_000;

/** Ends a search that asked for more than its budget. The driver catches it; users never see it. */
export class BudgetExhausted extends SubmaxError {}

/** What ends a run early, where it is one of a series. */
export interface Goal {
  /** An answer of this value will do. */
  readonly enough?: number;
  /** A bound under this value makes further search pointless. */
  readonly futile?: number;
  /** True when the first answer is all that is wanted. */
  readonly firstAnswer?: boolean;
}

/** What a run says of its progress. The context adds the counts. */
export type Report = Omit<Progress, "iteration" | "queries">;

/** How a child differs from its parent. */
export interface ChildOptions {
  /** Its share of what the parent has left. */
  readonly maxQueries?: number;
  /** False where it is one of several, and must not fill the time. The deadline holds all the same. */
  readonly timed?: false;
  readonly goal?: Goal;
  /** How its queries and answers stand for the parent's. */
  readonly restatement?: Restatement;
  /** An objective with other values than the parent's, whose answers are kept apart. */
  readonly anotherFunction?: Objective;
  /** Puts its progress in the parent's terms, once the answer has been restated, or withholds it. */
  readonly reword?: (report: Report) => Report | undefined;
}

/** The counts that a context shares with all its children. */
class Tally {
  queries = 0;
  reports = 0;
  /** Arithmetic steps, counted roughly. */
  work = 0;
  /** Whether the objective has ever returned a promise. */
  asynchronous = false;
  /** Whether it has given a standard error, though it was said to be exact. */
  inexact = false;
  /** The time of the queries that were answered, and how many of them ran one after another. */
  milliseconds = 0;
  rounds = 0;
}

interface State {
  readonly seed: number;
  readonly width: number;
  readonly labels?: readonly string[];
  readonly signal?: AbortSignal;
  readonly tally: Tally;
  readonly budget: number;
  readonly lastQuery: number;
  readonly deadline: Deadline;
  readonly timed: boolean;
  readonly goal: Goal;
  readonly answers: Answers;
  readonly terms: Restatement;
  readonly onReport?: (report: Report) => void;
}

function widthOf({ width, objective }: Problem): number {
  if (width === undefined) {
    return Math.min(MOST_WIDTH, checkNumber("width", objective.concurrency ?? 1, "positive count"));
  }
  if (checkNumber("width", width, "positive count") <= MOST_WIDTH) return width;
  throw new InputError(
    `width is how many queries are asked at once, and must be at most ${MOST_WIDTH}; found ${width}`,
  );
}

/** What a run may spend and what it already knows. A child spends its parent's share, and one child runs at a time. */
export class RunContext {
  readonly seed: number;
  readonly width: number;
  /** The most queries that it may make, or Infinity. */
  readonly maxQueries: number;
  readonly deadline: Deadline;
  /** Whether there is a time limit, which is there to be used. */
  readonly timed: boolean;
  readonly goal: Goal;
  readonly history: History;
  readonly wording: Wording;
  readonly #state: State;
  readonly #tally: Tally;
  readonly #firstQuery: number;

  /** Lends the context of a user's problem to `work`. The clock starts here. */
  static async open<T>(problem: Problem, work: (context: RunContext) => Promise<T>): Promise<T> {
    const { maxQueries = Infinity, maxSeconds = Infinity, seed = 0, labels, signal, onProgress } = problem;
    const budget = maxQueries === Infinity ? Infinity : checkNumber("maxQueries", maxQueries, "count");
    const tally = new Tally();
    function onReport(report: Report): void {
      tally.reports++;
      onProgress!({ iteration: tally.reports, queries: tally.queries, ...report });
    }
    const context = new RunContext({
      seed,
      width: widthOf(problem),
      labels,
      signal,
      tally,
      budget,
      lastQuery: budget,
      deadline: new Deadline(checkNumber("maxSeconds", maxSeconds, "limit"), signal),
      timed: maxSeconds < Infinity,
      goal: {},
      answers: answersFrom(problem),
      terms: AS_GIVEN,
      onReport: onProgress && onReport,
    });
    return await context.#lend(work);
  }

  private constructor(state: State) {
    this.#state = state;
    this.#tally = state.tally;
    this.#firstQuery = state.tally.queries;
    this.seed = state.seed;
    this.width = state.width;
    this.maxQueries = state.lastQuery - this.#firstQuery;
    this.deadline = state.deadline;
    this.timed = state.timed;
    this.goal = state.goal;
    this.history = new History(state.answers, state.terms);
    this.wording = wordingFor(state.labels, state.terms.toOuter);
  }

  async #lend<T>(work: (context: RunContext) => Promise<T>): Promise<T> {
    try {
      return await work(this);
    } finally {
      this.deadline.release();
    }
  }

  child({ maxQueries = Infinity, timed, goal, restatement, anotherFunction, reword }: ChildOptions): RunContext {
    const { lastQuery, answers, terms, onReport } = this.#state;
    function passOn(inner: Report): void {
      const answer = (): ReturnType<Report["answer"]> => restatement!.toOuter(inner.answer()) as number[];
      const report = restatement ? { ...inner, answer } : inner;
      const shown = reword ? reword(report) : report;
      if (shown) onReport!(shown);
    }
    return new RunContext({
      ...this.#state,
      lastQuery: Math.min(lastQuery, this.#tally.queries + Math.max(0, maxQueries)),
      timed: timed ?? this.timed,
      goal: goal ?? this.goal,
      answers: anotherFunction ? new Answers(anotherFunction, answers) : answers,
      terms: restatement ? nested(terms, restatement) : terms,
      onReport: onReport && passOn,
    });
  }

  /** Lends `work` a child that has at least this long, even after the end. A first abort still stops it. */
  overtime<T>(seconds: number, work: (context: RunContext) => Promise<T>): Promise<T> {
    const { signal } = this.#state;
    const deadline = signal?.aborted
      ? new Deadline(seconds)
      : new Deadline(Math.max(seconds, (this.deadline.end - performance.now()) / 1000), signal);
    return new RunContext({ ...this.#state, deadline }).#lend(work);
  }

  /** The queries that it and its children have made. */
  get queries(): number {
    return this.#tally.queries - this.#firstQuery;
  }

  /** The most queries that the user has allowed the whole run, or Infinity. */
  get budget(): number {
    return this.#state.budget;
  }

  /** The queries of the user's whole run. */
  get allQueries(): number {
    return this.#tally.queries;
  }

  get queriesLeft(): number {
    return this.#state.lastQuery - this.#tally.queries;
  }

  /** Counts queries that are about to be made, or throws if they do not all fit. */
  spend(count: number): void {
    if (count > this.queriesLeft) throw new BudgetExhausted(`The budget of ${this.maxQueries} queries is spent`);
    this.#tally.queries += count;
  }

  /** The work of the user's whole run. */
  get work(): number {
    return this.#tally.work;
  }

  countWork(work: number): void {
    this.#tally.work += work;
  }

  /** Notes that so many queries in a row were answered in this time. */
  notePace(milliseconds: number, rounds: number): void {
    this.#tally.milliseconds += milliseconds;
    this.#tally.rounds += rounds;
  }

  /** How long an answer has taken on average, or 0 before the first. */
  get secondsPerQuery(): number {
    return this.#tally.milliseconds / 1000 / Math.max(1, this.#tally.rounds);
  }

  get asynchronous(): boolean {
    return this.#tally.asynchronous;
  }

  noteAsynchronous(): void {
    this.#tally.asynchronous = true;
  }

  get inexact(): boolean {
    return this.#tally.inexact;
  }

  noteInexact(): void {
    this.#tally.inexact = true;
  }

  /** Ends an iteration. `report` is called only if somebody watches. */
  report(report: () => Report): void {
    this.#state.onReport?.(report());
  }

  /** What a result says of the user's whole run, whichever part of it is speaking. */
  totals(): Pick<Outcome, "queries" | "seed" | "width" | "seconds" | "failures"> {
    const failures = this.#state.answers.failures.map(({ query, message }) => ({ ...spelled(query), message }));
    const { seed, width, deadline } = this;
    return {
      queries: this.#tally.queries,
      seed,
      width,
      seconds: deadline.elapsedSeconds,
      ...failures.length && { failures },
    };
  }
}
