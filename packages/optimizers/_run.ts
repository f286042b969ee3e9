import { DimensionError, InputError, type Objective, type Query, Random, type Search } from "@submax/core";
import { checkNumber, describe, QueryBudget, sum } from "@submax/core/internal";
import type { Problem, Progress } from "./problem.ts";
import type { StopReason } from "./result.ts";

/** An answer with what is known about it. */
export interface Incumbent<Q extends Query> {
  /** A function where the answer is costly to form and seldom needed. */
  answer: Q | (() => Q);
  value: number;
  standardError?: number;
  gains?: readonly number[];
}

export function checkProblem({ objective, constraint }: Problem): void {
  if (typeof objective?.value !== "function" || !["set", "continuous"].includes(objective.domain)) {
    throw new InputError(
      `objective must come from setFunction, continuousFunction or the like; found ${describe(objective)}`,
    );
  }
  checkNumber("The objective's dimension", objective.dimension, "positive count");
  const has = (method: string): boolean =>
    typeof constraint === "object" && constraint !== null && method in constraint;
  if (objective.domain === "set" && !has("isIndependent") && !has("isFeasible")) {
    throw new InputError("A set function needs a constraint on sets, such as partitionMatroid or knapsack");
  }
  if (objective.domain === "continuous" && !has("maximizeLinear")) {
    throw new InputError("A continuous function needs a polytope, such as partitionPolytope or budgetPolytope");
  }
  if ((constraint.dimension ?? objective.dimension) !== objective.dimension) {
    throw new DimensionError(
      `The objective has dimension ${objective.dimension}, the constraint ${constraint.dimension}`,
    );
  }
}

export function checkEpsilon(epsilon: number): number {
  if (epsilon >= 1e-4 && epsilon < 1) return epsilon;
  throw new InputError(`epsilon must be at least 0.0001 and below 1, found ${describe(epsilon)}`);
}

/** What a search and its driver share: the budget, the randomness and the best answer so far. */
export class Run<Q extends Query> {
  readonly objective: Objective;
  readonly budget: QueryBudget;
  readonly seed: number;
  readonly width: number;
  readonly random: Random;
  readonly signal?: AbortSignal;
  readonly started = performance.now();
  readonly deadline: number;
  readonly warnings: string[] = [];
  readonly stages: string[] = [];
  /** The count of queries at which the present stage should end. */
  until: number;
  best: Incumbent<Q>;
  upperBound: number | null = null;
  stopReason: StopReason = "completed";
  /** Shown each answered query of a batch that was cut short. */
  salvage?(query: Q, value: number): void;
  /** Runs after the search, however that ended. It asks the driver for nothing, and is brief when `hurried`. */
  conclude?: (hurried: boolean) => void | Promise<void>;
  readonly #onProgress?: (progress: Progress) => void;
  #iteration = 0;

  constructor(problem: Problem) {
    const { objective, maxQueries = Infinity, maxSeconds = Infinity, seed = 0, width = objective.concurrency } =
      problem;
    this.objective = objective;
    this.budget = new QueryBudget(maxQueries === Infinity ? Infinity : checkNumber("maxQueries", maxQueries, "count"));
    this.deadline = this.started + 1000 * checkNumber("maxSeconds", maxSeconds, "limit");
    this.until = this.budget.limit;
    this.seed = seed;
    this.random = new Random(seed);
    this.width = checkNumber("width", width ?? 1, "positive count");
    this.signal = problem.signal;
    this.#onProgress = problem.onProgress;
    const nothing: Query = objective.domain === "set" ? [] : new Float64Array(objective.dimension);
    this.best = { answer: nothing as Q, value: NaN };
  }

  /** A copy of the best answer. */
  answer(): Q {
    const { answer } = this.best;
    return typeof answer === "function" ? answer() : answer.slice() as Q;
  }

  /** The queries that the present stage has left. */
  get left(): number {
    return this.until - this.budget.used;
  }

  /** Runs a named stage that should make at most `queries` queries. */
  *stage<T>(name: string, queries: number, search: Search<Q, T>): Search<Q, T> {
    const outer = this.until;
    this.until = Math.min(outer, this.budget.used + Math.floor(queries));
    if (name && !this.stages.includes(name)) this.stages.push(name);
    try {
      return yield* search;
    } finally {
      this.until = outer;
    }
  }

  /** Keeps a feasible answer if it is the best so far. */
  offer(answer: Q, value: number, gains?: readonly number[]): void {
    if (value <= this.best.value) return;
    this.best = { answer: answer.slice() as Q, value, gains: gains?.slice() };
    this.report();
  }

  warn(message: string): void {
    if (!this.warnings.includes(message)) this.warnings.push(message);
  }

  /** Ends an iteration. */
  report(): void {
    this.#iteration++;
    this.#onProgress?.({
      iteration: this.#iteration,
      queries: this.budget.used,
      value: this.best.value,
      answer: () => this.answer() as number[] | Float64Array,
    });
  }

  /** Fixes the answer and takes its value from fresh samples. */
  *measure(samples: number): Search<Q> {
    const answer = this.answer();
    this.best = { answer, value: NaN };
    if (samples < 1) return;
    const values = (yield new Array<Q>(samples).fill(answer)).subarray(0, samples), value = sum(values) / samples;
    const variance = values.reduce((total, sample) => total + (sample - value) ** 2, 0) / (samples - 1);
    this.best = { answer, value, standardError: samples > 1 ? Math.sqrt(variance / samples) : undefined };
  }

  /** The queries to keep for `measure`, out of `total`. */
  closingSamples(total: number): number {
    return Math.min(
      this.budget.remaining,
      this.objective.noisy ? Math.min(400, Math.max(2, Math.floor(total / 40))) : 1,
    );
  }
}

/** Waits for a promise from inside a search. */
export function* wait<T>(promise: Promise<T>): Search<never, T> {
  let settled: T | undefined;
  yield promise.then((value) => settled = value);
  return settled as T;
}
