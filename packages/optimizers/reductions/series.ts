import {
  type ContinuousFunction,
  type IndexSet,
  InfeasibleError,
  InputError,
  type Objective,
  OracleError,
  type Polytope,
  type Query,
  type Search,
  SubmaxError,
} from "@submax/core";
import { FatalError } from "@submax/core/internal";
import type { ChildOptions, Report, RunContext } from "../engine/context.ts";
import { Driver } from "../engine/driver.ts";
import { provenGap } from "../engine/gap.ts";
import type { Trial } from "../engine/answers.ts";
import { FRESH_SAMPLES } from "../engine/measure.ts";
import type { Found, Instance, Solver } from "../engine/solver.ts";
import { errorsBeside } from "../engine/standard_errors.ts";
import { limitsOf } from "../points/geometry/limits.ts";
import { marginsOf } from "../points/geometry/margins.ts";
import { type Assumption, type Result, RunError, type StartResult, type StopReason } from "../result.ts";
import { defaultQueries } from "../shared/default_queries.ts";
import { feasibilityOf } from "./feasibility.ts";
import { recallingOnce } from "./target/attempts.ts";
import { type Measured, measured } from "./target/trim.ts";

/** A bound within this share of a value is that value, and one that is beaten by more than `beaten` is false. */
const CLOSE = { closed: 1e-13, beaten: 1e-9 };

/** A feasible answer, with the result that it came from if that was about the problem's own function. */
export interface Candidate extends Measured {
  readonly from?: Result;
  /** Its distance, where the objective has one and that is known. */
  readonly distance?: number;
}

/** No feasible answer is worth more than `upperBound`. */
export interface Proof {
  readonly upperBound: number;
  readonly assumes: readonly Assumption[];
  readonly confidence?: number;
  readonly tested: boolean;
}

/** One run of a series. */
export interface Step extends Omit<ChildOptions, "timed" | "restatement"> {
  readonly changes: Partial<Instance>;
  /** True where its function only steers the search, so that its warnings and refutations say nothing of the problem. */
  readonly steers?: boolean;
  /** What is known already of `anotherFunction`. */
  readonly earlier?: readonly Trial[];
}

/** Whether the objective is a fixed sample of a true function, which assesses answers afresh. */
export function isSample(objective: Objective): boolean {
  return objective.domain === "set" && objective.assess !== undefined;
}

export function candidateOf(result: Result): Candidate {
  const { value, standardError } = result;
  return { answer: "x" in result ? result.x : result.selected, value, standardError, from: result };
}

export function proofOf({ result: { upperBound, assumes = [], confidence }, ledger }: Found): Proof | undefined {
  return upperBound === null ? undefined : { upperBound, assumes, confidence, tested: ledger.tested };
}

/** Whether an answer of this value shows a proof to be false. */
export function beats(value: number, { upperBound }: Proof): boolean {
  return value > upperBound + CLOSE.beaten * Math.abs(value);
}

/** Runs on related problems that together solve one: their queries, their best answer, and the bounds that stand. */
export class Series {
  readonly problem: Instance;
  readonly context: RunContext;
  /** A query that has failed is no answer. */
  readonly isFeasible: (query: Query) => boolean;
  readonly stages = new Set<string>();
  readonly warnings: Set<string>;
  /** The queries of a black box when the user sets no limit, the user's limit, or Infinity. */
  readonly planned: number;
  /** Under noise, the fresh samples that measure one answer. As many are kept back for the last. */
  readonly samples: number;
  best?: Candidate;
  start?: Omit<StartResult, "gain">;
  readonly #solver: Solver;
  readonly #proofs: Proof[] = [];
  readonly #ledgers: Found["ledger"][] = [];

  /** `cheap` says that the runs' own default effort is enough of a limit. */
  constructor(solver: Solver, problem: Instance, context: RunContext, cheap: boolean) {
    const objection = solver.objection(problem);
    if (objection !== undefined) throw new InputError(objection);
    const { noisy, dimension, warnings } = problem.objective;
    const { share, least, most } = FRESH_SAMPLES;
    this.#solver = solver;
    this.problem = { ...problem, objective: recallingOnce(problem, context) };
    this.context = context;
    const isFeasible = feasibilityOf(problem);
    this.isFeasible = (query) => isFeasible(query) && !context.history.hasFailed(query);
    this.warnings = new Set(warnings);
    this.planned = context.maxQueries < Infinity || (cheap && !noisy) ? context.maxQueries : defaultQueries(dimension);
    this.samples = noisy ? Math.min(most, Math.max(least, Math.floor(share * this.planned))) : 0;
  }

