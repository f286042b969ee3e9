import { type IndexSet, Random, type Reach, type SetFunction } from "@submax/core";
import { range } from "@submax/core/internal";
import type { RunContext } from "../../engine/context.ts";
import type { Found, Instance, Reduction, Solver } from "../../engine/solver.ts";
import { type SetResult, TargetError } from "../../result.ts";
import { type Proof, proofOf, Series } from "../series.ts";
import { towardTarget } from "../target/least_spending.ts";
import { leavesSpendingFree, partsOf } from "../target/spending.ts";
import { type CoverAt, coverAt } from "./cover_at.ts";
import { farthestFirst, filledAtRandom, stragglers } from "./farthest_first.ts";
import { recentred } from "./recentre.ts";
import { densityOf, type Scope, thinned } from "./scope.ts";
import { Sites, type Steps } from "./sites.ts";

/**
 * The work after the first answer, where no time limit or gap asks for more: some seconds. From some 600,000 places, or
 * 100,000 rows of 64 columns, that has room for nothing past farthest-first.
 */
const USUAL_WORK = 3e9;
/** A search is begun only if the usual work has room for this many of its rounds, since one or two gain little. */
const LEAST_ROUNDS = 12;
/** The looks at each customer in a round of recentring, and the steps for each pair of a cover, roughly. */
const LOOKS_PER_ROUND = 30;
const WORK_PER_PAIR = 40;
/** Recentring ends after this many rounds without a gain. */
const PATIENCE = 2;
/** A problem with more pairs within its radius is thinned for answers, and with many more it gets no bound from covers. */
const MOST_PAIRS = { answers: 3e6, bounds: 2e7 };
/** About this many customers for each site decide a radius. */
const FEW_CUSTOMERS = 8;
/** A thinned problem gets this share of the work, so many rounds for a radius, and radii that differ by this share. */
const THINNED_SHARE = 0.4;
const MOST_THINNED_ROUNDS = 3;
const THINNED_PRECISION = 0.005;
/** A round adds at least this many missed customers. */
const LEAST_ADDED = 20;
/** The undecided radii at which a bisection gives up: one that takes them as missed, or as reached. */
const MOST_UNDECIDED = { missed: 3, reached: 2 };
/** Computed distances keep the triangle inequality to this share. */
const TRIANGLE_ROUNDING = 1e-6;
/** The rounding in 1 − cos, which does not shrink with the distance. */
const COSINE_ROUNDING = 1e-12;
/** Keeps these random numbers apart from the runs'. */
const STREAM = 107;

interface Placed {
  readonly set: IndexSet;
  readonly distance: number;
}

/** What a proof rests on. */
type Grounds = Pick<Proof, "assumes" | "tested">;
const CERTAIN: Grounds = { assumes: [], tested: true };

/** No feasible set has a worst distance under `radius`. */
type RadiusProof = Proof & { readonly radius: number };

/** What a cover's run came to. With neither field, the radius is undecided. */
interface Verdict {
  readonly set?: IndexSet;
  readonly proof?: Grounds;
}

/** What became of a radius. Where it was not reached, nothing changes under `next`. */
interface Outcome {
  readonly reached?: boolean;
  readonly undecided?: boolean;
  readonly next?: number;
}

/** No site is nearer than this to both of two customers that are so far apart. */
function sharedSiteBound({ triangle, rootTriangle }: Reach, apart: number): number {
  const trusted = apart * (1 - TRIANGLE_ROUNDING);
  if (triangle) return trusted / 2;
  return rootTriangle ? Math.max(0, trusted / 4 - COSINE_ROUNDING) : 0;
}

/**
 * Farthest-first, recentring, and then a bisection in which each radius is a cover for the inner solver. A cover is a
 * better answer, and a bound that rules one out raises the floor to the next distance in the table. Under a matroid and
 * a true metric, with no candidates or outliers, farthest-first is within twice the optimum, so half its distance is
 * the first bound. Under cosine it is a quarter.
 */
class OverRadii {
  readonly #series: Series;
  readonly #sites: Sites;
  readonly #context: RunContext;
  readonly #random: Random;
  /** Whether a least cover can say what fits. Its proofs cannot rest on the rule of a user. */
  readonly #bySpending: boolean;
  #best?: Placed;
  /**
   * The customers that a large problem's bounds come from. They are those that earlier covers missed: fewer customers
   * never need a greater radius. With outliers a bound needs them all.
   */
  readonly #missed = new Set<number>();
  #lastWork = Infinity;

