import * as Plot from "@observablehq/plot";
import { Html, html } from "./html.ts";
import { draw } from "./plots.ts";

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** A row on the map. `place` is that of its representative in the answer, where that is known. */
export interface Spot extends Point {
  readonly place?: number;
  /** For a chosen row, how many it stands for. */
  readonly count?: number;
  /** True for a row that is out of reach. */
  readonly missed?: boolean;
}

/** Narrow enough for a phone to show it at about its own size. The style sheet shrinks the text as it is enlarged. */
const WIDTH = 380;
const MARGIN = { marginLeft: 50, marginRight: 14, marginTop: 28, marginBottom: 40 };
const HEIGHT = 260;
const MAP_HEIGHT = 310;
/** Colours that stand out from both a light and a dark page. */
const GROUP_COLOURS = Plot.scale({ color: { type: "categorical", scheme: "observable10" } }).range as string[];
/** More numbers than this would hide the map, and more dots than this would hide a line. */
const MOST_MARKED = 25;
/** A map shows its rows' extent enlarged by this factor, so that marks at the edge stay whole. */
const PADDING = 1.1;
/** More dots than this are drawn small. */
const MANY_DOTS = 500;
const RING = {
  ariaDescription: "reach",
  stroke: "var(--blue)",
  strokeWidth: 0.4,
  fill: "var(--blue)",
  fillOpacity: 0.06,
  clip: true,
};
const CANDIDATE = { ariaDescription: "candidates", symbol: "square", stroke: "var(--faint)", strokeWidth: 0.5 };
const MISSED = { ariaDescription: "out of reach", symbol: "times", stroke: "var(--bad)", strokeWidth: 0.9 };
const EXISTING = { ariaDescription: "existing", symbol: "triangle", fill: "var(--text)" };

export const PLOT_STYLE: Html = new Html(`<style>
.plots.answer { align-items: flex-start; gap: 1.5rem 3rem }
.answer figure { flex: 0 1 31rem } .answer figure.map { flex-basis: 46rem }
.answer svg[viewBox] { width: 100%; font-size: 12px; overflow: visible }
@media (min-width: 32rem) { .answer svg[viewBox] { font-size: 10px } }
@media (min-width: 44rem) { .answer .map svg[viewBox] { font-size: 7px } }
figcaption, .note { color: var(--faint); font-size: .9rem } figcaption { margin-top: .5rem }
</style>`);

/** Ticks as short as they can be while they still differ. */
function tick(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e15 || (size > 0 && size < 1e-4)) return (+value.toPrecision(6)).toExponential();
  const notation = size >= 1e4 ? "compact" : "standard";
  return value.toLocaleString("en", { notation, maximumSignificantDigits: 7, useGrouping: false });
}

export function figure(name: string, caption: Html | string, options: Plot.PlotOptions, kind: string = ""): Html {
  const x = { ticks: 5, tickFormat: tick, labelAnchor: "center", labelArrow: "none", ...options.x } as const;
  const y = { ticks: 5, tickFormat: tick, grid: true, labelArrow: "none", ...options.y } as const;
  const plot = draw({ ariaLabel: name, width: WIDTH, height: HEIGHT, style: {}, ...MARGIN, ...options, x, y });
  return html`<figure class="${kind}">${plot}<figcaption>${caption}</figcaption></figure>`;
}

function extent(values: readonly number[]): [number, number] {
  return [Math.min(...values), Math.max(...values)];
}

/** Whole numbers only, however short the axis. */
export function countAxis(label: string, most: number): Plot.ScaleOptions {
  return { label, ticks: Math.max(1, Math.min(5, most - 1)), tickFormat: (n: number) => n % 1 ? "" : tick(n) };
}

export interface RowMap {
  readonly rows: readonly Spot[];
  readonly chosen: readonly Spot[];
  readonly candidates: readonly Point[];
  readonly existing: readonly Point[];
  /** The outline of what each site reaches. */
  readonly rings: readonly (readonly Point[])[];
  readonly labels: readonly [string, string];
  /** How long a unit across is, in units upwards. Without it the axes are unrelated. */
  readonly aspect?: number;
}

function mapDomains({ rows, chosen, candidates, existing, aspect }: RowMap): number[][] {
  const all = [...rows, ...chosen, ...candidates, ...existing];
  const extents = (["x", "y"] as const).map((axis) => extent(all.map((spot) => spot[axis])));
  let spans = extents.map(([low, high]) => high - low);
  if (aspect) {
    const across = (WIDTH - MARGIN.marginLeft - MARGIN.marginRight) / aspect;
    const up = MAP_HEIGHT - MARGIN.marginTop - MARGIN.marginBottom;
    const unit = Math.max(spans[0] / across, spans[1] / up);
    spans = [unit * across, unit * up];
  }
  return extents.map(([low, high], k) => [-1, 1].map((side) => (low + high + side * PADDING * (spans[k] || 1)) / 2));
}

/** A mark, or nothing where it has no points. */
function layer<O>(
  points: readonly Point[],
  mark: (data: Point[], options: O) => Plot.Markish,
  options: NoInfer<O>,
): Plot.Markish {
  return points.length ? mark([...points], { ...options, x: "x", y: "y" }) : null;
}

