import type { Reduction } from "../engine/solver.ts";
import type { Result } from "../result.ts";
import { searching } from "./reduction.ts";

function percent(share: number): string {
  return `${Number((100 * share).toPrecision(3))}%`;
}

function shortfall({ algorithm, upperBound, stopReason }: Result, wanted: number, proven: number): string {
  if (upperBound === null) return `${algorithm} could prove no bound here`;
  if (proven <= wanted) return "the run ended before it could test what its bound assumes";
  const found = proven < Infinity ? `the proven gap is ${percent(proven)}` : "the bound proves no share";
  return stopReason === "completed" ? `${found}, and ${algorithm} has nothing more to try` : found;
}

function withVerdict(result: Result, wanted: number, proven: number): Result {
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

/** A run that was asked for a gap warns unless it has proven that much. */
export const withGapVerdict: Reduction = searching(({ gap }) => gap !== undefined, async (inner, problem, context) => {
  const found = await inner.solve(problem, context);
  return { ...found, result: withVerdict(found.result, problem.gap!, found.provenGap) };
});