  constructor(inner: Solver, problem: Instance, context: RunContext) {
    this.#series = new Series(inner, problem, context, true);
    this.#sites = new Sites(problem);
    this.#context = context;
    this.#random = new Random(context.seed, STREAM);
    const known = partsOf(this.#sites.constraint).every((part) => part.trusted || part.rows);
    this.#bySpending = known && leavesSpendingFree(problem);
  }

  get #bound(): number {
    return Math.min((this.#series.proof as RadiusProof | undefined)?.radius ?? 0, this.#best!.distance);
  }

  get #over(): boolean {
    return this.#series.over || this.#best!.distance === 0 || this.#context.work > this.#lastWork;
  }

  #prove(radius: number, { assumes, tested }: Grounds = CERTAIN): void {
    const proof: RadiusProof = { radius, upperBound: this.#sites.valueAt(radius), assumes, tested };
    this.#series.prove(proof);
  }

  /** Gives nothing if the deadline comes first. */
  async #run<T>(steps: Steps<T>): Promise<T | undefined> {
    const { deadline } = this.#context;
    for (let step = steps.next();; step = steps.next()) {
      if (step.done) return step.value;
      this.#context.countWork(step.value);
      const now = performance.now();
      const pause = deadline.letEventsRun(now);
      if (pause) await pause;
      if (deadline.hasPassed(now)) return undefined;
    }
  }

