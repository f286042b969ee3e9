import { type Coverage, type IndexSet, Random, type Search, type SetFunction } from "@submax/core";
import { forgivenRow, range } from "@submax/core/internal";
import type { RunContext } from "../../engine/context.ts";
import { Meter } from "../../engine/effort.ts";
import type { Instance } from "../../engine/solver.ts";
import { cleaned } from "../../lattice/steps.ts";
import { listOf, restricted } from "../../sets/least_cover/cover_problem.ts";
import { type CoverTask, leastCover } from "../../sets/least_cover/least_cover.ts";
import { partialCover } from "../../sets/least_cover/partial_cover.ts";
import { isSample } from "../series.ts";
import type { Spending } from "./spending.ts";

/** Sums of costs that are not whole multiples of anything are trusted to this share. */
const ROUNDING = 1e-11;

/** A target on a coverage, as items to cover. */
export interface Covering {
  /** The least that the value of a whole cover may be rounded to. */
  readonly all: number;
  /** The weight that may stay open. It is 0 where every item is needed. */
  readonly spare: number;
  /** No set that leaves more open is worth more. It is under the target. */
  readonly shortOfIt: number;
  /** The elements that may be added to the included ones, and the items that they must cover. */
  readonly elements: IndexSet;
  readonly items: IndexSet;
}

function coveredBy({ starts, items: entries, weights }: Coverage, set: IndexSet): Uint8Array {
  const marks = new Uint8Array(weights.length);
  for (const element of set) for (const item of listOf({ starts, entries }, element)) marks[item] = 1;
  return marks;
}

/** Summed in the order of the items, so that all covers have the very same value. */
function valueOf(coverage: Coverage, set: IndexSet): number {
  const covered = coveredBy(coverage, set);
  return coverage.weights.reduce((total, weight, item) => total + covered[item] * weight, coverage.offset);
}

/** What the target asks for, if the objective is a coverage and all its allowed elements reach it. */
export function coveringOf({ objective, include = [], exclude = [], target }: Instance): Covering | undefined {
  if (objective.domain !== "set" || !objective.coverage || objective.noisy || isSample(objective)) return undefined;
  const coverage = objective.coverage();
  const { weights, offset } = coverage;
  const decided = new Set([...include, ...exclude]);
  const elements = range(objective.dimension).filter((element) => !decided.has(element));
  const given = coveredBy(coverage, include);
  const coverable = coveredBy(coverage, elements);
  const value = valueOf(coverage, [...include, ...elements]);
  const items = range(weights.length).filter((item) => coverable[item] && !given[item] && weights[item] > 0);
  const exact = Number.isSafeInteger(value) && Number.isSafeInteger(offset) && weights.every(Number.isInteger);
  const rounding = exact ? 0 : weights.length * Number.EPSILON * (Math.abs(value) + Math.abs(offset));
  const shortOfAll = value - items.reduce((least, item) => Math.min(least, weights[item]), Infinity) + rounding;
  const shared = { all: value - rounding, elements, items };
  if (target === "all") return { ...shared, shortOfIt: shortOfAll, spare: 0 };
  if (target! > value + rounding) return undefined;
  if (target! > shortOfAll) return { ...shared, shortOfIt: shortOfAll, spare: 0 };
  const needed = exact ? Math.ceil(target!) : target! - 2 * rounding;
  return { ...shared, shortOfIt: exact ? needed - 1 : target! - rounding, spare: value - needed };
}

/** Whom the search for a cover tells, in the problem's own elements and units. */
export interface CoverListener extends Pick<CoverTask, "onStage" | "warn" | "satisfied"> {
  onCover(answer: IndexSet, value: number): void;
  /** No cover spends less. `overLimit` says whether that is more than the constraint allows. */
  onBound(least: number, overLimit: boolean): void;
}

/**
 * Searches for the whole cover that spends least, or for a greedy partial one and its bound. Of the constraint it knows
 * only the limit on spending. If its cover breaks another part, or is partial, runs on budgets follow, and its bound
 * still holds.
 */
export function searchForCover(
  { objective, include = [] }: Instance,
  { elements, items, spare }: Covering,
  spending: Spending,
  context: RunContext,
  listener: CoverListener,
): Search<never> {
  const coverage = (objective as SetFunction).coverage!();
  const { starts, items: entries, weights } = coverage;
  const { grain } = spending;
  const included = Array.from(include);
  const inGrains = (amount: number): number => grain ? Math.round(amount / grain) : amount;
  const costs = spending.costs.map(inGrains);
  const all = { names: Int32Array.from(costs.keys()), costs, items: { starts, entries } };
  const given = spending.of(included);
  const { limit } = forgivenRow(spending.row);
  const generous = (1 + ROUNDING) * limit - given;
  const tooMuch = grain ? Math.floor(generous / grain) + 1 : generous + ROUNDING * limit + Number.MIN_VALUE;
  let spent = Infinity;
  const task: CoverTask = {
    ...listener,
    problem: { ...restricted(all, weights.length, elements, items), names: Int32Array.from(elements.keys()) },
    tooMuch,
    effort: new Meter(context),
    random: new Random(context.seed),
    onCover(cover): void {
      const answer = [...included, ...cover.map((place) => elements[place])];
      spent = spending.of(answer);
      listener.onCover(answer, valueOf(coverage, answer));
    },
    onBound(bound): void {
      const least = Math.min(spent, grain ? cleaned(given + grain * bound) : (1 - ROUNDING) * (given + bound));
      listener.onBound(least, least > (1 + ROUNDING / 2) * limit);
    },
  };
  return spare ? partialCover(task, Float64Array.from(items, (item) => weights[item]), spare) : leastCover(task);
}
