import { type IndexSet, Random, type SetFunction } from "@submax/core";
import { isPacking, range } from "@submax/core/internal";
import type { RunContext } from "../../engine/context.ts";
import type { Found, Instance, Reduction, Solver } from "../../engine/solver.ts";
import { type SetResult, TargetError } from "../../result.ts";
import { type Proof, proofOf, Series } from "../series.ts";
import { towardTarget } from "../target/least_spending.ts";
import { type CoverAt, coverAt } from "./cover_at.ts";
import { farthestFirst, filledAtRandom, stragglers } from "./farthest_first.ts";
import { recentred } from "./recentre.ts";
import { Sites, type Steps } from "./sites.ts";

/** The work after the first answer, where no time limit or gap asks for more: some seconds. */
const USUAL_WORK = 4e9;
/** A step is begun only if the usual work has room for this many like it, since one or two gain little. */
const ROOM_FOR = { recentring: 12, covers: 30 };
/** The looks at each customer in a round of recentring, roughly. */
const RECENTRING_LOOKS = 30;
/** Recentring ends after this many rounds without a gain. */
const PATIENCE = 2;
/** Covers have every customer where that makes no more pairs than this. Otherwise they have those that were missed. */
const MOST_PAIRS = 3e6;
/** A round adds at least this many missed customers. */
const LEAST_ADDED = 20;
/** The radii left undecided before the search for answers, or that for bounds, gives up. */
const MOST_UNDECIDED = { answers: 3, bounds: 2 };
/** Computed distances keep the triangle inequality to this share. */
const TRIANGLE_ROUNDING = 1e-6;
/** Keeps these random numbers apart from the runs'. */
const STREAM = 107;

interface Placed {
  readonly set: IndexSet;
  readonly distance: number;
}

/** No feasible set has a worst distance under `radius`. */
type RadiusProof = Proof & { readonly radius: number };

/** What a cover's run came to. With neither field, the radius is undecided. */
interface Verdict {
  readonly set?: IndexSet;
  readonly proof?: Proof;
}

/** Farthest-first, recentring, and then a bisection in which each radius is a cover for the inner solver. */
class OverRadii {
  readonly #series: Series;
  readonly #sites: Sites;
  readonly #context: RunContext;
  readonly #random: Random;
  /** Whether the constraint is one limit, on the count or on the cost. */
  readonly #oneLimit: boolean;
  #best?: Placed;
  /** The customers in the covers, where those are not all. */
  #customers?: Set<number>;
  #lastWork = Infinity;

  constructor(inner: Solver, problem: Instance, context: RunContext) {
    this.#series = new Series(inner, problem, context, true);
    this.#sites = new Sites(problem);
    this.#context = context;
    this.#random = new Random(context.seed, STREAM);
    const { constraint, count } = this.#sites;
    const rows = constraint.rows?.(count);
    this.#oneLimit = rows?.length === 1 && isPacking(rows);
  }

  get #bound(): number {
    return Math.min((this.#series.proof as RadiusProof | undefined)?.radius ?? 0, this.#best!.distance);
  }

  get #over(): boolean {
    return this.#series.over || this.#best!.distance === 0 || this.#context.work > this.#lastWork;
  }

  #prove(radius: number, { assumes, tested }: Omit<Proof, "upperBound"> = { assumes: [], tested: true }): void {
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
  async #decide({ objective, target }: CoverAt): Promise<Verdict> {
    const asLeastCover = this.#oneLimit && !this.#sites.reach.spare && target > 0;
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
      return { set: selected, ...proven && { proof: { upperBound: target, assumes, tested: true } } };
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
      if (hasMost && reach.triangle && set.length) this.#prove(placed.distance / 2 * (1 - TRIANGLE_ROUNDING));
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

