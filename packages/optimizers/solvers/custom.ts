import { InputError, type Query, type Search } from "@submax/core";
import { describe, messageOf } from "@submax/core/internal";
import { OracleDeadlinePassed } from "@submax/linear/internal";
import { AlgorithmError } from "../algorithm_error.ts";
import type { CustomAlgorithm, Task, TaskKind } from "../custom_algorithm.ts";
import { fingerprint } from "../engine/fingerprint.ts";
import { closingSamples, measure } from "../engine/measure.ts";
import { PAUSE } from "../engine/method.ts";
import type { Run } from "../engine/run.ts";
import type { Instance, Solver } from "../engine/solver.ts";
import { solverOf } from "../runs.ts";
import { SetRun } from "../sets/run.ts";
import { type AnswerSpace, pointSpace, setSpace } from "./answer_space.ts";

/** The queries of a run with no limits. */
const DEFAULT_QUERIES = { least: 2000, perElement: 20 };
/** Known answers are free, so an algorithm that asks for nothing else this often in a row is taken to be done. */
const MOST_REPEATS = { perElement: 100, perQuery: 20 };

function kindOf({ domain, dimension, noisy = false, monotone = true }: Instance["objective"]): TaskKind {
  return { domain, dimension, noisy, monotone };
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

/** One run of a user's algorithm. It stands between that and the driver, and takes nothing on trust. */
class Chaperone {
  readonly #algorithm: CustomAlgorithm;
  readonly #run: Run;
  readonly #space: AnswerSpace<Query>;
  readonly #closingSamples: number;
  readonly #lastQuery: number;
  #recommends = false;
  /** The best single value of a feasible query, which under noise is not the incumbent's. */
  #best = -Infinity;
  #repeats = 0;

  constructor(algorithm: CustomAlgorithm, run: Run, space: AnswerSpace<Query>) {
    const { context: { maxQueries, timed }, objective: { dimension, noisy } } = run;
    const usual = Math.max(DEFAULT_QUERIES.least, DEFAULT_QUERIES.perElement * dimension);
    const total = maxQueries === Infinity && !timed ? usual : maxQueries;
    this.#algorithm = algorithm;
    this.#run = run;
    this.#space = space;
    this.#closingSamples = noisy ? Math.min(total, closingSamples(true, total)) : 0;
    this.#lastQuery = total - this.#closingSamples;
  }

  get #queriesLeft(): number {
    return this.#lastQuery - this.#run.context.queries;
  }

  #fault(what: string, cause?: unknown): AlgorithmError {
    return new AlgorithmError(`The algorithm ${describe(this.#algorithm.name)} ${what}`, { cause });
  }

  #read(given: unknown, deed: string): Query {
    const query = isList(given) ? this.#space.read(Array.from(given as ArrayLike<number>)) : "it is no list of numbers";
    if (typeof query === "string") throw this.#fault(`${deed} ${describe(given)}, but ${query}`);
    return query;
  }

  #recommend(given: unknown): void {
    const { incumbent, context: { history } } = this.#run;
    const answer = this.#read(given, "answered");
    const taken = this.#space.isFeasible(answer) && incumbent.replace(answer, history.valueAt(answer) ?? NaN);
    if (!taken) throw this.#fault(`answered ${describe(given)}, which is not feasible`);
    this.#recommends = true;
    this.#run.report();
  }

  #see(query: Query, value: number): void {
    const { incumbent, objective, context } = this.#run;
    if (this.#recommends || value <= this.#best || context.history.hasFailed(query) || !this.#space.isFeasible(query)) {
      return;
    }
    this.#best = value;
    if (objective.noisy) incumbent.lead(query);
    else incumbent.offer(query, value);
  }

  #task(): Task {
    const { objective, random, context } = this.#run;
    const queriesLeft = (): number => this.#queriesLeft;
    return {
      ...kindOf(objective),
      ...this.#space.facts,
      random,
      width: context.width,
      get queriesLeft(): number {
        return queriesLeft();
      },
      isFeasible: (given: Query) => {
        const answer = this.#space.read(Array.from(given));
        return typeof answer !== "string" && this.#space.isFeasible(answer);
      },
      randomFeasible: () => this.#space.randomFeasible(),
      recommend: (answer: Query) => this.#recommend(answer),
      warn: (message: string) => this.#run.warn(String(message)),
    } as Task;
  }

  #guarded<T>(step: () => T): T {
    try {
      return step();
    } catch (cause) {
      if (cause instanceof AlgorithmError || cause instanceof OracleDeadlinePassed) throw cause;
      throw this.#fault(`failed: ${messageOf(cause)}`, cause);
    }
  }

  *#valuesOf(request: unknown): Search<Query, number[]> {
    const { objective, context: { history } } = this.#run;
    if (!Array.isArray(request)) throw this.#fault(`yielded ${describe(request)}; expected a list of queries`);
    const batch = request.map((query) => this.#read(query, "asked about"));
    const barred = objective.feasibleOnly && batch.find((query) => !this.#space.isFeasible(query));
    if (barred) throw this.#fault(`asked about ${describe(barred)}, which feasibleOnly rules out`);
    const unknown = batch.filter((query) => history.valueAt(query) === undefined && !history.hasFailed(query));
    const fresh = objective.noisy ? batch.length : new Set(unknown.map(fingerprint)).size;
    if (fresh > this.#queriesLeft) throw this.#fault(`asked for ${fresh} more queries, with ${this.#queriesLeft} left`);
    this.#repeats = fresh ? 0 : this.#repeats + Math.max(1, batch.length);
    const values = Array.from(yield* history.ask(batch));
    for (const [k, query] of batch.entries()) this.#see(query, values[k]);
    return values;
  }

  *search(): Search<Query> {
    const run = this.#run;
    const { start } = this.#space.facts as { start?: Float64Array };
    const { perElement, perQuery } = MOST_REPEATS;
    const patience = (): number => perElement * run.objective.dimension + perQuery * run.context.queries;
    run.onAnswered = (query, value) => this.#see(query, value);
    run.takeUpPast();
    // The result compares the answer with the start.
    const startSamples = start ? Math.min(this.#queriesLeft, this.#closingSamples || 1) : 0;
    yield* this.#valuesOf(new Array(startSamples).fill(start));
    const steps = this.#guarded(() => this.#algorithm.search(this.#task()));
    if (typeof steps?.[Symbol.iterator] !== "function" || typeof steps.next !== "function") {
      throw this.#fault("has a search that is no generator; write it as *search(task), without async");
    }
    try {
      let values: number[] = [];
      while (this.#repeats < patience() && !run.hasEnough) {
        const { done, value } = this.#guarded(() => steps.next(values));
        if (done) {
          if (value !== undefined) this.#recommend(value);
          break;
        }
        if (value instanceof Promise) {
          yield value.catch((cause) => Promise.reject(this.#fault(`failed: ${messageOf(cause)}`, cause)));
          continue;
        }
        yield PAUSE;
        values = yield* this.#valuesOf(value);
      }
    } finally {
      this.#guarded(() => steps.return());
    }
    if (this.#queriesLeft < 1 && run.context.maxQueries < Infinity) run.stopReason = "query-budget";
    if (this.#closingSamples) yield* measure(run.incumbent, this.#closingSamples);
    else if (Number.isNaN(run.incumbent.value) && !run.context.queriesLeft && this.#recommends) {
      run.warn("The answer has no value, because the algorithm left no query for it");
    }
  }
}

/** The solver that runs a user's algorithm. */
export function customSolver(algorithm: CustomAlgorithm): Solver {
  const { name } = algorithm;
  if (typeof name !== "string" || !name || typeof algorithm.search !== "function") {
    throw new InputError(
      `algorithm must be a name, or an object with a name and a search; found ${describe(algorithm)}`,
    );
  }
  function objection({ objective, constraint }: Instance): string | undefined {
    if (objective.domain === "continuous" && !constraint.rows) {
      return `${name} needs a constraint with rows, to tell which points are feasible; auto needs none`;
    }
    try {
      const reason = algorithm.objection?.(kindOf(objective));
      return reason ? `${name} cannot take this problem: ${reason}` : undefined;
    } catch (cause) {
      throw new AlgorithmError(`The algorithm ${describe(name)} failed in its objection: ${messageOf(cause)}`, {
        cause,
      });
    }
  }
  return solverOf({ name, objection }, (run) => {
    function* search(): Search<Query> {
      const space = run instanceof SetRun ? yield* setSpace(run) : yield* pointSpace(run);
      yield* new Chaperone(algorithm, run as Run, space as AnswerSpace<Query>).search();
    }
    return run.drive(search());
  });
}
