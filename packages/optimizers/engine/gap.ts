import { InputError } from "@submax/core";
import { describe } from "@submax/core/internal";
import type { Result } from "../result.ts";

export function checkGap(gap: number | undefined): number | undefined {
  if (gap === undefined || (typeof gap === "number" && gap >= 0 && gap < 1)) return gap;
  throw new InputError(`gap must be a share from 0 to below 1, such as 0.01 for 1%; found ${describe(gap)}`);
}

/**
 * How far a value may be from the optimum, as a share of the bound. Infinity where nothing is proven. Where the value
 * stands for a `distance`, it is a share of the bound on that distance.
 */
export function provenGap(value: number, bound: number | null, distance?: number): number {
  if (bound === null || Number.isNaN(value)) return Infinity;
  const room = bound - value;
  if (bound <= value) return 0;
  if (distance === undefined) return room / Math.abs(bound);
  return room < distance ? room / (distance - room) : Infinity;
}

function percent(share: number): string {
  return `${Number((100 * share).toPrecision(3))}%`;
}

function shortfall({ algorithm, upperBound }: Result, wanted: number, proven: number): string {
  if (upperBound === null) return `${algorithm} could prove no bound here`;
  if (proven <= wanted) return "the run ended before it could test what its bound assumes";
  const found = proven < Infinity ? `the proven gap is ${percent(proven)}` : "the bound proves no share";
  return algorithm === "auto" ? found : `${found}, and ${algorithm} cannot search on as auto does`;
}

/** The result of a run that was asked for a gap, with a warning unless it has proven that much. */
export function withVerdict(result: Result, wanted: number, proven: number): Result {
  const { stopReason, assumes = [] } = result;
  const tested = stopReason === "gap" || stopReason === "optimal" || !assumes.length;
  if (tested && proven <= wanted) return stopReason === "completed" ? { ...result, stopReason: "gap" } : result;
  return {
    ...result,
    stopReason: stopReason === "gap" ? "completed" : stopReason,
    warnings: [
      ...result.warnings,
      `The gap of ${percent(wanted)} was not reached: ${shortfall(result, wanted, proven)}`,
    ],
  };
}