export function mapPlot(map: RowMap, caption: string): Html {
  const { rows, chosen, candidates, existing, rings, labels } = map;
  const [across, up] = mapDomains(map);
  const grouped = chosen.length <= GROUP_COLOURS.length && rows.some(({ place }) => place !== undefined);
  const colour = (other: string) => ({ place }: Spot): string =>
    grouped && place !== undefined ? GROUP_COLOURS[place] : other;
  const most = Math.max(1, ...chosen.map(({ count = 0 }) => count));
  const few = chosen.length <= MOST_MARKED;
  const largest = few ? 7 : Math.max(2, 30 / Math.sqrt(chosen.length));
  const at = { x: "x", y: "y" };
  const dot = rows.length > MANY_DOTS ? 1.1 : 2.2;
  return figure("Map of the rows", caption, {
    height: MAP_HEIGHT,
    x: { label: labels[0], domain: across },
    y: { label: labels[1], domain: up, grid: false },
    color: { type: "identity" },
    r: { type: "identity" },
    marks: [
      Plot.frame({ stroke: "var(--rule)" }),
      layer(rings.flatMap((ring, z) => ring.map((point) => ({ ...point, z }))), Plot.line, { ...RING, z: "z" }),
      Plot.dot(rows.filter(({ missed }) => !missed), { ...at, r: dot, fill: colour("var(--grey)"), fillOpacity: 0.6 }),
      layer(candidates, Plot.dot, { ...CANDIDATE, r: candidates.length > MANY_DOTS ? dot : 1.4 * dot }),
      layer(rows.filter(({ missed }) => missed), Plot.dot, { ...MISSED, r: 1.5 * dot }),
      layer(existing, Plot.dot, { ...EXISTING, r: existing.length > MOST_MARKED ? 2 : 4 }),
      Plot.dot(chosen, {
        ...at,
        ariaDescription: "chosen",
        r: ({ count = most / 3 }: Spot) => largest * Math.max(0.35, Math.sqrt(count / most)),
        fill: colour("var(--orange)"),
        stroke: "var(--text)",
        strokeWidth: few ? 1 : 0.3,
      }),
      few && Plot.text(chosen, {
          ...at,
          text: ({ place }: Spot) => `${place! + 1}`,
          dx: largest + 1,
          dy: -3,
          textAnchor: "start",
          fontWeight: 700,
          fill: "var(--text)",
          stroke: "var(--paper)",
          strokeWidth: 2,
        }) || null,
    ],
  }, "map");
}

/** `x` is the number chosen. */
export function sizePlot(points: readonly Point[], measure: string, caption: string): Html {
  const most = Math.max(...points.map(({ x }) => x));
  return figure("Against the number chosen", caption, {
    x: { ...countAxis("number chosen", most), inset: 6 },
    y: { label: measure, nice: true, zero: true },
    marks: [
      Plot.line(points, { x: "x", y: "y", stroke: "var(--blue)", strokeWidth: 2 }),
      Plot.dot(points.length <= MOST_MARKED ? points : [], { x: "x", y: "y", fill: "var(--blue)", r: 2.5 }),
    ],
  });
}

export interface Closing {
  readonly answers: readonly Point[];
  readonly bounds: readonly Point[];
  readonly measure: string;
  /** The part of the vertical axis to show. */
  readonly domain: readonly number[];
}

/** `x` is in seconds. */
export function closingPlot({ answers, bounds, measure, domain }: Closing, caption: Html): Html {
  const steps = { x: "x", y: "y", curve: "step-after", strokeWidth: 2, clip: true } as const;
  return figure("The answer and the bound over time", caption, {
    x: { label: "seconds", zero: true, insetRight: 6 },
    y: { label: measure, domain, inset: 6 },
    marks: [
      Plot.line(answers, { ...steps, stroke: "var(--blue)" }),
      Plot.line(bounds, { ...steps, stroke: "var(--orange)", strokeDasharray: "5 4", ariaDescription: "bound" }),
      Plot.dot(bounds.slice(-1), { x: "x", y: "y", stroke: "var(--orange)", r: 4.5 }),
      Plot.dot(answers.slice(-1), { x: "x", y: "y", fill: "var(--blue)" }),
    ],
  });
}

/** A coordinate among many, at its `rank` by amount. */
export interface Ranked {
  readonly rank: number;
  readonly amount: number;
  readonly lower: number;
  readonly upper: number;
  readonly start?: number;
  readonly slope?: number | null;
}

/** The amounts of many coordinates up to `top`, and their marginal returns in the same order. */
export function profilePlots(ranked: readonly Ranked[], top: number): Html[] {
  const count = ranked.at(-1)!.rank;
  const x = { ...countAxis("coordinates, from the largest amount", count), domain: [0.5, count + 0.5] };
  const bars = { x: "rank", curve: "step", clip: true } as const;
  const started = ranked.filter(({ start }) => start !== undefined);
  const sloped = ranked.filter(({ slope }) => typeof slope === "number");
  const caption = `Amounts in blue, with the range between the limits in grey${
    started.length ? " and the start in orange" : ""
  }.`;
  const amounts = figure("Amounts", caption, {
    x,
    y: { label: "amount", domain: [0, top] },
    marks: [
      Plot.areaY(ranked, { ...bars, y1: "lower", y2: "upper", fill: "var(--grey)", fillOpacity: 0.25 }),
      Plot.areaY(ranked, { ...bars, y: "amount", fill: "var(--blue)" }),
      Plot.dot(started, { x: "rank", y: "start", fill: "var(--orange)", r: 1.2 }),
    ],
  });
  if (!sloped.length) return [amounts];
  const returns = figure("Marginal returns", "What one more unit of each would add, in the same order.", {
    x,
    y: { label: "marginal return", zero: true, nice: true },
    marks: [Plot.dot(sloped, { x: "rank", y: "slope", fill: "var(--blue)", r: 1.2 })],
  });
  return [amounts, returns];
}
