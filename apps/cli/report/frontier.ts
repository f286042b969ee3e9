import * as Plot from "@observablehq/plot";
import type { Result } from "@submax/optimizers";
import { figure } from "../../report/answer_plots.ts";
import { type Html, html } from "../../report/html.ts";
import { boundAt, frontierMeasure, frontierTable } from "../goal_lines.ts";
import { inUnit, longTable, plots, type Words } from "./parts.ts";

/** More dots than this would hide the line. */
const MOST_DOTS = 50;

/** The best that was found for each spending, or nothing where that was not asked for. */
export function frontierSection(result: Result, words: Words): Html | string {
  const { frontier } = result;
  if (!frontier?.length) return "";
  const [measure, figureOf] = frontierMeasure(result, words);
  const points = frontier.map((point) => {
    const y = figureOf(point);
    const error = point.standardError ?? NaN;
    return { x: point.spent, y, low: y - error, high: y + error, bound: boundAt(point) };
  });
  const bounds = points.filter(({ bound }) => bound !== undefined);
  const estimated = frontier.some(({ standardError }) => standardError !== undefined);
  const caption = html`<b style="color: var(--blue)">The best answer found</b> for each spending${
    estimated ? ", estimated, with its standard error" : ""
  }${bounds.length ? html`, and <b style="color: var(--orange)">the bound</b> where there is one` : ""}.`;
  const plot = figure("The frontier", caption, {
    x: { label: "spent", zero: true, insetRight: 6 },
    y: { label: inUnit(measure, words), inset: 6 },
    marks: [
      Plot.line(points, { x: "x", y: "y", stroke: "var(--blue)", strokeWidth: 2 }),
      Plot.ruleX(estimated ? points : [], { x: "x", y1: "low", y2: "high", stroke: "var(--blue)" }),
      Plot.dot(points.length > MOST_DOTS ? [] : points, { x: "x", y: "y", fill: "var(--blue)" }),
      Plot.dot(bounds, { x: "x", y: "bound", stroke: "var(--orange)", r: 4.5 }),
    ],
  });
  const [header, ...rows] = frontierTable(result, Infinity, words);
  return html`<h2>How much is needed</h2>${plots(plot)}${longTable(header, rows.length, (k) => rows[k])}`;
}
