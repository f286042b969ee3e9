import * as Plot from "@observablehq/plot";
import type { Learnt, ResponseCurve, RunValue } from "@submax/optimizers";
import { countAxis, figure } from "./answer_plots.ts";
import type { Html } from "./html.ts";

/** A band or a whisker reaches this many standard errors to either side. */
export const ERRORS = 2;
const CURVE_HEIGHT = 210;

/** The levels to draw across the runs. */
export interface Levels {
  readonly answer?: number;
  readonly bound?: number;
}

/** A dot for each run, with the best so far as a line. */
export function runsPlot({ count, past, runs, records }: Learnt, levels: Levels, measure: string, caption: Html): Html {
  const at = { x: "run", y: "value" };
  const r = runs.length > 150 ? 1.3 : 2.2;
  const best = [...records, ...records.slice(-1).map((last): RunValue => ({ ...last, run: count }))];
  const level = (value?: number): number[] => Number.isFinite(value) ? [value!] : [];
  return figure("Value against runs", caption, {
    x: { ...countAxis("runs", count), domain: [0.5, count + 0.5] },
    y: { label: measure, nice: true, inset: 6 },
    marks: [
      Plot.rect(past ? [past] : [], { x1: 0.5, x2: past + 0.5, fill: "var(--grey)", fillOpacity: 0.15 }),
      Plot.dot(runs.filter((run) => !run.feasible), { ...at, r, stroke: "var(--grey)", strokeWidth: 0.7 }),
      Plot.dot(runs.filter((run) => run.feasible), { ...at, r, fill: "var(--blue)", fillOpacity: 0.5 }),
      Plot.line(best, { ...at, curve: "step-after", stroke: "var(--blue)", strokeWidth: 2 }),
      Plot.ruleY(level(levels.answer), { stroke: "var(--blue)", strokeWidth: 2 }),
      Plot.ruleY(level(levels.bound), {
        stroke: "var(--orange)",
        strokeWidth: 2,
        strokeDasharray: "5 4",
        ariaDescription: "bound",
      }),
    ],
  });
}

/** A coordinate's curve in its band, with a dot at the answer's `amount`. */
export function curvePlot({ points }: ResponseCurve, amount: number, measure: string, caption: Html): Html {
  const band = points.map(({ amount, change, standardError }) => (
    { amount, low: change - ERRORS * standardError, high: change + ERRORS * standardError }
  ));
  return figure("Estimated response", caption, {
    height: CURVE_HEIGHT,
    x: { label: "amount", inset: 6 },
    y: { label: measure, nice: true },
    marks: [
      Plot.areaY(band, { x: "amount", y1: "low", y2: "high", fill: "var(--blue)", fillOpacity: 0.2 }),
      Plot.line(points, { x: "amount", y: "change", stroke: "var(--blue)", strokeWidth: 2 }),
      Plot.dot([[amount, 0]], { fill: "var(--orange)", stroke: "var(--paper)", r: 5 }),
    ],
  }, "curve");
}
