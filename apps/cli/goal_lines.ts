// What a summary says of the goals beyond one best value.
import type { FrontierPoint, Result } from "@submax/optimizers";
import { short } from "@submax/problems/internal";
import { inUnit, spread } from "./report/parts.ts";
import { aligned } from "./spending.ts";
import type { Terms } from "./terms.ts";

/** The frontier's table has this many rows. */
const MOST_ROWS = 20;

/** What a frontier is drawn in, and its figure at a point. */
export function frontierMeasure(
  { distance, lowerBound }: Result,
  terms: Terms,
): [name: string, (point: FrontierPoint) => number] {
  if (distance !== undefined) return [terms.distance, (point) => point.distance ?? NaN];
  return [lowerBound === undefined ? terms.value ?? "value" : "cost", ({ value }) => value];
}

/** A point's bound, in the frontier's measure. */
export function boundAt({ value, distance, upperBound, lowerBound }: FrontierPoint): number | undefined {
  if (distance === undefined || upperBound === undefined) return upperBound ?? lowerBound;
  return Math.max(0, distance - (upperBound - value));
}

/** The frontier as a header and up to `most` rows. */
export function frontierTable(result: Result, most: number, terms: Terms): string[][] {
  const frontier = result.frontier!;
  const [measure, figureOf] = frontierMeasure(result, terms);
  const shown = spread(frontier.length, most).map((k) => frontier[k]);
  const bounded = shown.some((point) => boundAt(point) !== undefined);
  const rows = shown.map((point) => {
    const { spent, standardError, assumes } = point;
    const bound = boundAt(point);
    const figure = short(figureOf(point)) + (standardError === undefined ? "" : ` ± ${short(standardError, 2)}`);
    const claim = bound === undefined ? "" : short(bound) + (assumes?.length ? " (on assumptions)" : "");
    return [short(spent, 5), figure, ...bounded ? [claim] : []];
  });
  return [["spent", inUnit(measure, terms), ...bounded ? ["bound"] : []], ...rows];
}

export function goalLines(result: Result, terms: Terms): string[] {
  const { parts, frontier, spent } = result;
  const { within } = terms;
  const saturated = within?.amount && spent === undefined && within.uncovered.length === within.unreachable.length;
  return [
    ...saturated ? ["Less may cover as much; --target all finds the least that does"] : [],
    ...parts ? [`Its parts: ${parts.map((part) => short(part)).join(", ")}`] : [],
    ...frontier?.length
      ? ["The best found for each spending:", ...aligned(frontierTable(result, MOST_ROWS, terms))]
      : [],
    ...frontier && frontier.length > MOST_ROWS ? ["  … (--json lists all)"] : [],
  ];
}
