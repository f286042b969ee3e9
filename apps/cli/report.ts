import type { Result } from "@submax/optimizers";
import { html, page, table } from "../report/html.ts";
import { valuePlot } from "../report/plots.ts";
import { short } from "./numbers.ts";
import { effort, headline } from "./present.ts";
import type { Trace } from "./progress.ts";

const MAX_ROWS = 5000;

export function renderReport(title: string, result: Result, trace: Trace, labels?: readonly string[]): string {
  const points = [...trace, result].filter(({ value, queries }) => Number.isFinite(value) && queries > 0)
    .map(({ queries, value }) => ({ series: result.algorithm, queries, mean: value, low: value, high: value }));
  const mark = result.upperBound === null
    ? undefined
    : { value: result.upperBound, label: `upper bound: ${short(result.upperBound)}` };
  const amounts = "x" in result ? "x" : result.gains && "gain";
  const rows = "x" in result
    ? Array.from(result.x).flatMap((value, i) => value > 0 ? [{ i, value }] : [])
    : result.selected.map((i, rank) => ({ i, value: result.gains?.[rank] ?? NaN }));
  const cells = rows.slice(0, MAX_ROWS).map((
    { i, value },
  ) => [i, ...labels ? [labels[i]] : [], ...amounts ? [short(value)] : []]);
  return page(
    title,
    html`
      <p><b>${headline(result)}</b><br>${effort(result)}</p>
      ${result.warnings.map((warning) => html`<p class="no">${warning}</p>`)}
      ${points.length > 1 ? valuePlot(points, mark) : ""}
      <h2>The answer${rows.length > MAX_ROWS ? ` (the first ${MAX_ROWS} of ${rows.length})` : ""}</h2>
      ${table(["index", ...labels ? ["label"] : [], ...amounts ? [amounts] : []], cells)}
    `,
  );
}
