import type { Query, Search } from "@submax/core";
import { clamp, sum } from "@submax/core/internal";
import { defaultQueries, defaultWork, interactiveWork, WorkAllowance } from "./allowance.ts";
import type { Amount } from "./effort.ts";
import type { Method, Workspace } from "./method.ts";
import type { Plan } from "./plan.ts";
import type { Run } from "./run.ts";
import { Task, withSequels } from "./task.ts";

/** A later turn's share of the usual effort: long enough to tell whether it paid. */
const TURN = 0.1;
/** A bound pays when it closes this share of the gap. Any better answer pays. */
const PAYING_BOUND = 0.002;
/** Closing this share of the gap in one turn earns more than the usual work. */
const WORTH_MORE_WORK = 0.03;
/** With fewer queries than this, a challenge says too little for an answer to be called optimal. */
const FEWEST_CHALLENGE_QUERIES = 4;
/**
 * Short of the wanted gap, the usual effort is granted again and again, until so many rounds in a row have each closed
 * less than `headway` of the gap. A black box's rounds cost the user more.
 */
const PERSISTENCE = { headway: 0.01, idleRounds: { opaque: 2, incremental: 4 } };
/** The checkpoint's bounds are tried each time the effort has grown by this factor, which keeps their share small. */
const GROWTH_BETWEEN_CHECKPOINTS = 2;

/** Decides which method runs next and for how long. It divides the context's queries, and the work. */
class Scheduler<W extends Workspace> {
  readonly #run: Run;
  readonly #plan: Omit<Plan<W>, "open">;
  readonly #workspace: W;
  readonly #tasks = new Map<Method<W>, Task<W>>();
  /** The count of queries at which the run ends. */
  #lastQuery: number;
  #sharedWork: WorkAllowance;
  #nextCheckpoint: Amount = { queries: 0, work: 0 };

  constructor(run: Run, plan: Omit<Plan<W>, "open">, workspace: W) {
    this.#run = run;
    this.#plan = run.context.goal.firstAnswer ? { ...plan, improve: [], finish: [] } : plan;
    this.#workspace = workspace;
    const { context, meter, objective } = run;
    meter.hurried = run.interactive && !context.timed && run.gap === undefined && context.maxQueries === Infinity;
    // A noisy search plans all its samples ahead, so time alone does not tell it how many to take.
    const unlimited = context.maxQueries === Infinity && (!context.timed || objective.noisy);
    this.#lastQuery = unlimited ? plan.defaultQueries?.(objective.dimension) ?? Infinity : context.maxQueries;
    this.#sharedWork = new WorkAllowance(defaultWork(meter.used, 0), true);
  }

