import { type IndexSet, type Query, Random, type Search, type SetFunction } from "@submax/core";
import { clamp, range, sum } from "@submax/core/internal";
import type { Goal, Report, RunContext } from "../../engine/context.ts";
import { Driver } from "../../engine/driver.ts";
import type { Trial } from "../../engine/answers.ts";
import type { Estimate } from "../../engine/measure.ts";
import { GRACE_SECONDS } from "../../engine/run.ts";
import type { Found, Instance, Reduction, Solver } from "../../engine/solver.ts";
import type { Result } from "../../result.ts";
import { searching } from "../reduction.ts";
import { type Candidate, candidateOf, isSample, proofOf, Series } from "../series.ts";
import { asOneFunction, type Blend, blended, isCheap, softened, truncated, weighted } from "./blends.ts";
import type { Entry, PartValues, Watched } from "./part_values.ts";
import { swapsFrom } from "./swaps.ts";

/** The first run gets a share of the queries, or a few for each element. A bisection takes more for each. */
const FIRST = { share: 0.25, perElement: 2, bisecting: 4 };
/** Queries for each coordinate: the range for one run on a softened minimum, and the least in all to spare a bound. */
const SOFT_RUN = { least: 2, noisy: 15, most: 25, bounded: 20 };
/** The share of what is left that a later run gets. */
const SHARE = { level: 0.25, search: 0.4, swaps: 0.5, bound: 0.4 };
/** Greedy runs of the bisection, whole searches after it, softened runs on points, and runs for a better bound. */
const ROUNDS = { levels: 6, searches: 3, softened: 8, noisy: 2, bounds: 3 };
/** A whole search aims above the best value by this share of the first bracket, at least. */
const LEAST_AIM = 0.02;
/** The first width of a softened minimum, as a share of the values, and its factor for each round. */
const SOFTNESS = { first: 0.05, factor: 0.6, ofWeights: 0.2 };
/** A part's weight stays above this, so that it can come back. */
const LEAST_WEIGHT = 1e-4;
/** The most sets that are all valued, and the most swaps that are tried on parts with cheap gains. */
const MOST = { listed: 2000, cheapSwaps: 3000 };
/** Keeps the swaps' random numbers apart from the runs'. */
const SWAP_STREAM = 106;

