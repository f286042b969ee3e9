import {
  type ContinuousFunction,
  type IndexSet,
  InfeasibleError,
  InputError,
  type Polytope,
  type Query,
  type SetConstraint,
  type SetFunction,
} from "@submax/core";
import { range, sum } from "@submax/core/internal";
import type { Report, RunContext } from "../../engine/context.ts";
import type { Found, Instance, Reduction, Solver } from "../../engine/solver.ts";
import { limitsOf } from "../../points/geometry/limits.ts";
import { type FrontierPoint, type Result, RunError } from "../../result.ts";
import { searching } from "../reduction.ts";
import { beats, type Candidate, candidateOf, isSample, type Proof, proofOf, Series, type Step } from "../series.ts";
import { cappedPoints, cappedSets } from "../target/capped.ts";
import { countsAll, Spending } from "../target/spending.ts";
import { rayOf } from "../target/trim.ts";
import { frontierBySize } from "./by_size.ts";
import { greedyChain } from "./greedy_chain.ts";
import { coarseToFine, levelsOf, pooled } from "./levels.ts";

/** The most levels: each size lists its set, and a budget or an estimate takes a run. */
const LEVELS = { sizes: 1000, costs: 20, points: 10, estimated: 20 };
/** Beyond this many levels, greedy's prefixes stand in for runs: for all where gains are cheap, or else for the rest. */
const MOST_RUNS = 12;
/** The work for the levels of k-center and the like: some tens of seconds. */
const WORK_FOR_DISTANCES = 1e10;
/** The run on the whole constraint gets a share of the queries, or enough to see each element a few times. */
const WHOLE = { share: 0.4, perElement: 2 };
/** A run on a level is of no use with fewer queries. On points, its model has the earlier answers. */
const LEAST_QUERIES = { points: 4, perElement: 1, noisyPerElement: 3 };
/** Under noise, the first measure of the levels takes up to this share of what is left. */
const MEASURING_SHARE = 0.5;
/** An answer may exceed its level by this share, which is rounding. */
const ROUNDING = 1e-9;

interface Entry extends Candidate {
  readonly spent: number;
}

/** Solves the whole problem, cuts its answer down to each level, and then searches the levels as the queries allow. */
class Frontier {
  readonly #series: Series;
  readonly #spending: Spending;
  readonly #problem: Instance;
  /** Whether a value from the search would flatter its answer, so that each needs a measure of its own. */
  readonly #estimated: boolean;
  readonly #cheap: boolean;
  #levels: number[] = [];
  /** For each level, the best answer that does not fit the one below. */
  readonly #entries = new Map<number, Entry>();
  readonly #proofs = new Map<number, Proof | undefined>();

  constructor(solver: Solver, problem: Instance, context: RunContext) {
    const { objective } = problem;
    const parts = objective.worstOf?.parts ?? [objective];
    this.#cheap = parts.every((part) => part.domain === "set" ? part.incremental : part.shape);
    this.#series = new Series(solver, problem, context, this.#cheap);
    this.#problem = this.#series.problem;
    this.#spending = new Spending(problem);
    this.#estimated = !!objective.noisy || isSample(objective);
    for (const warning of this.#spending.warnings) this.#series.warnings.add(warning);
  }

  #setLevels(whole: Query): void {
    const { objective, constraint, include = [] } = this.#problem;
    const { row, grain } = this.#spending;
    const spend = (answer: Query): number => this.#spending.of(answer);
    const limits = objective.domain === "set" ? undefined : limitsOf(objective, constraint as Polytope);
    const least = spend(limits?.lower ?? include);
    const all = spend(limits?.caps ?? range(objective.dimension));
    const most = row.limit < Infinity ? Math.min(row.limit, all) : spend(whole);
    const ofSets = countsAll(row, objective.dimension) ? LEVELS.sizes : LEVELS.costs;
    const count = limits ? LEVELS.points : this.#estimated ? LEVELS.estimated : ofSets;
    const above = levelsOf(least, most, grain, count);
    this.#levels = least > 0 || !above.length ? [least, ...above] : above;
  }

