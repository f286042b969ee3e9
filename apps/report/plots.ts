import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { Html } from "./html.ts";

/** The value reached after some queries, over seeds. */
export interface CurvePoint {
  series: string;
  queries: number;
  mean: number;
  low: number;
  high: number;
}

/** As in the paper: zeroth-order methods are blue and first-order ones orange. */
const COLOURS: Record<string, string> = {
  bcg: "#1f4fb4",
  dbg: "#1f4fb4",
  zga: "#6cb4ee",
  scg: "#d95f02",
  ga: "#f2b35e",
  random: "#888888",
  "continuous-greedy": "#a6761d",
  "lazy-greedy": "#9c4dcc",
  "naive-greedy": "#e7298a",
  "stochastic-greedy": "#17becf",
  "threshold-greedy": "#c9a7eb",
  "random-greedy": "#b5bd22",
  "sieve-streaming": "#d62728",
};

/** A long legend would otherwise widen its figure, and push the next one down. */
const WRAPPED_LEGEND = { legend: true, style: { maxWidth: "620px" } };

function colourScale(series: string[]): Plot.ScaleOptions {
  const domain = [...new Set(series)];
  return { domain, range: domain.map((name) => COLOURS[name] ?? "#1b9e57") };
}

export function draw(options: Plot.PlotOptions): Html {
  const { document } = parseHTML("<html></html>") as unknown as Pick<Plot.PlotOptions, "document">;
  return new Html(Plot.plot({ document, style: { fontSize: "12px" }, marginBottom: 40, ...options }).outerHTML);
}

/** Mean value against queries, with a band from the worst seed to the best and a dashed line at `mark`. */
export function valuePlot(
  points: CurvePoint[],
  mark?: { value: number; label: string },
  label: string = "value",
): Html {
  const channels = { x: "queries", z: "series" };
  return draw({
    ariaLabel: "Value against queries",
    width: 620,
    height: 340,
    marginLeft: 56,
    marginTop: 30,
    x: { type: "log", label: "queries" },
    y: { label, grid: true },
    color: { ...colourScale(points.map((point) => point.series)), ...WRAPPED_LEGEND },
    marks: [
      Plot.areaY(points, { ...channels, y1: "low", y2: "high", fill: "series", fillOpacity: 0.13 }),
      Plot.lineY(points, { ...channels, y: "mean", stroke: "series", strokeWidth: 2, markerEnd: "dot" }),
      mark && Plot.ruleY([mark.value], { strokeDasharray: "4 4" }),
      mark && Plot.text([mark], { y: "value", text: "label", frameAnchor: "left", dx: 4, dy: -8 }),
    ],
  });
}

/** The percentage of the best value that a method loses on one kind of problem, with so many queries a coordinate. */
export interface LossPoint {
  title: string;
  series: string;
  queries: number;
  loss: number;
}

/** Smaller losses are drawn at this percentage, since the axis is logarithmic. */
const LEAST_LOSS = 0.001;

/** One panel for each kind of problem, as an SVG file. */
export function lossPlot(points: LossPoint[]): string {
  const domain = [...new Set(points.map((point) => point.series))];
  const channels = { x: "queries", y: ({ loss }: LossPoint): number => Math.max(LEAST_LOSS, loss), fx: "title" };
  const key = domain.map((series, k) => ({ series, title: points.at(-1)!.title, k }));
  const { markup } = draw({
    width: 820,
    height: 300,
    marginTop: 40,
    marginLeft: 50,
    style: { fontSize: "12px", background: "white", color: "black" },
    fx: { label: null, domain: [...new Set(points.map((point) => point.title))] },
    marginRight: 80,
    x: {
      type: "log",
      label: "queries for each coordinate",
      ticks: [...new Set(points.map((point) => point.queries))],
      tickFormat: "d",
      inset: 12,
    },
    y: { type: "log", label: "% of the best value lost", grid: true, ticks: 5, tickFormat: "~g" },
    color: { domain, range: ["#1b9e57", "#1f4fb4", "#d95f02", "#7b3fa0", "#888888"] },
    marks: [
      Plot.line(points, { ...channels, stroke: "series", strokeWidth: 2, marker: "dot" }),
      key.map((entry) =>
        Plot.text([entry], {
          fx: "title",
          text: "series",
          fill: "series",
          frameAnchor: "top-right",
          textAnchor: "start",
          dx: 10,
          dy: 16 * entry.k,
        })
      ),
    ],
  });
  return markup.replace("<svg", '<svg xmlns="http://www.w3.org/2000/svg"');
}

export function timePlot(bars: { series: string; time: number }[], label: string): Html {
  const series = bars.map((bar) => bar.series);
  return draw({
    ariaLabel: "Relative running time",
    width: 400,
    height: 340,
    marginTop: 30,
    marginLeft: 120,
    marginRight: 56,
    x: { label, grid: true, ticks: 4 },
    y: { label: null, domain: series },
    color: colourScale(series),
    marks: [
      Plot.barX(bars, { y: "series", x: "time", fill: "series" }),
      Plot.text(bars, {
        y: "series",
        x: "time",
        textAnchor: "start",
        text: (bar: { time: number }) => `${bar.time.toFixed(2)}×`,
        dx: 4,
      }),
    ],
  });
}
