import { type IndexSet, type Objective, type Query, Random, type Search } from "@submax/core";
import { checkNumber, describe, QueryBudget } from "@submax/core/internal";
import type { Problem, Progress } from "../problem.ts";
import type { StopReason } from "../result.ts";
import { Deadline } from "./deadline.ts";
import { Driver, type Ending } from "./driver.ts";
import { Meter } from "./effort.ts";
import { feasibilityTest, type Guard } from "../reductions/feasible_only.ts";
import { provenGap } from "./gap.ts";
import { Incumbent } from "./incumbent.ts";
import { Ledger } from "./ledger.ts";
import type { Workspace } from "./method.ts";
import { wordingOf } from "./wording.ts";

/** What ends a run early, where it is one of a series that looks for a target. */
export interface Goal {
  /** An answer of this value will do. */
  readonly enough?: number;
  /** A bound under this value makes further search pointless. */
  readonly futile?: number;
}

/** The state of one run. Methods never see it: they get a workspace. */
export class Run<Q extends Query> {
  readonly objective: Objective;
  readonly seed: number;
  readonly width: number;
  readonly random: Random;
  readonly budget: QueryBudget;
  readonly deadline: Deadline;
  /** Whether the user has set a time limit. */
  readonly timed: boolean;
  /** The gap that the user wants proven. */
  readonly gap?: number;
  /** The feasible point at which the user wants the search to begin. */
  readonly start?: Float64Array;
  #valueAtNoDistance = Infinity;
  readonly meter: Meter;
  readonly driver: Driver<Q>;
  /** Present for a `feasibleOnly` objective. Every driver of the run takes it. */
  readonly guard?: Guard;
  readonly incumbent: Incumbent<Q> = new Incumbent(() => this.report());
  readonly ledger: Ledger = new Ledger((message) => this.warn(message));
  readonly warnings: string[] = [];
  readonly stages: string[] = [];
  stopReason: StopReason = "completed";
  goal?: Goal;
  /** What is known of each element's gain, by which a stopped run fills up its set. */
  knownGains?: Float64Array;
  readonly #onProgress?: (progress: Progress) => void;
  #iteration = 0;
  #reportedBound = Infinity;

  constructor(problem: Problem) {
    const { objective, maxQueries = Infinity, maxSeconds = Infinity, seed = 0 } = problem;
    this.objective = objective;
    this.seed = seed;
    if (objective.domain === "set") this.warnings.push(...new Set(objective.warnings));
    this.start = problem.start && Float64Array.from(problem.start);
    this.ledger.wording = wordingOf(objective);
    this.random = new Random(seed);
    this.width = checkNumber("width", problem.width ?? objective.concurrency ?? 1, "positive count");
    this.budget = new QueryBudget(maxQueries === Infinity ? Infinity : checkNumber("maxQueries", maxQueries, "count"));
    this.gap = problem.gap;
    this.timed = maxSeconds < Infinity;
    this.deadline = new Deadline(checkNumber("maxSeconds", maxSeconds, "limit"), problem.signal);
    this.meter = new Meter(this.budget, this.deadline.signal, this.timed);
    if (objective.feasibleOnly) {
      this.guard = {
        admits: feasibilityTest(problem),
        onRefused: (query) => this.#onRefused(query),
      };
    }
    this.driver = new Driver(objective, this.budget, this.deadline, this.guard);
    this.#onProgress = problem.onProgress;
  }

  #onRefused(query: Query): void {
    const lead = "A search ended early, because feasibleOnly kept it from asking about";
    if (!this.warnings.some((warning) => warning.startsWith(lead))) this.warn(`${lead} ${describe(query)}`);
  }

  /** Whether the time limit or the user has ended the run. */
  get interrupted(): boolean {
    return this.stopReason === "aborted" || this.stopReason === "time-limit";
  }

  /** The gap that the ledger proves of the incumbent. */
  get provenGap(): number {
    const { value } = this.incumbent;
    return provenGap(value, this.ledger.upperBound(value), this.#distance);
  }

  /** The incumbent's distance, if the objective has one. That takes long to compute, but it falls as the value rises. */
  get #distance(): number | undefined {
    const { objective, incumbent } = this;
    if (!("distance" in objective) || !objective.distance) return undefined;
    if (!Number.isFinite(this.#valueAtNoDistance)) {
      this.#valueAtNoDistance = incumbent.value + objective.distance(incumbent.answer() as IndexSet);
    }
    return Number.isFinite(this.#valueAtNoDistance) ? this.#valueAtNoDistance - incumbent.value : 0;
  }

  /** Whether the answer is worth as much as the goal asks. */
  get hasEnough(): boolean {
    return this.incumbent.value >= (this.goal?.enough ?? Infinity);
  }

  /** Whether the bound is as close to the answer as the user wants, or meets it. */
  get closeEnough(): boolean {
    const futile = this.goal?.futile;
    if (this.hasEnough) return true;
    if (futile !== undefined && (this.ledger.upperBound(this.incumbent.value) ?? Infinity) < futile) return true;
    return this.ledger.closes(this.incumbent.value) || (this.gap !== undefined && this.provenGap <= this.gap);
  }

  /** The part of a workspace that every kind of problem shares. */
  workspace(): Omit<Workspace<Q>, "opaque" | "smallestStep"> {
    const { objective, random, width, gap, meter, incumbent, ledger } = this;
    return {
      objective,
      random,
      width,
      gap,
      effort: meter,
      incumbent,
      ledger,
      provenGap: () => this.provenGap,
      warn: (message) => this.warn(message),
    };
  }

  /** Answers a search's queries, and notes the limit that stopped it, if one did. */
  async drive(search: Search<Query>, shouldPause?: () => boolean): Promise<Ending> {
    const ending = await this.driver.drive(search as Search<Q>, shouldPause);
    if (ending !== "done" && ending !== "paused") this.stopReason = ending;
    return ending;
  }

  warn(message: string): void {
    if (!this.warnings.includes(message)) this.warnings.push(message);
  }

  /** Ends an iteration. */
  report(): void {
    this.#iteration++;
    this.#reportedBound = this.ledger.bound;
    this.#onProgress?.({
      iteration: this.#iteration,
      queries: this.budget.used,
      value: this.incumbent.value,
      ...this.#proof(),
      answer: () => this.incumbent.answer() as number[] | Float64Array,
    });
  }

  /** Reports a bound that has moved since the last answer was reported. */
  reportBound(): void {
    if (this.#iteration && this.ledger.bound !== this.#reportedBound) this.report();
  }

  /** The ledger of a sampled objective bounds only the sample. */
  #proof(): Pick<Progress, "upperBound" | "assumes" | "confidence"> {
    const { objective, ledger, incumbent } = this;
    const upperBound = "assess" in objective && objective.assess ? null : ledger.peek(incumbent.value);
    if (upperBound === null) return {};
    const { assumes, confidence } = ledger;
    return { upperBound, assumes: [...assumes], ...(confidence !== undefined && { confidence }) };
  }
}
