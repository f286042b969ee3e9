import type { IndexSet, Random, Search } from "@submax/core";
import { sum } from "@submax/core/internal";
import type { Effort } from "../../engine/effort.ts";
import { PAUSE } from "../../engine/method.ts";
import { optionalSolver } from "../../shared/highs.ts";
import { branchAndBound } from "./branching.ts";
import { coreOf } from "./core.ts";
import { componentsOf, costOf, type CoverProblem, hasWholeCosts } from "./cover_problem.ts";
import { greedyCover, withoutSpare } from "./greedy_cover.ts";
import { Part, type Totals } from "./part.ts";
import { PriceAscent, ROOT } from "./prices.ts";
import { solveByProgram } from "./program.ts";
import { WeightingSearch } from "./weighting_search.ts";

/** A part's first turn has this much work for each entry, and each turn has twice that of the one before. */
const FIRST_TURN = 100;
/** Without a time to fill, the search ends after these turns or this work, or twice the work of its last gain. */
const USUAL = { turns: 14, work: 1e9, mostWork: 4e9 };
/** The local search and the clock take turns at this much work. */
const SLICE = 2e6;
/** Branching is for covers of up to this many elements. */
const MOST_DEPTH = 40;
/** HiGHS gets a deeper part of up to so many entries at this turn. With a time to fill it gets more at later turns. */
const PROGRAM = { turn: 6, entries: 10_000, nodes: 50, laterTurns: 3, growth: 4 };

/** What the search is given, and whom it tells. */
export interface CoverTask {
  /** Its names are the elements' own numbers, and every item has a coverer. */
  readonly problem: CoverProblem;
  /** The search ends once every cover is proven to cost this much or more. */
  readonly tooMuch: number;
  readonly effort: Effort;
  readonly random: Random;
  /** Shown each cover that is cheaper than those before. */
  onCover(cover: IndexSet): void;
  /** Told that no cover costs less than `bound`. Infinity stands for the cost of the last cover. */
  onBound(bound: number): void;
  onStage(name: string): void;
  warn(message: string): void;
  satisfied(): boolean;
}

/** A part, and the methods that go on with it from turn to turn. */
interface Job {
  readonly part: Part;
  readonly ascent: PriceAscent;
  readonly search: WeightingSearch;
  branching?: Generator<number, void>;
}

class LeastCover {
  readonly #task: CoverTask;
  readonly #totals: Totals;
  #forced: IndexSet = [];
  #parts: Part[] = [];
  #cost = Infinity;
  /** The work that the turns have had, and how much of it came before the last cheaper cover. */
  #work = 0;
  #workAtLastGain = 0;

  constructor(task: CoverTask) {
    this.#task = task;
    this.#totals = { whole: hasWholeCosts(task.problem), tooMuch: task.tooMuch, bound: 0, changed: true };
  }

  get #done(): boolean {
    const { effort, satisfied } = this.#task;
    const allowed = Math.min(USUAL.mostWork, Math.max(USUAL.work, 2 * this.#workAtLastGain));
    return satisfied() || (!effort.openEnded && this.#work > allowed);
  }

  #offer(cover: IndexSet): void {
    const cost = costOf(this.#task.problem, cover);
    if (cost >= this.#cost) return;
    this.#cost = cost;
    this.#workAtLastGain = this.#work;
    this.#task.onCover(cover);
  }

  #publish(): void {
    if (!this.#totals.changed) return;
    this.#totals.changed = false;
    const { problem, onBound } = this.#task;
    const parts = this.#parts;
    if (costOf(problem, this.#forced) + sum(parts.map(({ cost }) => cost)) < this.#cost) {
      const chosen = parts.flatMap(({ cover, problem: { names } }) => cover.map((element) => names[element]));
      this.#offer(withoutSpare(problem, [...this.#forced, ...chosen]));
    }
    onBound(parts.every(({ bound, cost }) => bound >= cost) ? Infinity : this.#totals.bound);
  }

  /** Repeats a step, which says how much work it was, until the part is closed or it has had `work`. */
  *#repeat(stage: string, part: Part, work: number, step: () => number): Search<never> {
    for (let left = work; left > 0 && !part.closed;) {
      this.#task.onStage(stage);
      const taken = step();
      if (!taken) return;
      left -= taken;
      this.#work += taken;
      if (!this.#task.effort.charge(taken)) continue;
      this.#publish();
      if (this.#done) return;
      yield PAUSE;
    }
  }

  *#turn(job: Job, turn: number): Search<never> {
    const { part, ascent, search } = job;
    const { effort, warn, onStage } = this.#task;
    const entries = part.problem.items.entries.length;
    const work = FIRST_TURN * entries * 2 ** turn;
    yield* this.#repeat("weighted search", part, work, () => {
      const slice = Math.min(work, SLICE);
      const cover = search.run(slice, part.cost);
      if (cover) part.offer(cover);
      return slice;
    });
    yield* this.#repeat("cover bound", part, work, () => {
      if (ascent.settled) return 0;
      ascent.advance(part.cost);
      part.record(ascent.bound);
      return ascent.work;
    });
    if (turn > 0 && Math.min(part.cover.length, part.cover.length * part.toBeat / part.cost) <= MOST_DEPTH) {
      job.branching ??= branchAndBound(part, ascent.prices);
      yield* this.#repeat("branch and bound", part, work, () => job.branching!.next().value ?? 0);
    }
    const visit = (turn - PROGRAM.turn) / PROGRAM.laterTurns;
    if (!Number.isInteger(visit) || visit < 0 || (visit > 0 && !effort.openEnded)) return;
    const scale = PROGRAM.growth ** visit;
    this.#publish();
    if (part.closed || this.#done || entries > scale * PROGRAM.entries || !(yield* optionalSolver(warn))) return;
    onStage("branch and bound");
    yield* solveByProgram(part, scale * PROGRAM.nodes, effort.signal);
  }

  *search(): Search<never> {
    const { problem, effort, random, onStage } = this.#task;
    onStage("greedy");
    this.#offer(greedyCover(problem));
    yield PAUSE;
    if (this.#done) return;
    onStage("cover reductions");
    const core = yield* coreOf(problem, effort);
    this.#forced = core.forced;
    this.#totals.bound = costOf(problem, core.forced);
    this.#parts = componentsOf(core.problem).map((component) => new Part(component, this.#totals));
    this.#publish();
    let jobs: Job[] = this.#parts.toSorted((a, b) => a.cover.length - b.cover.length).map((part) => ({
      part,
      ascent: new PriceAscent(part.problem, ROOT),
      search: new WeightingSearch(part.problem, part.cover, random),
    }));
    for (let turn = 0; jobs.length && (turn < USUAL.turns || effort.openEnded); turn++) {
      for (const job of jobs) {
        if (this.#done) return this.#publish();
        yield* this.#turn(job, turn);
      }
      this.#publish();
      jobs = jobs.filter(({ part }) => !part.closed);
    }
  }
}

/**
 * Finds a cheap cover before its first pause, and then cheaper ones and bounds, component by component. It makes no
 * query.
 *
 * After greedy it reduces the problem to its core, whose components take turns at the weighting search, the prices and
 * branching. HiGHS gets those that stay open. Each component's bound is rounded up where costs are whole. It works on
 * the lists themselves, so its bounds assume nothing.
 */
export function leastCover(task: CoverTask): Search<never> {
  return new LeastCover(task).search();
}
