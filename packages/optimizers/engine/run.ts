import { type Objective, OracleError, type Query, Random, type Search, SubmaxError } from "@submax/core";
import { type Result, RunError, type StopReason } from "../result.ts";
import type { Report, RunContext } from "./context.ts";
import { Driver, type Ending } from "./driver.ts";
import { Meter } from "./effort.ts";
import { provenGap } from "./gap.ts";
import { Incumbent } from "./incumbent.ts";
import { Ledger } from "./ledger.ts";
import { meanOf, measure, pooled } from "./measure.ts";
import type { Workspace } from "./method.ts";
import type { Found, Instance } from "./solver.ts";
import { fingerprint } from "./fingerprint.ts";
import type { Trial } from "./answers.ts";

/** The seconds that a stopped run may take for a closing step, which leaves the rest of a second for stopping. */
export const GRACE_SECONDS = 0.4;
/** A last query that takes longer than this multiple of the usual is taken to hang. */
const LATE_ANSWER = 2;
/** The fresh samples of a stopped noisy run, as far as the grace allows: enough for a usable standard error. */
const NOISY_SAMPLES = 30;
const INEXACT = "the objective gave a stderr, so its values are not exact. The search took them as exact, and the " +
  "answer's value may flatter it; set noisy to true";

export const VALUE_FROM_PAST =
  "The value is the mean of the samples for which this answer was chosen, so it may be too high";

/** The state of one solver's run on one problem. Each domain has its own kind. Methods get a workspace instead. */
export abstract class Run<Q extends Query = Query> {
  readonly objective: Objective;
  readonly context: RunContext;
  /** The gap that the user wants proven. */
  readonly gap?: number;
  readonly random: Random;
  readonly meter: Meter;
  readonly incumbent: Incumbent<Q> = new Incumbent(
    () => this.report(),
    (answer) => this.context.history.hasFailed(answer),
  );
  readonly ledger: Ledger = new Ledger((message) => this.warn(message));
  readonly warnings: string[] = [];
  readonly stages: string[] = [];
  stopReason: StopReason = "completed";
  /** Whether the objective is a sample of a true one, so that the ledger bounds only the sample. */
  readonly sampled: boolean = false;
  /** Whether somebody waits for the answer. */
  readonly interactive: boolean = false;
  /** Whether the search for a first answer came to its end. */
  started = false;
  /** Shown each answered query of a batch that a limit cut short. */
  onAnswered?(query: Q, value: number): void;
  #reportedBound?: number;

  constructor({ objective, gap }: Instance, context: RunContext) {
    this.objective = objective;
    this.context = context;
    this.gap = gap;
    this.random = new Random(context.seed);
    this.meter = new Meter(context);
    this.ledger.wording = context.wording;
    context.history.onStandIn = () => this.ledger.discredit("some queries failed, and their values are unknown");
    if (context.inexact) this.ledger.discredit(INEXACT);
  }

  /** Whether a `feasibleOnly` objective may be asked this. */
  protected abstract admits(query: Q): boolean;

  /** Adds the answer, and what only this domain knows of it, to what every run reports. */
  protected abstract complete(result: Omit<Result, "selected" | "x">): Pick<Found, "result" | "slopes">;

  /** Makes the most of an answer that was cut short. */
  protected async salvage(): Promise<void> {}

  /** Whether the time limit or the user has ended the run. */
  get interrupted(): boolean {
    return this.stopReason === "aborted" || this.stopReason === "time-limit";
  }

  /** The gap that the ledger proves of the incumbent. */
  get provenGap(): number {
    const { value } = this.incumbent;
    return provenGap(value, this.ledger.upperBound(value));
  }

  /** Whether the answer is worth as much as the goal asks. */
  get hasEnough(): boolean {
    return this.incumbent.value >= (this.context.goal.enough ?? Infinity);
  }

