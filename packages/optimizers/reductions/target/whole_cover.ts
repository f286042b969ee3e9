import { type IndexSet, Random, type Search, type SetFunction } from "@submax/core";
import { forgivenRow, range } from "@submax/core/internal";
import type { RunContext } from "../../engine/context.ts";
import { Meter } from "../../engine/effort.ts";
import type { Instance } from "../../engine/solver.ts";
import { cleaned } from "../../lattice/steps.ts";
import { listOf, restricted } from "../../sets/least_cover/cover_problem.ts";
import { type CoverTask, leastCover } from "../../sets/least_cover/least_cover.ts";
import { isSample } from "../series.ts";
import type { Spending } from "./spending.ts";

/** Sums of costs that are not whole multiples of anything are trusted to this share. */
const ROUNDING = 1e-11;

/** A target that takes every item that can be covered. */
export interface WholeCover {
  /** The value of a cover. */
  readonly value: number;
  /** The least that it may be rounded to. */
  readonly target: number;
  /** No set that leaves an item out is worth more. */
  readonly shortOfIt: number;
  /** The elements that may be added to the included ones, and the items that they must cover. */
  readonly elements: IndexSet;
  readonly items: IndexSet;
}

/** What the target asks for, if the objective is a coverage and no item can be spared. */
export function wholeCoverOf({ objective, include = [], exclude = [], target }: Instance): WholeCover | undefined {
  if (objective.domain !== "set" || !objective.coverage || objective.noisy || isSample(objective)) return undefined;
  const { starts, items: entries, weights, offset } = objective.coverage();
  const decided = new Set([...include, ...exclude]);
  const elements = range(objective.dimension).filter((element) => !decided.has(element));
  const marksOf = (set: Iterable<number>): Uint8Array => {
    const marks = new Uint8Array(weights.length);
    for (const element of set) for (const item of listOf({ starts, entries }, element)) marks[item] = 1;
    return marks;
  };
  const given = marksOf(include);
  const coverable = marksOf(elements);
  const value = weights.reduce(
    (total, weight, item) => given[item] || coverable[item] ? total + weight : total,
    offset,
  );
  const items = range(weights.length).filter((item) => coverable[item] && !given[item] && weights[item] > 0);
  const exact = Number.isSafeInteger(value) && Number.isSafeInteger(offset) && weights.every(Number.isInteger);
  const rounding = exact ? 0 : weights.length * Number.EPSILON * (Math.abs(value) + Math.abs(offset));
  const shortOfIt = value - items.reduce((least, item) => Math.min(least, weights[item]), Infinity) + rounding;
  const needsAll = target === "all" || (target! > shortOfIt && target! <= value + rounding);
  return needsAll ? { value, target: value - rounding, shortOfIt, elements, items } : undefined;
}

/** Whom the search for a cover tells, in the problem's own elements and units. */
export interface CoverListener extends Pick<CoverTask, "onCover" | "onStage" | "warn" | "satisfied"> {
  /** No cover spends less. `overLimit` says whether that is more than the constraint allows. */
  onBound(least: number, overLimit: boolean): void;
}

/** Searches for the cover that spends least. Of the constraint it knows only the limit on spending. */
export function searchForCover(
  { objective, include = [] }: Instance,
  { elements, items }: WholeCover,
  spending: Spending,
  context: RunContext,
  listener: CoverListener,
): Search<never> {
  const { starts, items: entries, weights } = (objective as SetFunction).coverage!();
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
  return leastCover({
    ...listener,
    problem: { ...restricted(all, weights.length, elements, items), names: Int32Array.from(elements.keys()) },
    tooMuch,
    effort: new Meter(context),
    random: new Random(context.seed),
    onCover(cover): void {
      const answer = [...included, ...cover.map((place) => elements[place])];
      spent = spending.of(answer);
      listener.onCover(answer);
    },
    onBound(bound): void {
      const least = Math.min(spent, grain ? cleaned(given + grain * bound) : (1 - ROUNDING) * (given + bound));
      listener.onBound(least, least > (1 + ROUNDING / 2) * limit);
    },
  });
}
