import type {
  ContinuousFunction,
  EarlierAnswer,
  Objective,
  Oracle,
  Polytope,
  Query,
  Search,
  SetConstraint,
} from "@submax/core";
import { ascending, checkNumber } from "@submax/core/internal";
import { Deadline } from "../../engine/deadline.ts";
import { execute, type Solver } from "../../engine/execute.ts";
import type { Ledger } from "../../engine/ledger.ts";
import { type Goal, Run } from "../../engine/run.ts";
import type { Problem, Progress } from "../../problem.ts";
import type { Result } from "../../result.ts";
import { cappedPoints, cappedSets } from "./capped.ts";
import type { Spending } from "./spending.ts";

/** Answers are remembered until their queries hold this many numbers. A function that gets that far is cheap. */
const MOST_NUMBERS = 2 ** 22;

/** One run on a budget of its own. */
export interface Attempt {
  readonly solver: Solver;
  /** Infinity stands for the constraint as it was given. */
  readonly budget: number;
  readonly maxQueries: number;
  readonly goal?: Goal;
  readonly start?: ArrayLike<number>;
}

/** Runs on several budgets that share one clock, one count of queries and one memory of answers. */
export class Attempts {
  readonly deadline: Deadline;
  readonly limit: number;
  queries = 0;
  readonly stages = new Set<string>();
  readonly warnings = new Set<string>();
  /** What each run came to know, the latest last. */
  readonly ledgers: Ledger[] = [];
  /** What progress shows in place of the run's own answer. */
  shown?: { readonly value: number; readonly answer: Query };
  readonly #problem: Problem;
  readonly #spending: Spending;
  readonly #objective: Objective;
  readonly #known = new Map<string, { value: number; lastRun: Run<Query> }>();
  /** In the order of asking, which unlike that of arrival is the same in every run. */
  readonly #points: { x: Float64Array; value: number }[] = [];
  #numbers = 0;
  #run?: Run<Query>;
  #iteration = 0;

  constructor(problem: Problem, spending: Spending) {
    const { objective, maxQueries = Infinity, maxSeconds = Infinity, seed, width, target, start } = problem;
    this.#problem = problem;
    this.#spending = spending;
    this.limit = maxQueries === Infinity ? Infinity : checkNumber("maxQueries", maxQueries, "count");
    const name = JSON.stringify([target, seed, width, maxQueries, start, (problem.constraint as Polytope).rows]);
    const { upper, lower, step } = objective as ContinuousFunction;
    const journaled = (objective as ContinuousFunction).earlierAnswers?.([name, lower, upper, step].join(";")) ?? [];
    const earlierAnswers = (): EarlierAnswer[] => [
      ...journaled,
      ...this.#points.filter(({ value }) => Number.isFinite(value)),
    ];
    // The spread serves code that copies the objective, and the prototype a class's methods.
    this.#objective = "incremental" in objective && objective.incremental ? objective : Object.setPrototypeOf({
      ...objective,
      value: (query: Query) => this.#value(query),
      ...objective.domain === "continuous" && { earlierAnswers },
    }, objective);
    this.deadline = new Deadline(checkNumber("maxSeconds", maxSeconds, "limit"), problem.signal);
  }

  get queriesLeft(): number {
    return this.limit - this.queries;
  }

  #value(query: Query): number | PromiseLike<number> {
    const objective = this.#problem.objective as Oracle<Query>;
    const run = this.#run!;
    const key = objective.noisy ? "" : (query instanceof Float64Array ? query : ascending(query)).join();
    const known = this.#known.get(key);
    if (known) {
      // Only once in a run is it free, so that a search which goes in circles still ends.
      if (known.lastRun !== run) run.budget.used--;
      known.lastRun = run;
      return known.value;
    }
    this.#numbers += query.length;
    if (this.#numbers > MOST_NUMBERS) return objective.value(query);
    const point = query instanceof Float64Array ? { x: query.slice(), value: NaN } : undefined;
    if (point) this.#points.push(point);
    const remember = (value: number): number => {
      if (point) point.value = value;
      if (!objective.noisy && Number.isFinite(value)) this.#known.set(key, { value, lastRun: run });
      return value;
    };
    const answer = objective.value(query);
    return typeof answer === "object" && answer?.then ? answer.then(remember) : remember(answer as number);
  }

  /** Tells the user's callback how the whole stands. */
  report(inner: Pick<Progress, "queries" | "value" | "answer">): void {
    const { shown } = this;
    this.#problem.onProgress?.({
      iteration: ++this.#iteration,
      queries: this.queries + inner.queries,
      value: shown?.value ?? inner.value,
      answer: shown ? () => shown.answer.slice() as number[] | Float64Array : inner.answer,
    });
  }

  async #counted<T>(work: () => Promise<T>): Promise<T> {
    this.#run = undefined;
    // Runs see only the signal, whose timer may be overdue.
    this.deadline.hasPassed();
    try {
      return await work();
    } finally {
      this.queries += (this.#run as Run<Query> | undefined)?.budget.used ?? 0;
    }
  }

  /** Answers a search's queries until it ends or meets a limit. */
  async drive(search: Search<Query>, most: number = Infinity): Promise<void> {
    const { constraint, width } = this.#problem;
    const limits = { maxQueries: Math.max(0, Math.min(most, this.queriesLeft)), signal: this.deadline.signal, width };
    const run = new Run<Query>({ objective: this.#objective, constraint, ...limits });
    await this.#counted(() => {
      this.#run = run;
      return run.drive(search).finally(() => run.deadline.release());
    });
  }

  async maximize({ solver, budget, maxQueries, goal, start }: Attempt): Promise<Result> {
    const { objective, constraint: given, onProgress } = this.#problem;
    const points = budget < Infinity && objective.domain === "continuous"
      ? await cappedPoints(given as Polytope, objective, this.#spending, budget)
      : undefined;
    const constraint = budget === Infinity
      ? given
      : points ?? cappedSets(given as SetConstraint, this.#spending, budget, objective.dimension);
    const problem: Problem = {
      ...this.#problem,
      ...{ objective: this.#objective, constraint, start, signal: this.deadline.signal },
      ...{ target: undefined, gap: undefined, maxSeconds: undefined },
      maxQueries: Math.min(maxQueries, this.queriesLeft),
      onProgress: onProgress && ((progress) => this.report(progress)),
    };
    const result = await this.#counted(() =>
      execute("auto", problem, (run, restated) => {
        this.#run = run;
        this.ledgers.push(run.ledger);
        run.goal = goal;
        return solver(run, restated);
      }).finally(() => points?.dispose())
    );
    result.stages.forEach((stage) => this.stages.add(stage));
    result.warnings.forEach((warning) => this.warnings.add(warning));
    return result;
  }
}
