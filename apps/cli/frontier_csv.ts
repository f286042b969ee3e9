import { writeCsv } from "@submax/formats";
import type { Result } from "@submax/optimizers";
import { boundAt, frontierMeasure } from "./goal_lines.ts";
import type { Terms } from "./terms.ts";

/** The frontier as a table: a row for each spending, with its set or a column for each coordinate. */
export function frontierCsv(result: Result, labels: readonly string[] | undefined, terms: Terms): Promise<string> {
  const name = (i: number): string => labels?.[i] ?? `${i}`;
  const [measure, figureOf] = frontierMeasure(result, terms);
  const answerColumns = "x" in result ? Array.from(result.x, (_, i) => name(i)) : ["set"];
  const rows = result.frontier!.map((point) => {
    const answer = point.x ?? [point.selected!.map(name).join("; ")];
    return [point.spent, figureOf(point), point.standardError, boundAt(point), ...answer].map((cell) =>
      `${cell ?? ""}`
    );
  });
  return writeCsv([["spent", measure.replaceAll(" ", "_"), "standard_error", "bound", ...answerColumns], ...rows]);
}
