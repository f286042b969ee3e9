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

/** The percentage that a method loses on one kind of problem, with so many queries. */
export interface LossPoint {
  title: string;
  series: string;
  queries: number;
  loss: number;
}

/** Panels side by side, one for each title among the points, with the names of their axes. */
export interface LossRow {
  points: LossPoint[];
  x: string;
  y: string;
}

/** Smaller losses are drawn at this percentage, since the axis is logarithmic. */
const LEAST_LOSS = 0.01;
const LOSS_ROW = { width: 820, height: 280 };
const LOSS_COLOURS = ["#1b9e57", "#1f4fb4", "#d95f02", "#7b3fa0", "#888888"];

function lossRow({ points, x, y }: LossRow): string {
  const domain = [...new Set(points.map((point) => point.series))];
  const channels = { x: "queries", y: ({ loss }: LossPoint): number => Math.max(LEAST_LOSS, loss), fx: "title" };
  const key = domain.map((series, k) => ({ series, title: points.at(-1)!.title, k }));
  const ticks = [0.2, 0.5, 1, 2, 3, 5, 10, 20].filter((tick) => points.some((point) => point.queries === tick));
  return draw({
    ...LOSS_ROW,
    marginTop: 40,
    marginLeft: 50,
    marginBottom: 40,
    marginRight: 100,
    style: { fontSize: "12px", background: "white", color: "black" },
    fx: { label: null, domain: [...new Set(points.map((point) => point.title))] },
    x: { type: "log", label: x, ticks, tickFormat: "~g", inset: 12 },
    y: { type: "log", label: y, grid: true, ticks: 5, tickFormat: "~g" },
    color: { domain, range: LOSS_COLOURS },
    marks: [
      Plot.line(points, { ...channels, stroke: "series", strokeWidth: 2 }),
      Plot.dot(points, { ...channels, fill: "series", r: 2.5 }),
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
  }).markup;
}

/** The rows under one another, as an SVG file. */
export function lossPlot(rows: LossRow[]): string {
  const { width, height } = LOSS_ROW;
  const drawn = rows.map((row, k) => `<g transform="translate(0,${k * height})">${lossRow(row)}</g>`);
  const size = `width="${width}" height="${rows.length * height}" viewBox="0 0 ${width} ${rows.length * height}"`;
  const paper = '<rect width="100%" height="100%" fill="white"/>';
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size}>${paper}${drawn.join("")}</svg>`;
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