  async solve(): Promise<void> {
    const { start, improve = [], finish = [] } = this.#plan;
    for (const task of withSequels(start.map((method) => this.#taskOf(method)))) {
      if (!await this.#isOverAtStart() && this.#isDue(task)) await this.#turn(task, this.#grantFor(task));
    }
    this.#run.started = !this.#run.interrupted;
    this.#setDefaultEffort();
    const tasks = improve.map((method) => this.#taskOf(method));
    await this.#improve(tasks);
    if (this.#run.hasEnough) return;
    await this.#persist(tasks);
    const starved = this.#run.context.queriesLeft - this.#reserved() < this.#workspace.smallestStep;
    if (starved && !this.#run.interrupted) this.#run.stopReason = "query-budget";
    const { checkpoint = [] } = this.#plan;
    await this.#runLate(finish.filter((method) => !(checkpoint.includes(method) && this.#gapIsMet)));
    // The last bound may be the one that closes.
    await this.#isOver();
  }

  async #improve(tasks: readonly Task<W>[]): Promise<void> {
    while (!await this.#isOver()) {
      const task = this.#next([...withSequels(tasks)]);
      if (!task) break;
      await this.#turn(task, this.#grantFor(task));
      const { queries, work } = this.#run.meter.used;
      if (queries > this.#nextCheckpoint.queries || work > this.#nextCheckpoint.work) await this.#checkpoint();
    }
  }

  /** Goes on past the usual effort for a gap that is not yet proven. A sample's gap is narrowed by more samples. */
  async #persist(tasks: readonly Task<W>[]): Promise<void> {
    const run = this.#run;
    if (run.gap === undefined || !tasks.length || run.sampled) return;
    await this.#checkpoint();
    const { headway, idleRounds } = PERSISTENCE;
    const patience = this.#workspace.opaque ? idleRounds.opaque : idleRounds.incremental;
    const usualQueries = this.#lastQuery;
    for (let idle = 0; idle < patience && !await this.#isOver() && run.provenGap < Infinity;) {
      const before = run.provenGap;
      run.meter.openEnded = true;
      this.#lastQuery = Math.min(run.context.maxQueries, run.context.queries + usualQueries);
      this.#sharedWork.renew();
      for (const task of withSequels(tasks)) task.renew();
      await this.#improve(tasks);
      await this.#checkpoint();
      idle = run.provenGap < (1 - headway) * before ? 0 : idle + 1;
    }
  }

  /** Tries the bounds that would otherwise wait for the end. They keep their turn at the end. */
  async #checkpoint(): Promise<void> {
    const { gap, meter, incumbent } = this.#run;
    if (gap === undefined) return;
    for (const task of (this.#plan.checkpoint ?? []).map((method) => new Task(method))) {
      if (this.#run.interrupted || this.#run.closeEnough) return;
      const grant = { queries: Math.max(0, this.#queriesLeft - this.#reserved()), work: this.#sharedWork.usual };
      meter.grant(grant);
      if (task.isDue(this.#workspace, incumbent.value)) await this.#turn(task, grant);
    }
    const { queries, work } = meter.used;
    this.#nextCheckpoint = { queries: GROWTH_BETWEEN_CHECKPOINTS * queries, work: GROWTH_BETWEEN_CHECKPOINTS * work };
  }

  get #gapIsMet(): boolean {
    return this.#run.gap !== undefined && this.#run.closeEnough;
  }

  #taskOf(method: Method<W>): Task<W> {
    if (!this.#tasks.has(method)) this.#tasks.set(method, new Task(method));
    return this.#tasks.get(method)!;
  }

  /** The empty set may be within the gap of a function with a large constant, but is not what a user came for. */
  async #isOverAtStart(): Promise<boolean> {
    const { ledger, incumbent } = this.#run;
    const premature = this.#gapIsMet && !ledger.closes(incumbent.value) && !incumbent.answer().length;
    return premature ? this.#run.interrupted : await this.#isOver();
  }

  /** A bound that is close enough to the answer ends the run, once its assumptions have survived a challenge. */
  async #isOver(): Promise<boolean> {
    const { ledger } = this.#run;
    if (this.#run.closeEnough && !ledger.tested && !this.#run.hasEnough) {
      const affordable = this.#queriesLeft >= FEWEST_CHALLENGE_QUERIES;
      await this.#runLate(this.#plan.challenge ?? []);
      ledger.challenged = affordable;
    }
    return this.#run.interrupted || this.#run.closeEnough;
  }

  /** Runs methods on the queries that were kept back, and on any others that are left. */
  async #runLate(methods: readonly Method<W>[]): Promise<void> {
    for (const task of withSequels(methods.map((method) => this.#taskOf(method)))) {
      const queries = Math.min(this.#queriesLeft, task.method.queries?.(this.#workspace).most ?? Infinity);
      this.#run.meter.grant({ queries, work: Infinity });
      if (this.#run.interrupted || !task.isDue(this.#workspace, this.#run.incumbent.value)) continue;
      await this.#turn(task, { queries, work: this.#sharedWork.usual });
    }
  }

  /** A limit from the user is there to be used. Without one, effort is a multiple of what the start took. */
  #setDefaultEffort(): void {
    const { context, meter, objective } = this.#run;
    const { timed } = context;
    const { opaque } = this.#workspace;
    if (opaque && this.#lastQuery === Infinity && !timed) {
      this.#lastQuery = context.queries + defaultQueries(meter.used, objective.dimension);
    }
    const budgetedGains = opaque || context.maxQueries === Infinity ? 0 : context.queriesLeft;
    const work = meter.hurried ? interactiveWork(meter.used) : defaultWork(meter.used, budgetedGains);
    this.#sharedWork = new WorkAllowance(work, timed);
  }

  get #queriesLeft(): number {
    return this.#lastQuery - this.#run.context.queries;
  }

  /** The queries kept back for the methods that finish the run. */
  #reserved(): number {
    return sum((this.#plan.finish ?? []).map((method) => {
      const { least = 0, most = 0 } = method.queries?.(this.#workspace) ?? {};
      return clamp(Math.floor(this.#taskOf(method).priority(this.#workspace) * this.#lastQuery), least, most);
    }));
  }

  #allowanceOf(task: Task<W>): WorkAllowance {
    if (!task.method.work || this.#run.meter.hurried) return this.#sharedWork;
    task.allowance ??= new WorkAllowance(task.method.work(this.#workspace), this.#run.context.timed);
    return task.allowance;
  }

  /** A task's claim on what is left. */
  #claimOf(task: Task<W>): Amount {
    const priority = task.priority(this.#workspace);
    const { usual, left } = this.#allowanceOf(task);
    const most = task.method.queries?.(this.#workspace).most ?? Infinity;
    return {
      queries: Math.min(most, priority * Math.max(0, this.#queriesLeft - this.#reserved())),
      work: Math.min(left, usual) * (task.method.work ? 1 : priority),
    };
  }

  /** A method that can be set aside is told of all that is left, and any other of its claim alone. */
  #grantFor(task: Task<W>): Amount {
    if (!task.method.anytime) return this.#claimOf(task);
    return { queries: this.#queriesLeft - this.#reserved(), work: this.#allowanceOf(task).left };
  }

  /** Asks the method with its claim in view, since some are of no use below a certain size. */
  #isDue(task: Task<W>): boolean {
    const priority = task.priority(this.#workspace);
    this.#run.meter.grant({
      queries: priority * Math.max(0, this.#queriesLeft - this.#reserved()),
      work: priority * Math.min(this.#sharedWork.left, this.#sharedWork.usual),
    });
    return task.isDue(this.#workspace, this.#run.incumbent.value);
  }

  /** The first task that is due to begin, or else the paused one that is most behind. */
  #next(tasks: readonly Task<W>[]): Task<W> | undefined {
    const funded = (task: Task<W>): boolean => this.#allowanceOf(task).left > 0;
    const due = tasks.find((task) => this.#isDue(task) && funded(task));
    if (due || this.#queriesLeft - this.#reserved() < 1) return due;
    return tasks.filter((task) => task.paused && funded(task)).sort((a, b) => a.served - b.served)[0];
  }

  /** When to set a search aside: after its claim the first time, and after a short turn from then on. */
  #endOfTurn(task: Task<W>): () => boolean {
    const { meter, context } = this.#run;
    const claim = this.#claimOf(task);
    const usual = this.#allowanceOf(task).usual;
    const short = task.paused !== undefined || task.method.work !== undefined;
    const lastQuery = context.queries + (short ? Math.min(claim.queries, TURN * this.#usualQueries) : claim.queries);
    const lastWork = meter.used.work + (short ? TURN * usual : claim.work);
    return () =>
      context.queries >= lastQuery || meter.used.work >= lastWork || meter.exhausted || this.#run.closeEnough;
  }

  get #usualQueries(): number {
    const { objective } = this.#run;
    if (this.#lastQuery < Infinity || !this.#workspace.opaque) return this.#lastQuery;
    return defaultQueries({ queries: 0, work: 0 }, objective.dimension);
  }

  async #turn(task: Task<W>, grant: Amount): Promise<void> {
    const { meter, ledger, incumbent, stages } = this.#run;
    const { method } = task;
    const before = { ...meter.used, value: incumbent.value, gap: ledger.bound - incumbent.value };
    const endOfTurn = method.anytime ? this.#endOfTurn(task) : undefined;
    if (!method.unlisted && !stages.includes(method.name)) stages.push(method.name);

    meter.grant(grant);
    const search = task.paused ?? this.#run.context.history.serve(task.begin(this.#workspace));
    const ending = await this.#run.drive(search, endOfTurn);
    task.paused = ending === "paused" ? search : undefined;
    task.cutShort = meter.exhausted;
    this.#run.reportBound();

    const allowance = this.#allowanceOf(task);
    const work = meter.used.work - before.work;
    const closed = 1 - (ledger.bound - incumbent.value) / before.gap;
    allowance.spend(work);
    if (closed >= WORTH_MORE_WORK) allowance.extend();
    const share = Math.max((meter.used.queries - before.queries) / this.#usualQueries || 0, work / allowance.usual);
    const paid = incumbent.value > before.value || closed >= PAYING_BOUND;
    task.recordTurn(share / task.priority(this.#workspace), paid, incumbent.value);
  }
}

/** Follows a plan, which leaves its answer in the run's incumbent. */
export async function follow<W extends Workspace, R extends Run>(plan: Plan<W, R>, run: R): Promise<void> {
  let workspace: W | undefined;
  function* open(): Search<Query> {
    workspace = yield* plan.open(run);
  }
  await run.drive(open());
  if (!workspace) return;
  try {
    run.onAnswered = workspace.offerAnswered;
    run.takeUpPast();
    await new Scheduler(run, plan, workspace).solve();
  } finally {
    workspace.dispose?.();
  }
}
