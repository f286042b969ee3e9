import { type ContinuousFunction, type IndexSet, InfeasibleError, Random, SubmaxError } from "@submax/core";
import { checkList, range, support, toVector } from "@submax/core/internal";
import type { Report, RunContext } from "../../engine/context.ts";
import type { Found, Instance, Reduction, Solver } from "../../engine/solver.ts";
import type { ContinuousResult } from "../../result.ts";
import { searching } from "../reduction.ts";
import { candidateOf, type Proof, proofOf, Series } from "../series.ts";
import { Supports } from "./supports.ts";

/** The run without the limit gets this share, and is made only if it can have so many queries for each coordinate. */
const RELAXED = { share: 0.35, perCoordinate: 3, leastPerCoordinate: 2 };
/** Failing that, this share goes to trying coordinates alone. */
const SCREENING_SHARE = 0.7;
/** A run on one support gets this many queries for each of its coordinates, and more at the end. */
const RUN = { perCoordinate: 8, least: 8, share: 0.3, noisyShare: 0.25, lastPerCoordinate: 60 };
/** A round of exchanges may take this share, and its most promising few get a run. */
const EXCHANGES = { share: 0.5, most: 5000, runs: 3, rounds: 50 };
/** With so few supports each gets a run, which bounds the whole. More are listed only to find a feasible one. */
const LISTED = { forBound: 40, forFeasibility: 2000 };
/** Keeps the order of unseen coordinates apart from the runs' random numbers. */
const ORDER_STREAM = 105;

const PLAIN = { maxActive: undefined, lowerIfActive: undefined };

/** Ranks the coordinates, solves the problem on the best few, and exchanges them while that pays. */
class FewActive {
  readonly #series: Series;
  readonly #supports: Supports;
  readonly #objective: ContinuousFunction;
  /** The optional coordinates, the most promising first. */
  #order: IndexSet;
  /** What bounds each support that was tried. One with no feasible point has a bound of −Infinity. */
  readonly #tried = new Map<string, Proof | undefined>();
  /** Whether the run under way keeps to a support. */
  #restricted = false;

  constructor(solver: Solver, problem: Instance<ContinuousFunction>, context: RunContext) {
    const { objective } = problem;
    this.#supports = new Supports(problem);
    const cheap = (objective.worstOf?.parts ?? [objective]).every((part) => part.shape);
    this.#series = new Series(solver, problem, context, cheap);
    this.#objective = this.#series.problem.objective as ContinuousFunction;
    this.#order = new Random(context.seed, ORDER_STREAM).shuffle([...this.#supports.optional]);
  }