function normalized(weights: readonly number[]): number[] {
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

/** The number of sets of up to `size` elements. */
function setsUpTo(size: number, dimension: number): number {
  let ofSize = 1;
  let total = 1;
  for (let k = 1; k <= size; k++) {
    ofSize *= (dimension - k + 1) / k;
    total += ofSize;
  }
  return total;
}

function worstOf(parts: readonly Estimate[]): Estimate {
  return parts.reduce((worst, part) => part.value < worst.value ? part : worst);
}

/**
 * Maximizes the least of several parts. On sets that is Saturate (Krause, McMahan, Guestrin and Gupta, 2008), and then
 * swaps. On points, where a corner would stall the ascent, under noise and with few queries, the minimum is softened,
 * as in the exponential method of multipliers. Every bound is one on a weighted mean of the parts, or comes from
 * valuing every set.
 */
class Saturation {
  readonly #series: Series;
  readonly #objective: Instance["objective"];
  readonly #known: PartValues;
  readonly #cheap: boolean;
  readonly #sampled: boolean;
  /** The entries that have been offered and passed on to the history. */
  readonly #seen: WeakSet<Entry>;
  /** The parts' values at the best answer, where they are estimates. */
  #parts?: readonly Estimate[];

  constructor(solver: Solver, problem: Instance, context: RunContext) {
    this.#cheap = isCheap(problem.objective);
    this.#series = new Series(solver, problem, context, this.#cheap);
    this.#objective = this.#series.problem.objective;
    this.#known = (this.#objective.worstOf as Watched).known;
    this.#sampled = isSample(this.#objective);
    this.#seen = new WeakSet();
  }

  get #best(): Candidate {
    return this.#series.best!;
  }

  #partsAt(query: Query): number[] | undefined {
    return this.#known.at(query, Math.max(1, this.#series.samples))?.map(({ value }) => value);
  }

  /** Offers all that the parts of an exact function have answered, whichever run asked. */
  #harvest(): void {
    const series = this.#series;
    const { history } = series.context;
    if (this.#objective.noisy) return;
    for (const entry of this.#known.entries().filter((one) => !this.#seen.has(one))) {
      const { query } = entry;
      const value = Math.min(...entry.samples[0]);
      this.#seen.add(entry);
      if (history.valueAt(query) === undefined) history.record(query, value);
      if (!(value < (series.best?.value ?? NaN)) && series.isFeasible(query)) series.offer({ answer: query, value });
    }
  }

  /** The parts at an answer, from fresh samples under noise. Even a stopped run asks, if its queries are cheap. */
  async #measure(answer: Query): Promise<Estimate[] | undefined> {
    const { context, samples } = this.#series;
    const wanted = Math.min(context.queriesLeft, this.#objective.noisy ? samples : Number(!this.#known.at(answer)));
    function* search(): Search<Query> {
      yield new Array<Query>(wanted).fill(answer);
    }
    const ask = (within: RunContext): Promise<unknown> => new Driver(this.#objective, within).drive(search());
    if (wanted) await (this.#cheap ? context.overtime(GRACE_SECONDS, ask) : ask(context));
    return this.#known.at(answer, Math.max(1, wanted));
  }

  async #offer(answer: Query): Promise<readonly Estimate[] | undefined> {
    const parts = await this.#measure(answer);
    if (this.#series.offer({ answer, ...parts ? worstOf(parts) : { value: NaN } })) this.#parts = parts;
    return parts;
  }

  /** One run on a blend, which knows all that the parts have answered. It gives the parts at the run's answer. */
  async #maximize(
    blend: Blend,
    maxQueries: number,
    { goal = {}, start }: { goal?: Goal; start?: ArrayLike<number> } = {},
  ): Promise<{ result: Result; parts?: number[] } | undefined> {
    const series = this.#series;
    const objective = blended(this.#objective, blend);
    const earlier: Trial[] = this.#known.entries().flatMap(({ query, samples }) =>
      samples.map((parts) => ({ query, value: blend.of(parts) }))
    );
    const reword = ({ answer }: Report): Report | undefined => {
      const parts = this.#objective.noisy ? undefined : this.#partsAt(answer());
      return series.progress({ value: parts ? Math.min(...parts) : NaN, answer });
    };
    // One query is kept for the parts at the answer of a run that goes by gains.
    const room = series.context.queriesLeft - Number("incremental" in objective);
    const found = await series.run({
      changes: { objective, start },
      steers: !blend.weights,
      anotherFunction: objective,
      earlier,
      maxQueries: Math.min(room, Math.max(1, maxQueries)),
      goal,
      reword,
    });
    if (!found) return undefined;
    // A blend of samples is bounded only by a run that knows them for samples.
    if (blend.weights && this.#sampled === isSample(objective)) series.prove(proofOf(found));
    const parts = await this.#offer(candidateOf(found.result).answer);
    this.#harvest();
    return { result: found.result, parts: parts?.map(({ value }) => value) };
  }

  /** Valuing every set proves the optimum whatever its shape, and the inner solver does that where they are few. */
  async #list(): Promise<void> {
    const series = this.#series;
    const f = this.#objective as SetFunction;
    const count = setsUpTo(Math.min(f.dimension, this.#best.answer.length), f.dimension);
    if (this.#sampled || series.over || count > Math.min(MOST.listed, series.planned)) return;
    const objective = asOneFunction(f);
    const maxQueries = Math.min(series.queriesLeft, 2 * MOST.listed);
    const found = await series.run({ changes: { objective }, steers: true, maxQueries, goal: {} });
    const proof = found && proofOf(found);
    if (proof && !proof.assumes.includes("submodular")) series.prove(proof);
    this.#harvest();
  }

  /** Bisects the level that greedy can bring every part to, and then searches just above the best. */
  async #saturate(ceiling: number): Promise<void> {
    const series = this.#series;
    const leastAim = LEAST_AIM * (ceiling - this.#best.value);
    let high = ceiling;
    for (let round = 0; round < ROUNDS.levels && !series.over; round++) {
      if (!(high > this.#best.value)) break;
      const level = (this.#best.value + high) / 2;
      const goal = { enough: level, firstAnswer: true };
      await this.#maximize(truncated(level), series.share(SHARE.level), { goal });
      if (this.#best.value < level) high = level;
    }
    if (series.context.goal.firstAnswer) return;
    await this.#swap();
    for (let round = 0; round < ROUNDS.searches && !series.over; round++) {
      const before = this.#best.value;
      const level = before + Math.max(leastAim, high - before);
      if (!(level > before)) break;
      await this.#maximize(truncated(level), series.share(SHARE.search), { goal: { enough: level } });
      if (this.#best.value === before) break;
      await this.#swap();
    }
  }

  async #swap(): Promise<void> {
    const series = this.#series;
    const { seed, width } = series.context;
    const { dimension } = this.#objective;
    const set = this.#best.answer as IndexSet;
    if (series.over || (this.#cheap && set.length * dimension > MOST.cheapSwaps)) return;
    const partsAt = (query: Query): number[] | undefined => this.#partsAt(query);
    const tools = { dimension, width, random: new Random(seed, SWAP_STREAM), isFeasible: series.isFeasible, partsAt };
    await series.drive(swapsFrom(set, tools), series.share(SHARE.swaps, dimension));
    this.#harvest();
  }

  /** Shifts weight to the parts that the mean's best answer neglects, since the least bound is where they balance. */
  async #bound(first: readonly number[], rounds: number, share: number, goal: Goal): Promise<void> {
    const series = this.#series;
    let weights = first;
    for (let round = 1; round <= rounds && !series.over; round++) {
      if (this.#objective.noisy || series.queriesLeft < FIRST.perElement * this.#objective.dimension) return;
      const { parts } = await this.#maximize(weighted(weights), series.share(share), { goal }) ?? {};
      const spread = parts ? Math.max(...parts) - Math.min(...parts) : 0;
      if (!spread) return;
      weights = softened(normalized(weights.map((weight) => weight + LEAST_WEIGHT)), spread * round).slopes(parts!);
    }
  }

  async #searchSets(atMean: readonly number[]): Promise<void> {
    const series = this.#series;
    const mean = sum(atMean) / atMean.length;
    await this.#list();
    if (series.over) return;
    // Where one part is far under the others, their mean says little of the level that it can reach.
    const weakest = atMean.indexOf(Math.min(...atMean));
    const alone = weighted(range(atMean.length).map((p) => Number(p === weakest)));
    const goal = { firstAnswer: !this.#cheap };
    const own = await this.#maximize(alone, series.share(SHARE.level), { goal });
    await this.#saturate(Math.min(mean, own?.parts?.[weakest] ?? Infinity));
    const parts = this.#partsAt(this.#best.answer);
    if (!parts || series.context.goal.firstAnswer) return;
    const width = SOFTNESS.ofWeights * (Math.abs(this.#best.value) || 1);
    await this.#bound(softened(parts.map(() => 1), width).slopes(parts), ROUNDS.bounds, SHARE.bound, goal);
  }

  /** Runs on a softened minimum, each of which moves weight to the parts that it leaves lowest. */
  async #searchSoftly(atFirst: readonly number[]): Promise<void> {
    const series = this.#series;
    const { domain, noisy, dimension } = this.#objective;
    const size = Math.abs(Math.min(...atFirst)) || Math.max(...atFirst.map(Math.abs)) || 1;
    const perCoordinate = series.queriesLeft / (dimension + 1);
    const ample = perCoordinate >= SOFT_RUN.bounded && !noisy;
    const keptBack = ample && series.queriesLeft < Infinity ? Math.floor(SHARE.bound * series.queriesLeft) : 0;
    const affordable = Math.floor(perCoordinate / (noisy ? SOFT_RUN.noisy : SOFT_RUN.least));
    const rounds = domain === "set" ? 1 : clamp(affordable, 1, noisy ? ROUNDS.noisy : ROUNDS.softened);
    let weights: readonly number[] = normalized(atFirst.map(() => 1));
    for (let left = rounds; left > 0 && !series.over; left--) {
      const blend = softened(weights, size * SOFTNESS.first * SOFTNESS.factor ** (rounds - left));
      const even = Math.floor((series.queriesLeft - keptBack - series.samples) / left);
      const maxQueries = ample ? Math.min(even, SOFT_RUN.most * (dimension + 1)) : even;
      const start = domain === "continuous" && series.problem.constraint.rows ? this.#best.answer : undefined;
      const { parts } = await this.#maximize(blend, maxQueries, { start }) ?? {};
      if (!parts) return;
      weights = normalized(blend.slopes(parts).map((weight) => Math.max(LEAST_WEIGHT, weight)));
    }
    if (domain === "continuous") await this.#bound(weights, 1, 1, {});
  }

  async #search(): Promise<void> {
    const series = this.#series;
    const { problem: { start }, context } = series;
    const { domain, dimension, noisy, worstOf: worst } = this.#objective;
    const even = weighted(normalized(worst!.parts.map(() => 1)));
    const bisects = domain === "set" && !noisy && series.queriesLeft >= FIRST.bisecting * dimension;
    const goal = { firstAnswer: !noisy && (!bisects || !this.#cheap || context.goal.firstAnswer) };
    // A softened minimum needs only the size of the values, which any one answer shows.
    const enough = this.#objective.onFailure === "skip" ? series.share(FIRST.share) : 1;
    const maxQueries = bisects ? series.share(FIRST.share, FIRST.perElement * dimension) : enough;
    series.recall();
    const first = await this.#maximize(even, maxQueries, { goal, start });
    if (!first) return;
    if ("x" in first.result && first.result.start) {
      const { x, moved } = first.result.start;
      const parts = await this.#offer(Float64Array.from(x));
      series.start = { x, moved, ...parts ? worstOf(parts) : { value: NaN } };
    }
    if (first.parts) await (bisects ? this.#searchSets(first.parts) : this.#searchSoftly(first.parts));
    await this.#measureBest();
  }

  /** An estimate that won a comparison flatters its answer, so the last one is fresh. */
  async #measureBest(): Promise<void> {
    const { answer } = this.#best;
    if (this.#objective.noisy) this.#parts = await this.#measure(answer) ?? this.#parts;
    else if (this.#sampled) {
      this.#parts = (this.#objective.worstOf!.parts as SetFunction[]).map((part) =>
        part.assess?.(answer as IndexSet, null) ?? { value: part.value(answer as IndexSet) as number }
      );
    } else this.#parts = undefined;
    if (!this.#parts) return;
    const { value, standardError } = worstOf(this.#parts);
    this.#series.best = { answer, value, standardError };
  }

  async solve(): Promise<Found> {
    const found = await this.#series.conclude(() => this.#search(), (failed) => {
      this.#harvest();
      this.#series.offer({ answer: candidateOf(failed).answer, value: NaN });
    });
    return {
      ...found,
      result: { ...found.result, ...this.#parts && { parts: this.#parts.map(({ value }) => value) } },
    };
  }
}

/** Solves a worst case through its parts, so that nothing takes their minimum for submodular. */
export const bySaturation: Reduction = searching(
  ({ objective }) => !!objective.worstOf,
  (inner, problem, context) => new Saturation(inner, problem, context).solve(),
);
