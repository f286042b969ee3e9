import { type Content, figuresFor } from "../experiment/figure_files.ts";
import type { Figure } from "../report/figures/figure.ts";
import { lineChart } from "../report/figures/line_chart.ts";
import { pensFor } from "../report/figures/pens.ts";
import type { Point } from "../report/figures/svg.ts";
import { GUARANTEE } from "./claims.ts";
import type { ConvergenceRecord, ProblemRecord } from "./record.ts";

const SHARE_TICKS = [0.5, 0.7, 0.8, 0.9, 0.95, 0.98, 0.99, 0.995, 0.998, 0.999, 0.9995, 0.9999];

/** The axis is logarithmic in what a share lacks of 1, or shares near 1 would all look alike. */
function stretched(share: number): number {
  return -Math.log(1 - Math.min(share, SHARE_TICKS.at(-1)!));
}

function budgetFigure({ series, baselines, referenceIs }: ProblemRecord): Content {
  const penOf = pensFor(series.map(({ name }) => name));
  const lines = series.filter(({ budgets }) => budgets.length).map(({ name, budgets }) => ({
    name,
    pen: penOf(name),
    points: budgets.map(({ budget, mean, low, high }) => (
      { x: budget, y: stretched(mean), band: [stretched(low), stretched(high)] as const }
    )),
  }));
  const levels = [
    { value: stretched(GUARANTEE), label: "1 − 1/e" },
    { value: stretched(baselines.random), label: "random" },
  ];
  const y = {
    label: `share of the ${referenceIs}, stretched near 1`,
    ticks: SHARE_TICKS.map(stretched),
    tickFormat: (tick: number): string => `${+(1 - Math.exp(-tick)).toFixed(4)}`,
  };
  return {
    label: "Value against budget",
    caption: "Marks: the mean over seeds. Bands: from the worst seed to the best, where there are several.",
    chart: lineChart({ lines, levels, xLabel: "queries", y, markEach: true }),
    rows: [
      ["series", "queries", "mean_share", "min_share", "max_share", "seeds"],
      ...series.flatMap(({ name, budgets }) =>
        budgets.map(({ budget, mean, low, high, seeds }) => [name, budget, mean, low, high, seeds])
      ),
    ],
  };
}

function errorFigure({ series }: ProblemRecord, predictedRate: number): Content {
  const penOf = pensFor(series.map(({ name }) => name));
  const traces = series.flatMap(({ name, gradient }) => {
    if (!gradient) return [];
    const { errors, rate, scale } = gradient;
    const first = errors[0].iteration;
    const predicted = (iteration: number): number => scale * first ** rate * (iteration / first) ** predictedRate;
    return { name, errors: errors.map((point) => ({ ...point, predicted: predicted(point.iteration) })) };
  });
  const lines = traces.map(({ name, errors }) => ({
    name,
    pen: penOf(name),
    points: errors.map(({ iteration, error }) => ({ x: iteration, y: error })),
    guide: errors.map(({ iteration, predicted }): Point => [iteration, predicted]),
  }));
  return {
    label: "Gradient error against iterations",
    caption: "One run of each series. Thin lines: the predicted slope, from where the fitted line starts.",
    chart: lineChart({ lines, xLabel: "iteration", y: { type: "log", label: "squared gradient error", ticks: 6 } }),
    rows: [
      ["series", "iteration", "squared_error", "predicted"],
      ...traces.flatMap(({ name, errors }) => errors.map((one) => [name, one.iteration, one.error, one.predicted])),
    ],
  };
}

/** The figures of each problem. */
export function convergenceFigures({ problems, predictedRate }: ConvergenceRecord): Figure[][] {
  return figuresFor(problems, { budget: budgetFigure, error: (problem) => errorFigure(problem, predictedRate) });
}