  /** Finds a set within the radius, or proves that there is none. If it does neither, it gives the next radius. */
  async #settle(radius: number): Promise<number | undefined> {
    const sites = this.#sites;
    const customers = this.#customers;
    while (!this.#over) {
      const cover = await this.#run(coverAt(sites, radius, this.#best!.distance, customers && [...customers]));
      if (!cover) break;
      const { set, proof } = await this.#decide(cover);
      if (proof) this.#prove(cover.next, proof);
      if (!set) break;
      const reached = cover.objective.value(set) as number >= cover.target;
      if (reached || !customers) await this.#recentre(await this.#offerFilled(set));
      if (proof || this.#best!.distance <= radius) return undefined;
      if (!reached || !customers) return cover.next;
      const known = customers.size;
      const most = sites.reach.spare ? Infinity : Math.max(LEAST_ADDED, set.length);
      for (const customer of await this.#run(stragglers(sites, set, radius, most)) ?? []) customers.add(customer);
      if (customers.size === known) return cover.next;
    }
    return this.#best!.distance;
  }

  /** Closes in on the least radius from above, and then on the greatest bound from below. */
  async #bisect(): Promise<void> {
    const { far } = this.#sites.reach;
    const midway = (low: number, high: number): number => {
      const middle = (low + Math.min(high, far)) / 2;
      return middle < high ? middle : low;
    };
    let hardest = Infinity;
    let floor = 0;
    for (let undecided = 0; undecided < MOST_UNDECIDED.answers && !this.#over;) {
      floor = Math.max(floor, this.#bound);
      if (floor >= this.#best!.distance) break;
      const radius = midway(floor, this.#best!.distance);
      const bound = this.#bound;
      const next = await this.#settle(radius);
      if (next === undefined && (this.#bound > bound || this.#best!.distance <= radius)) continue;
      undecided++;
      hardest = Math.min(hardest, radius);
      floor = next ?? radius;
    }
    for (let undecided = 0; undecided < MOST_UNDECIDED.bounds && this.#bound < hardest && !this.#over;) {
      const bound = this.#bound;
      const radius = midway(bound, Math.min(hardest, this.#best!.distance));
      await this.#settle(radius);
      if (this.#bound > bound) continue;
      undecided++;
      hardest = radius;
    }
  }

  /** About how many pairs are within the best distance. */
  #pairs(): number {
    const { reach, count } = this.#sites;
    const { set, distance } = this.#best!;
    const sample = range(LEAST_ADDED).map(() => this.#random.integer(count));
    const radius = set.length ? distance : reach.far;
    return count * sample.reduce((total, site) => total + reach.search().within(site, radius).length, 0) /
      sample.length;
  }

  async #improve(): Promise<void> {
    const { reach, count, included } = this.#sites;
    const { timed } = this.#context;
    const unlimited = timed || this.#series.problem.gap !== undefined;
    const fits = (work: number, room: number): boolean => unlimited || room * work <= USUAL_WORK;
    const customers = reach.weights.length;
    if (!fits(RECENTRING_LOOKS * customers * reach.cost, ROOM_FOR.recentring)) return;
    this.#lastWork = unlimited ? Infinity : this.#context.work + USUAL_WORK;
    const searchCost = reach.search().cost;
    if (fits(this.#best!.set.length * searchCost, ROOM_FOR.recentring)) {
      await this.#recentre(this.#best);
      if (reach.spare) await this.#passOverOutliers();
    }
    const whole = this.#pairs() <= MOST_PAIRS && fits(count * searchCost, ROOM_FOR.covers);
    if (!whole) this.#customers = new Set();
    const share = whole ? 1 : Math.min(1, LEAST_ADDED * (this.#best!.set.length + 1) / customers);
    if (fits(count * searchCost * share, ROOM_FOR.covers)) await this.#bisect();
    // The time that is left goes to fresh starts, which also give the covers other customers in another order.
    while (timed && !this.#over && this.#bound < this.#best!.distance) {
      await this.#recentre(this.#offer(filledAtRandom(this.#sites, included, this.#random)));
      if (whole) this.#customers = new Set(this.#random.shuffle(range(customers)));
      await this.#bisect();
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
