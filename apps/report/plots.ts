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
};

function colourScale(series: string[]): Plot.ScaleOptions {
  const domain = [...new Set(series)];
  return { domain, range: domain.map((name) => COLOURS[name] ?? "#1b9e57") };
}

function draw(options: Plot.PlotOptions): Html {
  const { document } = parseHTML("<html></html>") as unknown as Pick<Plot.PlotOptions, "document">;
  return new Html(Plot.plot({ document, style: { fontSize: "12px" }, marginBottom: 40, ...options }).outerHTML);
}

/** Mean value against queries, with a band from the worst seed to the best and a dashed line at `mark`. */
export function valuePlot(points: CurvePoint[], mark?: { value: number; label: string }): Html {
  const channels = { x: "queries", z: "series" };
  return draw({
    ariaLabel: "Value against queries",
    width: 620,
    height: 340,
    marginLeft: 56,
    marginTop: 30,
    x: { type: "log", label: "queries" },
    y: { label: "value", grid: true },
    color: { ...colourScale(points.map((point) => point.series)), legend: true },
    marks: [
      Plot.areaY(points, { ...channels, y1: "low", y2: "high", fill: "series", fillOpacity: 0.13 }),
      Plot.lineY(points, { ...channels, y: "mean", stroke: "series", strokeWidth: 2 }),
      mark && Plot.ruleY([mark.value], { strokeDasharray: "4 4" }),
      mark && Plot.text([mark], { y: "value", text: "label", frameAnchor: "left", dx: 4, dy: -8 }),
    ],
  });
}

/** A method's share of the best value on one kind of problem. */
export interface SharePoint {
  title: string;
  series: string;
  queries: number;
  share: number;
}

/** One panel for each kind of problem, as an SVG file. */
export function sharePlot(points: SharePoint[]): string {
  const domain = [...new Set(points.map((point) => point.series))],
    channels = { x: "queries", y: "share", fx: "title" };
  const key = domain.map((series, k) => ({ series, title: points[0].title, k }));
  const { markup } = draw({
    width: 820,
    height: 300,
    marginTop: 40,
    marginLeft: 50,
    style: { fontSize: "12px", background: "white", color: "black" },
    fx: { label: null },
    x: {
      type: "log",
      label: "queries",
      ticks: [...new Set(points.map((point) => point.queries))],
      tickFormat: "d",
      inset: 12,
    },
    y: { label: "share of the best value", grid: true },
    color: { domain, range: ["#1b9e57", "#1f4fb4", "#d95f02", "#888888"] },
    marks: [
      Plot.line(points, { ...channels, stroke: "series", strokeWidth: 2, marker: "dot" }),
      key.map((entry) =>
        Plot.text([entry], {
          fx: "title",
          text: "series",
          fill: "series",
          frameAnchor: "bottom-right",
          dy: 14 * entry.k - 48,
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
    x: { label: null, domain: series },
    y: { label, grid: true },
    color: colourScale(series),
    marks: [
      Plot.barY(bars, { x: "series", y: "time", fill: "series" }),
      Plot.text(bars, { x: "series", y: "time", text: (bar: { time: number }) => `${bar.time.toFixed(2)}×`, dy: -8 }),
    ],
  });
}