  /** Values a set if it is feasible, and keeps it if it is the best. */
  #offer(set: IndexSet, known?: number): Placed | undefined {
    const series = this.#series;
    if (!series.isFeasible(set)) return undefined;
    if (this.#context.queriesLeft >= 1) this.#context.spend(1);
    const placed = { set, distance: known ?? this.#sites.reach.worst(set) };
    if (this.#best && !(placed.distance < this.#best.distance)) return placed;
    this.#best = placed;
    const value = this.#sites.valueAt(placed.distance);
    // Values are rounded to the greatest distance, so only distances can rank the answers.
    series.best = undefined;
    series.offer({ answer: set, value, distance: placed.distance });
    return placed;
  }

  /** Offers a set with whatever further sites fit. */
  async #offerFilled(set: IndexSet, ignored?: IndexSet): Promise<Placed | undefined> {
    const filled = await this.#run(farthestFirst(this.#sites, [...set], ignored));
    return (filled && this.#offer(filled.set, filled.distance)) ?? this.#offer(set);
  }

  /** Asks the inner solver for a feasible set that reaches a cover's target. */
  async #decide({ objective, target, hopeless }: CoverAt): Promise<Verdict> {
    if (hopeless) return { proof: CERTAIN };
    const asLeastCover = this.#bySpending && target > 0;
    try {
      const found = await this.#series.run({
        changes: { objective, target: asLeastCover ? target : undefined },
        anotherFunction: objective,
        goal: asLeastCover ? { firstAnswer: true } : { enough: target, futile: target },
        reword: () => this.#series.progress(),
      });
      const proof = found && proofOf(found);
      return { set: (found?.result as SetResult)?.selected, ...proof && proof.upperBound < target && { proof } };
    } catch (error) {
      if (!(error instanceof TargetError)) throw error;
      const { selected, assumes = [], stages } = error.best as SetResult;
      for (const stage of stages) this.#series.stages.add(stage);
      const proven = error.proven && !assumes.length;
      return { set: selected, ...proven && { proof: CERTAIN } };
    }
  }

  async #firstAnswer(): Promise<void> {
    const sites = this.#sites;
    const { constraint, included, reach } = sites;
    this.#series.stages.add("farthest-first");
    const set = [...included];
    const filled = await this.#run(farthestFirst(sites, set));
    const placed = this.#offer(filled?.set ?? filledAtRandom(sites, set, this.#random), filled?.distance);
    if (placed && filled?.classic) {
      // The picks and the next farthest are all this far apart, and two of them must share a site.
      const hasMost = "isIndependent" in constraint && constraint.trusted;
      if (hasMost && set.length) this.#prove(sharedSiteBound(reach, placed.distance));
    } else if (filled) this.#offer(filledAtRandom(sites, included, this.#random));
    if (this.#best) return;
    // Only the inner solver can meet minimums, or say why nothing does. Under this cover, any site will do.
    const starts = Int32Array.from(range(sites.count + 1));
    const anySite = { starts, items: new Int32Array(sites.count), weights: Float64Array.of(1), offset: 0 };
    const objective = reach.cover(anySite);
    const found = await this.#series.run({
      changes: { objective },
      anotherFunction: objective,
      goal: { firstAnswer: true },
      reword: () => undefined,
    });
    await this.#offerFilled((found!.result as SetResult).selected);
  }

  /** No set does better for the farthest customer than its nearest site does. */
  #proveByFarthest(): void {
    const { reach, included } = this.#sites;
    if (reach.spare || (reach.square && !this.#sites.excluded.includes(1))) return;
    const walk = reach.traversal();
    for (const site of this.#best?.set ?? included) walk.add(site);
    const row = walk.farthest()?.row;
    if (row === undefined) return;
    const site = this.#sites.nearestTo(row);
    this.#prove(Math.min(site < 0 ? Infinity : reach.at(site, row), reach.current?.[row] ?? Infinity));
  }

  async #recentre(from: Placed | undefined): Promise<void> {
    let placed = from;
    for (let idle = 0; placed?.set.length && idle < PATIENCE && !this.#over;) {
      const { set, distance } = placed;
      const moved = await this.#run(recentred(this.#sites, set, distance));
      if (!moved || moved.every((site, place) => site === set[place])) return;
      this.#series.stages.add("recentring");
      placed = this.#offer(moved);
      idle = placed && placed.distance < distance ? 0 : idle + 1;
    }
  }

  /** Farthest-first spends its sites on outliers, so it begins again without those of the best answer. */
  async #passOverOutliers(): Promise<void> {
    for (let before = Infinity; this.#best!.distance < before && !this.#over;) {
      const { set, distance } = this.#best!;
      before = distance;
      const outliers = await this.#run(stragglers(this.#sites, set, distance, Infinity));
      if (outliers) await this.#recentre(await this.#offerFilled(this.#sites.included, outliers));
    }
  }

  /** Asks for a radius. While a cover of the scope's customers misses others, those join it and it is asked again. */
  async #settle(radius: number, scope: Scope): Promise<Outcome> {
    const sites = this.#sites;
    const { customers, proves } = scope;
    for (let round = 1; !this.#over; round++) {
      const cover = await this.#run(coverAt(sites, radius, this.#best!.distance, scope));
      if (!cover) break;
      const { set, proof } = await this.#decide(cover);
      if (proof && proves) this.#prove(cover.next, proof);
      if (!set) return { next: cover.next, undecided: !proof };
      const reached = cover.objective.value(set) as number >= cover.target;
      if (reached || !customers) await this.#recentre(await this.#offerFilled(set));
      if (this.#best!.distance <= radius) return { reached: true };
      if (!reached || !customers) return { next: cover.next, undecided: !proof };
      if (scope.spare || (!proves && round === MOST_THINNED_ROUNDS)) return { reached: true };
      const missed = await this.#run(stragglers(sites, set, radius, Math.max(LEAST_ADDED, set.length)));
      if (!missed?.some((customer) => !customers.has(customer))) break;
      for (const customer of missed) customers.add(customer);
    }
    return { undecided: true };
  }

  /** Bisects between two radii, and returns the least that it left undecided. One of those counts as `doubt` says. */
  async #bisect(scope: Scope, high: number, doubt: keyof typeof MOST_UNDECIDED): Promise<number> {
    let low = 0;
    let hardest = Infinity;
    for (let doubts = 0; doubts < MOST_UNDECIDED[doubt] && !this.#over;) {
      low = Math.max(low, this.#bound);
      high = Math.min(high, this.#best!.distance);
      if (low >= (scope.proves ? 1 : 1 - THINNED_PRECISION) * high) break;
      const middle = (low + Math.min(high, this.#sites.reach.far)) / 2;
      const radius = middle < high ? middle : low;
      const { reached, undecided, next = radius } = await this.#settle(radius, scope);
      if (undecided) {
        doubts++;
        hardest = Math.min(hardest, radius);
      }
      if (reached || (undecided && doubt === "reached")) high = radius;
      else low = next;
    }
    return hardest;
  }

  /** Closes in on the least radius from above, and then on the greatest bound from below. */
  async #closeIn(scope: Scope): Promise<void> {
    const hardest = await this.#bisect(scope, Infinity, "missed");
    if (hardest < Infinity) await this.#bisect(scope, hardest, "reached");
  }

  /** The searches through covers, on as much of the problem as they have room for. */
  async #searchCovers(fits: (work: number) => boolean, shuffled: boolean): Promise<void> {
    const sites = this.#sites;
    const { count, reach } = sites;
    const { spare, weights } = reach;
    const { set, distance } = this.#best!;
    const density = densityOf(sites, Math.min(distance, reach.far), this.#random);
    const workFor = (customers: number, of: number): number =>
      of * customers * (reach.search().cost / weights.length + WORK_PER_PAIR * density);
    const all = shuffled ? new Set(this.#random.shuffle(range(weights.length))) : undefined;
    const whole = { customers: spare ? undefined : all, spare, proves: true };
    if (density * count * weights.length <= MOST_PAIRS.answers && fits(workFor(weights.length, count))) {
      return await this.#closeIn(whole);
    }
    const few = Math.min(weights.length, FEW_CUSTOMERS * (set.length + 1));
    if (!fits(workFor(few, Math.min(count, few)) + LOOKS_PER_ROUND * weights.length * reach.cost)) return;
    const last = this.#lastWork;
    this.#lastWork = this.#context.work + THINNED_SHARE * Math.min(last - this.#context.work, USUAL_WORK);
    const scope = await this.#run(thinned(sites, set, this.#random));
    if (scope) await this.#bisect(scope, Infinity, "missed");
    this.#lastWork = last;
    const needed = spare ? weights.length : few;
    if (density * count * needed > MOST_PAIRS.bounds) return;
    await this.#closeIn(spare ? whole : { customers: this.#missed, spare, proves: true });
  }

  async #improve(): Promise<void> {
    const { reach, included } = this.#sites;
    const { timed } = this.#context;
    const unlimited = timed || this.#series.problem.gap !== undefined;
    const fits = (work: number): boolean => unlimited || LEAST_ROUNDS * work <= USUAL_WORK;
    if (!fits(LOOKS_PER_ROUND * reach.weights.length * reach.cost)) return;
    if (!fits(this.#best!.set.length * reach.search().cost)) return;
    this.#lastWork = unlimited ? Infinity : this.#context.work + USUAL_WORK;
    await this.#recentre(this.#best);
    if (reach.spare) await this.#passOverOutliers();
    if (!this.#over) await this.#searchCovers(fits, false);
    // The time that is left goes to fresh starts, and to covers in another order.
    while (timed && !this.#over && this.#bound < this.#best!.distance) {
      await this.#recentre(this.#offer(filledAtRandom(this.#sites, included, this.#random)));
      await this.#searchCovers(fits, true);
      await this.#context.deadline.letEventsRun();
    }
  }

  async solve(): Promise<Found> {
    const series = this.#series;
    this.#prove(0);
    await this.#firstAnswer();
    this.#proveByFarthest();
    if (!this.#context.goal.firstAnswer && !this.#over) await this.#improve();
    const found = series.found();
    const { distance } = this.#best!;
    if (distance === Infinity) return found;
    const distanceBound = this.#bound;
    const stopReason = found.result.stopReason === "optimal" && distanceBound < distance
      ? "completed"
      : found.result.stopReason;
    return { ...found, result: { ...found.result, distance, distanceBound, stopReason } };
  }
}

/**
 * Solves k-center through covers, so that nothing takes the worst distance for submodular. An algorithm with one fixed
 * course cannot be steered to them, and gets the function as it is.
 */
export const overRadii: Reduction = (inner) => ({
  ...inner,
  async solve(problem, context): Promise<Found> {
    if (!(problem.objective as SetFunction).reach) return await inner.solve(problem, context);
    if (inner.objection({ ...problem, target: 0 }) === undefined) {
      return await new OverRadii(towardTarget(inner), problem, context).solve();
    }
    const found = await inner.solve(problem, context);
    const warning = `${inner.name} has no guarantee for k-center, where most single sites gain nothing; auto has one`;
    return { ...found, result: { ...found.result, warnings: [...found.result.warnings, warning] } };
  },
});
