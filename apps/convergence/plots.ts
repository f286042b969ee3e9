import * as Plot from "@observablehq/plot";
import type { Html } from "../report/html.ts";
import { draw } from "../report/plots.ts";
import { GUARANTEE } from "./claims.ts";
import type { ProblemRecord } from "./record.ts";

/** In the order of a problem's series, and readable on light and dark pages. */
const COLOURS = ["#3b74d9", "#d9480f", "#b08900", "#a86a4f", "#a45fd0", "#1b9e57", "#3fb4d1"];
const LOSS_TICKS = [0.5, 0.3, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001, 0.0005, 0.0001];
const FRAME = { width: 520, height: 360, marginLeft: 50, marginTop: 30, marginRight: 20 };

function colours({ series }: ProblemRecord, shown: { series: string }[]): Plot.ScaleOptions {
  const names = series.map(({ name }) => name);
  const domain = [...new Set(shown.map((point) => point.series))];
  return { domain, range: domain.map((name) => COLOURS[names.indexOf(name)]), legend: true };
}

/** What a share lacks of 1. The axis is logarithmic in that, or shares near 1 would all look alike. */
function loss(share: number): number {
  return Math.max(1 - share, LOSS_TICKS.at(-1)!);
}

/** The share reached against the budget, with lines at 1 − 1/e and at a random answer. */
export function budgetPlot(problem: ProblemRecord): Html {
  const points = problem.series.flatMap(({ name, budgets }) =>
    budgets.map(({ budget, mean, low, high }) => (
      { series: name, budget, mean: loss(mean), low: loss(low), high: loss(high) }
    ))
  );
  const lines = [{ at: loss(GUARANTEE), label: "1 − 1/e" }, { at: loss(problem.baselines.random), label: "random" }];
  const losses = [...points.flatMap(({ low, high }) => [low, high]), ...lines.map(({ at }) => at)];
  const ticks = LOSS_TICKS.filter((tick) => tick >= Math.min(...losses) && tick <= Math.max(...losses));
  return draw({
    ...FRAME,
    ariaLabel: "Value against budget",
    marginLeft: 56,
    marginRight: 56,
    x: { type: "log", label: "queries", inset: 6 },
    y: {
      type: "log",
      reverse: true,
      label: `share of the ${problem.referenceIs}, stretched near 1`,
      inset: 10,
    },
    color: colours(problem, points),
    marks: [
      Plot.gridY(ticks),
      Plot.axisY(ticks, { text: (tick: number) => `${+(1 - tick).toFixed(4)}`, labelArrow: "up" }),
      Plot.ruleY(lines, { y: "at", strokeDasharray: "4 4" }),
      Plot.text(lines, { y: "at", text: "label", frameAnchor: "right", textAnchor: "start", dx: 6 }),
      Plot.ruleX(points, { x: "budget", y1: "low", y2: "high", stroke: "series" }),
      Plot.line(points, { x: "budget", y: "mean", stroke: "series", strokeWidth: 2 }),
      Plot.dot(points, { x: "budget", y: "mean", fill: "series", r: 3 }),
    ],
  });
}

/** Each traced series' error, and a dashed line of the predicted slope from where its fitted line starts. */
export function errorPlot(problem: ProblemRecord, predictedRate: number): Html {
  const traces = problem.series.flatMap(({ name, gradient }) => gradient ? [{ series: name, ...gradient }] : []);
  const points = traces.flatMap(({ series, errors }) => errors.map((point) => ({ ...point, series })));
  const predicted = traces.flatMap(({ series, errors, rate, scale }) => {
    const first = errors[0].iteration;
    return [first, errors.at(-1)!.iteration].map((iteration) => (
      { series, iteration, error: scale * first ** rate * (iteration / first) ** predictedRate }
    ));
  });
  const channels = { x: "iteration", y: "error", stroke: "series" };
  return draw({
    ...FRAME,
    ariaLabel: "Gradient error against iterations",
    x: { type: "log", label: "iteration" },
    y: { type: "log", label: "squared gradient error (dashed: the predicted slope)", grid: true, ticks: 6 },
    color: colours(problem, points),
    marks: [Plot.line(points, channels), Plot.line(predicted, { ...channels, strokeDasharray: "4 4" })],
  });
}