  get #x(): Float64Array {
    return this.#series.best!.answer as Float64Array;
  }

  #queriesFor(size: number, perCoordinate: number = RUN.perCoordinate): number {
    const series = this.#series;
    const parts = this.#objective.worstOf?.parts.length ?? 1;
    const usual = parts * (RUN.least + perCoordinate * size);
    const wanted = this.#objective.noisy
      ? series.share(RUN.noisyShare, usual)
      : Math.min(usual, series.share(RUN.share, usual));
    return Math.min(series.context.queriesLeft, Math.max(1, wanted));
  }

  /** A coordinate outside the support is held by the limit on their number, and not by its cap. */
  #offer(result: ContinuousResult, active: IndexSet): boolean {
    const inside = new Set(active);
    const masked = (list?: (number | null)[]): typeof list => list?.map((entry, i) => inside.has(i) ? entry : null);
    const { returns, returnErrors, atUpper } = result.margins!;
    const margins = {
      ...result.margins!,
      ...returns && { returns: masked(returns) },
      ...returnErrors && { returnErrors: masked(returnErrors) },
      atUpper: atUpper.filter((i) => inside.has(i)),
    };
    const { best } = this.#series;
    // A run that began at the best answer has its slopes.
    if (best && result.value >= best.value) this.#series.best = { ...best, from: undefined };
    return this.#series.offer(candidateOf({ ...result, margins }));
  }

  /** Solves the problem on one support. Nothing comes of one that has no feasible point. */
  async #runOn(
    active: IndexSet,
    { start, maxQueries = this.#queriesFor(active.length) }: { start?: Float64Array; maxQueries?: number } = {},
  ): Promise<ContinuousResult | undefined> {
    const key = active.join();
    const changes = { ...PLAIN, start, objective: this.#supports.restricted(this.#objective, active) };
    this.#restricted = true;
    try {
      const found = await this.#series.run({ changes, maxQueries, goal: { enough: this.#series.context.goal.enough } });
      if (!found) return undefined;
      const [earlier, proof] = [this.#tried.get(key), proofOf(found)];
      this.#tried.set(key, earlier && !(proof && proof.upperBound <= earlier.upperBound) ? earlier : proof);
      this.#offer(found.result as ContinuousResult, active);
      return found.result as ContinuousResult;
    } catch (error) {
      if (!(error instanceof InfeasibleError)) throw error;
      this.#tried.set(key, { upperBound: -Infinity, assumes: [], tested: true });
    }
  }

  /** A start with too many coordinates keeps its largest. */
  async #fromStart(given: ArrayLike<number>): Promise<void> {
    const { reach, least } = this.#supports;
    const wanted = toVector("start", checkList("start", given), reach.length, "finite");
    const largest = support(wanted).sort((a, b) => wanted[b] / reach[b] - wanted[a] / reach[a]);
    const active = this.#supports.taking([...largest, ...this.#order.filter((i) => !least[i])]);
    const result = active.length ? await this.#runOn(active, { start: wanted }) : undefined;
    this.#series.start = result?.start;
    if (!result) {
      this.#series.warnings.add("start was not used, since no feasible point has its coordinates above zero");
    }
  }

  /** Ranks by a run without the limit, whose bound holds with it too. */
  async #rankRelaxed(): Promise<void> {
    const series = this.#series;
    const { reach } = this.#supports;
    const maxQueries = series.share(RELAXED.share, RELAXED.perCoordinate * (reach.length + 1));
    const reword = (): Report | undefined => series.progress();
    this.#restricted = false;
    const found = await series.run({
      changes: PLAIN,
      maxQueries,
      reword,
      goal: { futile: series.context.goal.futile },
    });
    if (!found) return;
    const { x, margins } = found.result as ContinuousResult;
    series.prove(proofOf(found));
    if (series.isFeasible(x)) series.offer(candidateOf(found.result));
    const promise = (i: number): number => (margins?.returns?.[i] ?? 0) * reach[i];
    this.#order = this.#order.toSorted((a, b) => x[b] / reach[b] - x[a] / reach[a] || promise(b) - promise(a));
  }

  /** Values the points that are feasible, as far as a share of the queries goes. The others get −Infinity. */
  async #scores(points: readonly Float64Array[], share: number): Promise<number[]> {
    const series = this.#series;
    const places = range(points.length).filter((k) => series.isFeasible(points[k]));
    const values = await series.valuesOf(places.map((k) => points[k]), Math.floor(share * series.queriesLeft));
    const scores = points.map(() => -Infinity);
    for (const [at, k] of places.entries()) {
      if (!Number.isFinite(values[at])) continue;
      scores[k] = values[at];
      if (!this.#objective.noisy) series.offer({ answer: points[k], value: values[at] });
    }
    return scores;
  }

  async #rankAlone(): Promise<void> {
    const order = this.#order;
    const scores = await this.#scores(order.map((i) => this.#supports.alone(i)), SCREENING_SHARE);
    this.#order = range(order.length).sort((a, b) => scores[b] - scores[a] || 0).map((k) => order[k]);
  }

  /** The first choice may be unable to meet a minimum, such as an exact budget. */
  async #findFeasible(): Promise<void> {
    const { reach } = this.#supports;
    const widest = this.#supports.taking(this.#order.toSorted((a, b) => reach[b] - reach[a]));
    const all = this.#supports.all(LISTED.forFeasibility);
    for (const active of [widest, ...all ?? []]) {
      if (!this.#tried.has(active.join()) && await this.#runOn(active)) return;
    }
    if (this.#series.best) return;
    const limits = "the constraint, maxActive and lowerIfActive";
    if (all) throw new InfeasibleError(`No point keeps ${limits} together`);
    throw new SubmaxError(`No point was found that keeps ${limits} together, though there may be one`);
  }

  /** The points next to the best one. The smallest amounts are given up first, to the most promising coordinates. */
  #neighbours(): Float64Array[] {
    const supports = this.#supports;
    const { reach, least, most, forced } = supports;
    const x = this.#x;
    const active = support(x);
    const members = active.filter((i) => !forced.includes(i)).sort((a, b) => x[a] / reach[a] - x[b] / reach[b]);
    const others = this.#order.filter((i) => !x[i]);
    const givers = active.length < most ? [undefined, ...members] : members;
    const exchanges = givers.flatMap((from, a) => others.map((to, b) => ({ from, to, rank: (a + 1) * (b + 1) })));
    const drops = members.filter((i) => least[i]).map((from) => ({ from, rank: 0 }));
    return [...drops, ...exchanges].sort((a, b) => a.rank - b.rank)
      .slice(0, Math.min(EXCHANGES.most, this.#series.queriesLeft)).map((move) => supports.moved(x, move));
  }

  async #exchange(): Promise<void> {
    const series = this.#series;
    for (let round = 0; round < EXCHANGES.rounds && !series.over; round++) {
      const before = series.best!.value;
      const points = this.#neighbours();
      const scores = await this.#scores(points, this.#objective.noisy ? RUN.noisyShare : EXCHANGES.share);
      let runs = 0;
      for (const k of range(points.length).sort((a, b) => scores[b] - scores[a] || 0)) {
        if (series.over || runs === EXCHANGES.runs || (runs && series.best!.value > before)) break;
        const active = this.#supports.around(points[k], this.#order);
        if (this.#tried.has(active.join())) continue;
        runs++;
        await this.#runOn(active, { start: series.isFeasible(points[k]) ? points[k] : undefined });
      }
      if (!(series.best!.value > before)) return;
    }
  }

  /** Where there are few supports, the greatest of their bounds is one for the whole. */
  async #boundAll(): Promise<void> {
    const series = this.#series;
    const all = this.#objective.noisy ? undefined : this.#supports.all(LISTED.forBound);
    if (!all) return;
    for (const active of all.filter((one) => !this.#tried.has(one.join()))) {
      if (series.over || series.queriesLeft < RUN.perCoordinate * active.length) return;
      await this.#runOn(active);
    }
  }

  #proveAll(): void {
    const proofs = this.#supports.all(LISTED.forBound)?.map((active) => this.#tried.get(active.join()));
    if (!proofs?.every((proof) => proof !== undefined)) return;
    this.#series.prove({
      upperBound: Math.max(...proofs.map(({ upperBound }) => upperBound)),
      assumes: [...new Set(proofs.flatMap(({ assumes }) => assumes))].sort(),
      tested: proofs.every(({ tested }) => tested),
    });
  }

  /** Spends what is left on the best support. Under noise its value is then measured afresh. */
  async #finish(): Promise<void> {
    const series = this.#series;
    const { noisy } = this.#objective;
    const active = this.#supports.around(this.#x, this.#order);
    const usual = noisy
      ? Infinity
      : (this.#objective.worstOf?.parts.length ?? 1) * RUN.lastPerCoordinate * (active.length + 1);
    const maxQueries = Math.min(usual, series.queriesLeft);
    const last = series.over ? undefined : await this.#runOn(active, { start: this.#x, maxQueries });
    if (!noisy) return;
    if (last && last.value < series.best!.value && maxQueries > RUN.perCoordinate * active.length) {
      // It knew all that the earlier runs did, so the lucky one of those has no claim.
      series.best = undefined;
      this.#offer(last, active);
    }
    const fresh = this.#objective.worstOf ? undefined : await series.fresh(this.#x);
    if (fresh) series.best = { ...series.best, standardError: undefined, ...fresh };
  }

  async #search(): Promise<void> {
    const series = this.#series;
    const { start } = series.problem;
    const { dimension, feasibleOnly } = this.#objective;
    if (start !== undefined) await this.#fromStart(start);
    series.recall();
    const affordsRelaxed = series.queriesLeft / 2 >= RELAXED.leastPerCoordinate * (dimension + 1);
    if (!series.over) await (affordsRelaxed && !feasibleOnly ? this.#rankRelaxed() : this.#rankAlone());
    if (!series.over && !await this.#runOn(this.#supports.taking(this.#order))) await this.#findFeasible();
    if (!series.context.goal.firstAnswer) await this.#exchange();
    await this.#boundAll();
    await this.#finish();
    this.#proveAll();
  }

  solve(): Promise<Found> {
    const series = this.#series;
    return series.conclude(() => this.#search(), (failed) => {
      const found = { ...candidateOf(failed), from: undefined };
      if (this.#restricted || series.isFeasible(found.answer)) series.offer(found);
    });
  }
}

/** Keeps at most `maxActive` coordinates above zero, and each of those at `lowerIfActive` or more. */
export const withFewActive: Reduction = searching(
  ({ maxActive, lowerIfActive }) => maxActive !== undefined || lowerIfActive !== undefined,
  (inner, problem, context) => {
    const given = problem as Instance<ContinuousFunction>;
    const { most, forced, optional } = new Supports(given);
    const idle = problem.lowerIfActive === undefined && most >= forced.length + optional.length;
    return idle ? inner.solve({ ...problem, ...PLAIN }, context) : new FewActive(inner, given, context).solve();
  },
);