  /** Whether the bound is as close to the answer as the user wants, or meets it. */
  get closeEnough(): boolean {
    if (this.hasEnough) return true;
    if (!this.#boundIsClose) return false;
    this.ledger.check();
    return this.#boundIsClose;
  }

  get #boundIsClose(): boolean {
    const { futile } = this.context.goal;
    if (futile !== undefined && (this.ledger.upperBound(this.incumbent.value) ?? Infinity) < futile) return true;
    return this.ledger.closes(this.incumbent.value) || (this.gap !== undefined && this.provenGap <= this.gap);
  }

  /** The part of a workspace that every kind of problem shares. */
  workspace(): Omit<Workspace<Q>, "opaque" | "smallestStep"> {
    const { objective, random, gap, meter, incumbent, ledger, context: { width, history } } = this;
    return {
      objective,
      random,
      width,
      gap,
      history,
      effort: meter,
      incumbent,
      ledger,
      provenGap: () => this.provenGap,
      warn: (message) => this.warn(message),
    };
  }

  #driver(context: RunContext): Driver<Q> {
    const refusal = "A search ended early, because feasibleOnly kept it from asking about";
    return new Driver<Q>(this.objective, context, {
      admits: (query) => this.admits(query),
      onRefused: (query) => {
        if (this.warnings.some((warning) => warning.startsWith(refusal))) return;
        this.warn(`${refusal} ${context.wording.point(query)}`);
      },
      onInexact: () => this.ledger.discredit(INEXACT),
      onAnswered: (query, value) => this.onAnswered?.(query, value),
    });
  }

  /** Answers a search's queries, and notes the limit that stopped it, if one did. */
  async drive(search: Search<Query>, shouldPause?: () => boolean): Promise<Ending> {
    const ending = await this.#driver(this.context).drive(search as Search<Q>, shouldPause);
    if (ending !== "done" && ending !== "paused") this.stopReason = ending;
    return ending;
  }

  /** Answers a closing step's queries, for at least this long even if the run has been stopped. */
  driveLate(search: Search<Query>, seconds: number): Promise<Ending> {
    return this.context.overtime(seconds, (late) => this.#driver(late).drive(late.history.serve(search) as Search<Q>));
  }

  warn(message: string): void {
    if (!this.warnings.includes(message)) this.warnings.push(message);
  }

  /** Ends an iteration. */
  report(): void {
    this.#reportedBound = this.ledger.bound;
    this.context.report(() => this.progress());
  }

  /** Reports a bound that has moved since the last answer was reported. */
  reportBound(): void {
    if (this.#reportedBound !== undefined && this.ledger.bound !== this.#reportedBound) this.report();
  }

  protected progress(): Report {
    const { ledger, incumbent } = this;
    const { assumes, confidence } = ledger;
    const upperBound = this.sampled ? null : ledger.peek(incumbent.value);
    return {
      value: incumbent.value,
      ...upperBound !== null && { upperBound, assumes: [...assumes], ...confidence !== undefined && { confidence } },
      answer: () => incumbent.answer() as number[] | Float64Array,
    };
  }

  /** Starts from the best feasible one of the user's past runs. The incumbent must have its guard. */
  takeUpPast(): void {
    const past = this.context.history.past<Q>();
    if (!this.objective.noisy) {
      for (const { query, value } of past) this.incumbent.offer(query, value);
    } else if (this.#takeBestSampled(past)) this.report();
  }

  #takeBestSampled(trials: readonly Trial<Q>[]): boolean {
    return pooled(trials).sort((a, b) => b.value - a.value).some(({ query }) => this.incumbent.replace(query, NaN));
  }

  /** For a noisy answer that got no fresh sample. One that failed, or a guess on no query at all, gives way. */
  #valueFromHistory(): void {
    const { incumbent, context: { history, queries } } = this;
    const trials = history.trials<Q>();
    function samplesOf(answer: Q): Trial<Q>[] {
      const key = fingerprint(answer);
      return trials.filter(({ query }) => fingerprint(query) === key);
    }
    if (history.hasFailed(incumbent.answer())) this.#takeBestSampled(trials);
    else if (queries) return;
    else if (!samplesOf(incumbent.answer()).length) this.#takeBestSampled(trials);
    const samples = samplesOf(incumbent.answer());
    if (!samples.length) return;
    const { value, standardError } = meanOf(samples.map(({ value }) => value), samples.map((s) => s.standardError));
    incumbent.replace(incumbent.answer(), value, { standardError });
    this.warn(VALUE_FROM_PAST);
  }

  /** Values an answer that has no value. A user who aborted is not kept waiting for a slow asynchronous query. */
  async #valueAnswer(): Promise<void> {
    const { secondsPerQuery, asynchronous, queriesLeft } = this.context;
    const impatient = this.stopReason === "aborted" && asynchronous;
    if (impatient && secondsPerQuery >= GRACE_SECONDS) return;
    // Half the grace, since the time of a query is only an estimate.
    const affordable = secondsPerQuery > 0 ? Math.floor(GRACE_SECONDS / 2 / secondsPerQuery) : 1;
    const samples = this.objective.noisy && this.interrupted ? Math.min(NOISY_SAMPLES, affordable, queriesLeft) : 1;
    const seconds = GRACE_SECONDS + (impatient ? 0 : LATE_ANSWER * secondsPerQuery);
    const ending = await this.driveLate(measure(this.incumbent, Math.max(1, samples)), seconds);
    if (Number.isNaN(this.incumbent.value) && this.objective.noisy) this.#valueFromHistory();
    if (ending === "done" || ending === "query-budget") return;
    if (!this.interrupted) this.stopReason = this.context.deadline.reason;
    this.warn("The answer has no value, because the objective did not give one in time");
  }

  #finalStopReason(): StopReason {
    const { stopReason, ledger, incumbent } = this;
    const finished = stopReason === "completed" || stopReason === "query-budget";
    if (!finished || !this.closeEnough || !ledger.tested) return stopReason;
    return ledger.provesOptimal(incumbent.value) ? "optimal" : "gap";
  }

  #found(algorithm: string): Found {
    const { ledger, incumbent: { value, details: { standardError } } } = this;
    ledger.confront(value);
    ledger.check();
    const upperBound = ledger.upperBound(value);
    const { result, slopes } = this.complete({
      value,
      ...standardError !== undefined && { standardError },
      upperBound,
      ...ledger.confidence !== undefined && { confidence: ledger.confidence },
      assumes: upperBound === null ? [] : [...ledger.assumes],
      ...this.context.totals(),
      algorithm,
      stages: this.stages,
      stopReason: this.#finalStopReason(),
      warnings: this.warnings,
    });
    return { result, slopes, ledger, provenGap: provenGap(result.value, result.upperBound, result.distance) };
  }

  #noAnswer(): SubmaxError {
    const { stopReason } = this;
    if (stopReason === "time-limit") return new SubmaxError("The time was up before any feasible answer was found");
    if (stopReason === "aborted") return new SubmaxError("The run was aborted before any feasible answer was found");
    return new SubmaxError("No feasible answer was found, though there may be one; a time limit lets the search go on");
  }

  /** Lets `work` leave its answer in the incumbent, and reports the best one however that ends. */
  async execute(algorithm: string, work: () => Promise<unknown>): Promise<Found> {
    try {
      await work();
      if (!this.incumbent.exists) throw this.#noAnswer();
      if (this.interrupted) await this.salvage();
      if (Number.isNaN(this.incumbent.value)) await this.#valueAnswer();
      const failure = Number.isNaN(this.incumbent.value) && this.context.totals().failures?.at(-1);
      if (failure && !this.interrupted) {
        throw new OracleError(
          `No feasible answer has a value, because its queries failed. The last: ${failure.message}`,
        );
      }
      return this.#found(algorithm);
    } catch (error) {
      if (!(error instanceof OracleError) || !this.incumbent.exists) throw error;
      this.stopReason = "failed";
      throw new RunError(error, this.#found(algorithm).result);
    }
  }
}