  get queriesLeft(): number {
    return Math.max(0, this.planned - this.context.queries - this.samples);
  }

  /** A share of the queries that are left, but `least` where that leaves some. */
  share(part: number, least: number = 0): number {
    const left = this.queriesLeft;
    return Math.ceil(Math.max(part * left, Math.min(least, (1 + part) / 2 * left)));
  }

  get exhausted(): boolean {
    return this.context.deadline.hasPassed() || this.queriesLeft <= this.samples;
  }

  /** Whether the limits, the goal or the bound leave no reason to go on. */
  get over(): boolean {
    if (!this.best) return false;
    const { enough = Infinity, futile = -Infinity } = this.context.goal;
    const { proof } = this;
    if (this.exhausted || this.best.value >= enough) return true;
    return !!proof && (proof.upperBound < futile || (proof.tested && this.#gap <= (this.problem.gap ?? 0)));
  }

  /** Whether no run has refuted what a proof assumes. */
  stands({ assumes }: Pick<Proof, "assumes">): boolean {
    return this.#ledgers.every((ledger) => ledger.allows(assumes));
  }

  /** The least bound that stands. Bounds from samples may each be the unlucky one, so their risks add up. */
  get proof(): Proof | undefined {
    const value = this.best?.value ?? NaN;
    const beaten = this.#proofs.filter((proof) => beats(value, proof));
    const refuted = new Set(beaten.flatMap(({ assumes }) => assumes));
    const [least] = this.#proofs
      .filter((proof) => !beaten.includes(proof) && this.stands(proof) && !proof.assumes.some((a) => refuted.has(a)))
      .sort((a, b) => a.upperBound - b.upperBound || a.assumes.length - b.assumes.length);
    if (!least) return undefined;
    const closes = least.upperBound <= value + CLOSE.closed * Math.abs(value);
    const risk = this.#proofs.reduce((total, { confidence = 1 }) => total + (1 - confidence), 0);
    return { ...least, ...closes && { upperBound: value }, ...least.confidence && { confidence: 1 - risk } };
  }

  get #gap(): number {
    return provenGap(this.best!.value, this.proof?.upperBound ?? null, this.#distanceOf(this.best!));
  }

  #distanceOf({ answer, distance, from }: Candidate): number | undefined {
    const { objective } = this.problem;
    return distance ?? from?.distance ??
      (objective.domain === "set" ? objective.distance?.(answer as IndexSet) : undefined);
  }

  prove(proof: Proof | undefined): void {
    if (proof) this.#proofs.push(proof);
  }

  /** Keeps a feasible answer if it is the best so far, and says so. At equal value a larger set wins. */
  offer(found: Candidate): boolean {
    const { best } = this;
    if (this.context.history.hasFailed(found.answer)) return false;
    const better = !best || found.value > best.value || (Number.isNaN(best.value) && Number.isFinite(found.value));
    const fuller = found.value === best?.value && found.answer.length > best.answer.length;
    if (better || fuller || (found.from && found.value === best.value && !best.from)) this.best = found;
    if (better) this.context.report(() => this.progress()!);
    return better;
  }

  /** Offers what an exact function answered before the series began. */
  recall(): void {
    const { objective } = this.problem;
    if (objective.noisy || isSample(objective)) return;
    const trials = this.context.history.trials().sort((a, b) => b.value - a.value);
    const found = trials.find(({ query }) => this.isFeasible(query));
    if (found) this.offer({ answer: found.query, value: found.value });
  }

  /** The best answer so far, or a run's own feasible one where that is better. */
  progress(own?: Pick<Report, "value" | "answer">): Report | undefined {
    const { best, proof } = this;
    const shown = best && !(own && own.value > best.value)
      ? { value: best.value, answer: () => best.answer.slice() as number[] }
      : own && { value: own.value, answer: own.answer };
    if (!shown || !proof || proof.confidence || beats(shown.value, proof)) return shown;
    return { ...shown, upperBound: proof.upperBound, assumes: proof.assumes };
  }

  /** Nothing comes of a run that the deadline or skipped failures left without an answer, where another has one. */
  async run({ changes, steers, earlier = [], ...options }: Step): Promise<Found | undefined> {
    const context = this.context.child({ reword: (report) => this.progress(report), ...options, timed: false });
    for (const { query, value } of earlier) context.history.record(query, value);
    try {
      const found = await this.#solver.solve(
        { ...this.problem, gap: undefined, start: undefined, ...changes },
        context,
      );
      for (const stage of found.result.stages) this.stages.add(stage);
      if (steers) return found;
      // What a run says of its share of the queries would mislead about the user's limit.
      for (const warning of found.result.warnings) if (!warning.includes("maxQueries")) this.warnings.add(warning);
      this.#ledgers.push(found.ledger);
      return found;
    } catch (error) {
      const late = error instanceof SubmaxError && !(error instanceof OracleError) && context.deadline.hasPassed();
      const skipped = error instanceof RunError && Number.isNaN(error.best.value) &&
        this.problem.objective.onFailure === "skip" && !(error.cause instanceof FatalError);
      if ((late || skipped) && this.best && !(error instanceof InfeasibleError)) return undefined;
      throw error;
    }
  }

