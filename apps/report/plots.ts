import * as Plot from "@observablehq/plot";
import { plotOf } from "./figures/svg.ts";
import { Html } from "./html.ts";

export function draw(options: Plot.PlotOptions): Html {
  return new Html(plotOf({ style: { fontSize: "12px" }, marginBottom: 40, ...options }).outerHTML);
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