  #levelOf(spent: number): number {
    return this.#levels.find((level) => spent <= level * (1 + ROUNDING)) ?? this.#levels.at(-1)!;
  }

  /** At equal value the larger spending wins, so that a flat stretch has its points too. */
  #improves(spent: number, value: number): boolean {
    const known = this.#entries.get(this.#levelOf(spent));
    return Number.isFinite(value) && (!known || value > known.value || (value === known.value && spent > known.spent));
  }

  #keep(found: Candidate): void {
    if (this.#series.context.history.hasFailed(found.answer)) return;
    const spent = this.#spending.of(found.answer);
    if (this.#improves(spent, found.value)) this.#entries.set(this.#levelOf(spent), { ...found, spent });
    if (!this.#estimated) this.#series.offer(found);
  }

  /** Takes the best of all that an exact function has answered. */
  #harvest(): void {
    if (this.#estimated) return;
    for (const { query, value } of this.#series.context.history.trials()) {
      const wanted = this.#improves(this.#spending.of(query), value) && this.#series.isFeasible(query);
      if (wanted) this.#keep({ answer: query, value });
    }
  }

  /** The longest beginning of a set that fits each level, by its length. */
  #prefixLengths(order: IndexSet): number[] {
    let spent = 0;
    const levels = order.map((element) => {
      spent += this.#spending.of([element]);
      return this.#levelOf(spent);
    });
    return range(order.length).filter((k) => k + 1 < order.length && levels[k] !== levels[k + 1]).map((k) => k + 1);
  }

  /** Greedy on a black box, whose every step is a good answer for its level. */
  async #chain(pool: IndexSet, maxQueries?: number): Promise<void> {
    const { isFeasible, context: { width } } = this.#series;
    const costOf = (element: number): number => this.#spending.of([element]);
    await this.#series.drive(
      greedyChain({ base: this.#problem.include ?? [], pool, width, costOf, isFeasible }),
      maxQueries,
    );
  }

  /** The gain of each element after those before it, where that takes no call of a black box. */
  #gainsOf(order: IndexSet, { from }: Candidate): readonly number[] | undefined {
    const { incremental, feasibleOnly } = this.#problem.objective as SetFunction;
    if (this.#estimated) return undefined;
    if (from && "gains" in from) return from.gains;
    if (!incremental || feasibleOnly || this.#series.queriesLeft < order.length) return undefined;
    this.#series.context.spend(order.length);
    const state = (this.#problem.objective as SetFunction).incremental!();
    return order.map((element) => {
      const gain = state.gain(element);
      state.add(element);
      return gain;
    });
  }

  /** A point, scaled down to each level under it. */
  #scaledDown(x: Float64Array): Query[] {
    const ray = rayOf(this.#problem, x);
    const { lower } = limitsOf(this.#problem.objective as ContinuousFunction, this.#problem.constraint as Polytope);
    const least = this.#spending.of(ray.at(0) ?? lower);
    const spent = this.#spending.of(x);
    return this.#levels.filter((level) => level >= least && level < spent)
      .map((level) => ray.at((level - least) / (spent - least))).filter((point) => point !== undefined);
  }

  async #measure(answers: readonly Query[]): Promise<void> {
    const series = this.#series;
    const objective = this.#problem.objective as SetFunction;
    const wanted = coarseToFine(answers.filter(series.isFeasible));
    if (!this.#estimated) {
      const values = await series.valuesOf(wanted);
      for (const [k, answer] of wanted.entries()) {
        if (!Number.isNaN(values[k])) this.#keep({ answer, value: values[k] });
      }
      return;
    }
    const affordable = Math.floor(MEASURING_SHARE * series.queriesLeft / wanted.length);
    const samples = Math.min(series.samples, Math.max(2, affordable));
    for (const answer of wanted) {
      if (series.context.deadline.hasPassed()) return;
      const found = objective.assess?.(answer as IndexSet, null) ?? await series.fresh(answer, samples);
      if (found) this.#keep({ answer, value: found.value, standardError: found.standardError });
    }
  }

  /** Values the parts of an answer that fit the levels under it. */
  async #cutDown(found: Candidate): Promise<void> {
    if (found.answer instanceof Float64Array) return await this.#measure(this.#scaledDown(found.answer));
    const order = found.answer;
    const lengths = this.#prefixLengths(order);
    const gains = Number.isNaN(found.value) ? undefined : this.#gainsOf(order, found);
    if (!gains) {
      if (!this.#estimated) await this.#chain(order, Math.max(0, this.#series.queriesLeft - lengths.length));
      return await this.#measure(lengths.map((length) => order.slice(0, length)));
    }
    for (const length of lengths) {
      const answer = order.slice(0, length);
      if (this.#series.isFeasible(answer)) this.#keep({ answer, value: found.value - sum(gains.slice(length)) });
    }
  }

  /** A run within a level, or within the whole constraint. Its progress is heard only where it sets a record. */
  async #runWithin(level: number, step: Omit<Step, "changes">): Promise<Candidate | undefined> {
    const { objective, constraint: given } = this.#problem;
    let points: Awaited<ReturnType<typeof cappedPoints>> | undefined;
    try {
      if (objective.domain !== "set") points = await cappedPoints(given as Polytope, objective, this.#spending, level);
      const constraint = points ?? cappedSets(given as SetConstraint, this.#spending, level, objective.dimension);
      const reword = (): Report | undefined => this.#series.progress();
      const found = await this.#series.run({ ...step, reword, changes: { constraint, frontier: undefined } });
      if (!found) return undefined;
      if (!this.#estimated && !found.result.confidence) this.#proofs.set(level, proofOf(found));
      // Its margins are those of another budget.
      const candidate = { ...candidateOf(found.result), ...points && { from: undefined } };
      this.#keep(candidate);
      return candidate;
    } catch (error) {
      if (error instanceof InfeasibleError) return undefined;
      throw error;
    } finally {
      points?.dispose();
    }
  }

  async #searchLevels(): Promise<void> {
    const series = this.#series;
    const { domain, dimension, noisy } = this.#problem.objective;
    const lower = coarseToFine(this.#levels.slice(0, -1));
    const sampled = this.#estimated && !noisy;
    // The beginning of a good set is a poor one here, so every level gets a run while those are quick.
    const { reach, spread } = this.#problem.objective as SetFunction;
    const byDistances = !!(reach ?? spread);
    const lastWork = series.context.work + WORK_FOR_DISTANCES;
    if (this.#cheap && domain === "set" && (lower.length > MOST_RUNS || sampled) && !series.exhausted) {
      const step = { maxQueries: series.queriesLeft, goal: { firstAnswer: true } };
      const greedy = await this.#runWithin(this.#levels.at(-1)!, step);
      if (greedy && !sampled) await this.#cutDown(greedy);
      if (!byDistances) return;
    }
    if (domain === "set" && !noisy && !this.#cheap) await this.#chain(range(dimension));
    const ofExact = domain === "set" ? LEAST_QUERIES.perElement * dimension : LEAST_QUERIES.points;
    const least = noisy ? LEAST_QUERIES.noisyPerElement * dimension : ofExact;
    for (const [k, level] of lower.entries()) {
      const enough = byDistances ? series.context.work > lastWork && !series.context.timed : k === MOST_RUNS;
      if (enough && series.context.maxQueries === Infinity) return;
      if (series.exhausted || series.queriesLeft < least) return;
      await this.#runWithin(level, {
        maxQueries: Math.max(least, Math.floor(series.queriesLeft / (lower.length - k))),
      });
    }
  }

  async #search(): Promise<void> {
    const series = this.#series;
    const { gap, start, objective } = this.#problem;
    const maxQueries = Math.min(
      series.context.maxQueries,
      Math.max(1, series.share(WHOLE.share, WHOLE.perElement * objective.dimension)),
    );
    const changes = { frontier: undefined, gap, start };
    const whole = (await series.run({ changes, maxQueries, reword: (report) => report }))!;
    const found = candidateOf(whole.result);
    series.best = found;
    series.prove(proofOf(whole));
    if ("x" in whole.result) series.start = whole.result.start;
    this.#setLevels(found.answer);
    this.#keep(found);
    await this.#cutDown(found);
    await this.#searchLevels();
  }

  /** The bound of the run on an entry's level, unless an answer or another run has shown it false. */
  #proofAt(level: number, value: number): Proof | undefined {
    const series = this.#series;
    const top = level === this.#levels.at(-1) && !this.#estimated;
    const own = this.#proofs.get(level);
    const whole = series.proof;
    const proof = top || (own && whole && !whole.confidence && whole.upperBound < own.upperBound) ? whole : own;
    const refuted = [...this.#proofs].flatMap(([at, other]) => {
      const beaten = other && [...this.#entries].some(([own, entry]) => own <= at && beats(entry.value, other));
      return beaten ? other.assumes : [];
    });
    if (!proof || proof.confidence || beats(value, proof) || !series.stands(proof)) return undefined;
    return proof.assumes.some((assumption) => refuted.includes(assumption)) ? undefined : proof;
  }

  #points({ value: top, distance }: Result): FrontierPoint[] {
    const entries = [...this.#entries].sort(([a], [b]) => a - b);
    const own = entries.map(([, { value }]) => value);
    const values = this.#estimated ? pooled(own) : own;
    const points: FrontierPoint[] = [];
    for (const [k, [level, { answer, spent, standardError }]] of entries.entries()) {
      const value = values[k];
      if (value < (points.at(-1)?.value ?? -Infinity)) continue;
      const proof = this.#proofAt(level, value);
      points.push({
        spent,
        value,
        ...standardError !== undefined && { standardError },
        // A distance takes long to compute, but it falls as the value rises.
        ...distance !== undefined && answer.length > 0 && { distance: distance + (top - value) },
        ...answer instanceof Float64Array ? { x: Array.from(answer) } : { selected: [...answer] },
        ...proof && { upperBound: Math.max(value, proof.upperBound), assumes: proof.assumes },
      });
    }
    return points;
  }

  async solve(): Promise<Found> {
    const series = this.#series;
    const search = async (): Promise<void> => {
      try {
        await this.#search();
      } finally {
        if (this.#levels.length) this.#harvest();
      }
    };
    const traced = (result: Result): Result => ({ ...result, frontier: this.#points(result) });
    try {
      const found = await series.conclude(
        search,
        (failed) => series.offer({ ...candidateOf(failed), from: undefined }),
      );
      return { ...found, result: traced(found.result) };
    } catch (error) {
      throw error instanceof RunError ? new RunError(error, traced(error.best)) : error;
    }
  }
}

/** Adds the best answer at each smaller size or budget. All runs share their queries. */
export const alongFrontier: Reduction = searching(({ frontier }) => !!frontier, (inner, problem, context) => {
  if (problem.target !== undefined) {
    throw new InputError(
      "frontier shows the least spending for every value, and target for one; give only one of them",
    );
  }
  const { spread } = problem.objective as SetFunction;
  if (spread?.kind === "max-min") return frontierBySize(inner, problem, context, spread);
  return new Frontier(inner, problem, context).solve();
});