  /** Answers a search's queries, which it has made sure may be asked, until it ends or meets a limit. */
  async drive(search: Search<Query>, maxQueries: number = this.queriesLeft): Promise<void> {
    const context = this.context.child({ maxQueries });
    await new Driver(this.problem.objective, context).drive(context.history.serve(search));
  }

  /** The values of as many of these as the limits allow. The others are NaN. */
  async valuesOf(queries: readonly Query[], maxQueries?: number): Promise<number[]> {
    const values = queries.map(() => NaN);
    const { width } = this.context;
    function* search(): Search<Query> {
      for (let from = 0; from < queries.length; from += width) {
        const batch = queries.slice(from, from + width);
        const answers = yield batch;
        for (const k of batch.keys()) values[from + k] = errorsBeside(answers)?.[k] === Infinity ? NaN : answers[k];
      }
    }
    await this.drive(search(), maxQueries);
    return values;
  }

  /** The mean of fresh samples, as far as the limits allow. */
  async fresh(answer: Query, wanted: number = this.samples): Promise<Measured | undefined> {
    const samples = Math.min(wanted, this.context.queriesLeft);
    let found: Measured | undefined;
    function* search(): Search<Query> {
      found = yield* measured(answer, samples);
    }
    if (samples > 0) await this.drive(search(), samples);
    return Number.isFinite(found?.value) ? found : undefined;
  }

  #stopReason(): StopReason {
    const { context: { deadline, maxQueries }, problem: { gap = 0, objective }, proof } = this;
    const exact = !proof?.confidence && !isSample(objective) && this.best!.standardError === undefined;
    if (proof?.tested && exact && this.#gap === 0) return "optimal";
    if (proof?.tested && gap > 0 && this.#gap <= gap) return "gap";
    if (deadline.signal.aborted) return deadline.reason;
    return this.exhausted && maxQueries < Infinity ? "query-budget" : "completed";
  }

  /** The answer, with what only its domain says of it. */
  #answer(found: Candidate, room: number): Partial<Result> {
    const { answer, value, from } = found;
    const { problem: { objective, constraint }, start } = this;
    if (answer instanceof Float64Array) {
      const own = from && "x" in from ? from.margins : undefined;
      const margins = own ?? marginsOf(limitsOf(objective as ContinuousFunction, constraint as Polytope), answer);
      return { x: answer, ...start && { start: { ...start, gain: value - start.value } }, margins };
    }
    const distance = this.#distanceOf(found);
    return {
      selected: [...answer],
      ...from && "gains" in from && { gains: from.gains },
      ...distance !== undefined && distance < Infinity && { distance, distanceBound: Math.max(0, distance - room) },
    };
  }

  found(stopReason: StopReason = this.#stopReason()): Found {
    const { proof } = this;
    const { value, standardError } = this.best!;
    const result = {
      ...this.#answer(this.best!, (proof?.upperBound ?? Infinity) - value),
      value,
      ...standardError !== undefined && { standardError },
      upperBound: proof?.upperBound ?? null,
      ...proof?.confidence && { confidence: proof.confidence },
      assumes: proof?.assumes ?? [],
      ...this.context.totals(),
      algorithm: this.#solver.name,
      stages: [...this.stages],
      stopReason,
      warnings: [...this.warnings],
    } as Result;
    const allows = (assumes: readonly Assumption[]): boolean => this.stands({ assumes });
    return { result, provenGap: this.#gap, ledger: { allows, tested: proof?.tested ?? true } };
  }

  /** Lets `work` leave its answer in `best`. After a failure, `rescue` may offer what the failed run had found. */
  async conclude(work: () => Promise<void>, rescue: (failed: Result) => void): Promise<Found> {
    try {
      await work();
      return this.found();
    } catch (error) {
      if (error instanceof RunError) rescue(error.best);
      if (!(error instanceof OracleError)) throw error;
      if (this.best) throw new RunError(error, this.found("failed").result);
      throw new OracleError(error.message, { cause: error.cause });
    }
  }
}
