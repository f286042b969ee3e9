import { barChart } from "../report/figures/bar_chart.ts";
import type { Figure } from "../report/figures/figure.ts";
import { lineChart } from "../report/figures/line_chart.ts";
import { pensFor } from "../report/figures/pens.ts";
import type { ExperimentRecord } from "./experiment.ts";
import { type Content, figuresFor } from "./figure_files.ts";
import { mean, referenceMark, summaries, type Summary, valueAtNoDistance } from "./summary.ts";

/** The value reached after some queries, over seeds. */
interface CurvePoint {
  queries: number;
  mean: number;
  low: number;
  high: number;
}

/** The default solver starts from the empty set, which would squash the plot. Curves begin at this share of their end. */
const FIRST_SHARE = 0.6;

/** The mean over seeds, carried on to `end` queries. */
function curveOf({ runs }: Summary, end: number, ceiling: number | undefined): CurvePoint[] {
  const shown = (value: number): number => ceiling === undefined ? value : ceiling - value;
  const near = (value: number, last: number): boolean =>
    ceiling === undefined
      ? value >= Math.min(last, FIRST_SHARE * last)
      : value >= last || FIRST_SHARE * shown(value) <= shown(last);
  const first = Math.max(
    1,
    ...runs.map(({ curve }) => curve.find((point) => near(point.value, curve.at(-1)!.value))!.queries),
  );
  const grid = [first, end, ...runs.flatMap((run) => run.curve.map((point) => point.queries))];
  return [...new Set(grid)].filter((queries) => queries >= first).sort((a, b) => a - b).map((queries) => {
    const values = runs.map(({ curve }) =>
      shown((curve.findLast((point) => point.queries <= queries) ?? curve[0]).value)
    );
    return { queries, mean: mean(values), low: Math.min(...values), high: Math.max(...values) };
  });
}

/** Such as "1 seed", or "2 to 5 seeds" where some runs are missing. */
function seedCount(all: Summary[]): string {
  const counts = all.map(({ runs }) => runs.length);
  const [least, most] = [Math.min(...counts), Math.max(...counts)];
  return `${least < most ? `${least} to ` : ""}${most} ${most > 1 ? "seeds" : "seed"}`;
}

function valueFigure(record: ExperimentRecord): Content {
  const all = summaries(record);
  const penOf = pensFor(all.map(({ algorithm }) => algorithm));
  const end = Math.max(1, ...record.runs.map((run) => run.queries));
  const ceiling = valueAtNoDistance(record);
  const measure = ceiling === undefined ? "value" : "distance";
  const curves = all.map((one) => curveOf(one, record.problemFile || one.algorithm === "random" ? end : 0, ceiling));
  const lines = all.map(({ algorithm }, k) => ({
    name: algorithm,
    pen: penOf(algorithm),
    points: curves[k].map(({ queries, mean, low, high }) => ({ x: queries, y: mean, band: [low, high] as const })),
  }));
  return {
    label: ceiling === undefined ? "Value against queries" : "Distance against queries",
    caption: all.some(({ runs }) => runs.length > 1)
      ? `Lines: the mean of ${seedCount(all)}. Bands: from the worst seed to the best.`
      : "One seed, so no spread is shown.",
    chart: lineChart({ lines, levels: [referenceMark(record)], xLabel: "queries", y: { label: measure }, steps: true }),
    rows: [
      ["algorithm", "queries", `mean_${measure}`, `min_${measure}`, `max_${measure}`, "seeds"],
      ...all.flatMap(({ algorithm, runs }, k) =>
        curves[k].map(({ queries, mean, low, high }) => [algorithm, queries, mean, low, high, runs.length])
      ),
    ],
  };
}

function timeFigure(record: ExperimentRecord): Content {
  const all = summaries(record);
  const penOf = pensFor(all.map(({ algorithm }) => algorithm));
  const unit = all.find(({ algorithm }) => algorithm === record.proposed) ?? all[0];
  const shown = all.filter((one) => one.algorithm !== "random" || one === unit);
  const bars = shown.map(({ algorithm, seconds }) => ({
    name: algorithm,
    colour: penOf(algorithm).colour,
    value: seconds / unit.seconds,
    text: `${(seconds / unit.seconds).toFixed(2)}×`,
  }));
  const own = record.problemFile?.blackBox ? ", without the wait for the function" : "";
  return {
    label: "Relative running time",
    caption: `The median time of ${seedCount(shown)}${own}, relative to ${unit.algorithm}.`,
    chart: barChart(bars, "relative time"),
    rows: [
      ["algorithm", "relative_time", "median_seconds", "min_seconds", "max_seconds", "seeds"],
      ...shown.map(({ algorithm, seconds, runs }, k) => {
        const times = runs.map((run) => run.seconds);
        return [algorithm, bars[k].value, seconds, Math.min(...times), Math.max(...times), runs.length];
      }),
    ],
  };
}

const FIGURES = { value: valueFigure, time: timeFigure };
export const FIGURE_KINDS: readonly string[] = Object.keys(FIGURES);

/** The figures of each experiment. One without a completed run has none. */
export function figuresOf(records: readonly ExperimentRecord[]): Figure[][] {
  return figuresFor(records, FIGURES, ({ runs }) => runs.length > 0);
}
