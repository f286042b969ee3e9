import type * as Plot from "@observablehq/plot";
import type { Html } from "../html.ts";
import type { Chart } from "./figure.ts";
import { type Pen, sample, SAMPLE_WIDTH } from "./pens.ts";
import { spread } from "./spread.ts";
import { axes, AXIS, element, LINE_HEIGHT, path, type Point, textBlock, textWidth, wrap, yAxisWidth } from "./svg.ts";

export interface Line {
  readonly name: string;
  readonly pen: Pen;
  /** In ascending order of `x`. `band` holds the two ends of the spread. */
  readonly points: readonly { x: number; y: number; band?: readonly [number, number] }[];
  /** A thin line to compare this one with. */
  readonly guide?: readonly Point[];
}

export interface LineChartOptions {
  readonly lines: readonly Line[];
  /** Horizontal rules. */
  readonly levels?: readonly { value: number; label: string }[];
  /** The horizontal axis is logarithmic. */
  readonly xLabel: string;
  readonly y: Plot.ScaleOptions;
  /** Whether a value holds until the next point. */
  readonly steps?: boolean;
  /** Whether each point gets a mark. Otherwise marks come at even distances, and only tell the lines apart. */
  readonly markEach?: boolean;
}

const FRAME = { width: 480, height: 320, top: 30, bottom: 40, inset: 8 };
const LABEL = { width: 170, padding: 2, leader: 52, gap: 5 };
const BAND_OPACITY = 0.1;
const MARK_DISTANCE = 150;
const THIN = { stroke: "currentColor", "stroke-width": 0.6 };

function extent(values: number[]): number[] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

function staircase(points: Point[]): Point[] {
  return points.flatMap(([x, y], k): Point[] => k ? [[x, points[k - 1][1]], [x, y]] : [[x, y]]);
}

/** Places on a line. Each line has its own `phase`, from 0 to 1, so that the marks of equal lines all show. */
function markPlaces(points: Point[], phase: number): Point[] {
  const places: Point[] = [];
  let ahead = phase * MARK_DISTANCE;
  for (const [k, [x1, y1]] of points.slice(1).entries()) {
    const [x0, y0] = points[k];
    const length = Math.hypot(x1 - x0, y1 - y0);
    for (; ahead < length; ahead += MARK_DISTANCE) {
      places.push([x0 + (x1 - x0) * ahead / length, y0 + (y1 - y0) * ahead / length]);
    }
    ahead -= length;
  }
  return [...places, points.at(-1)!];
}

/** Lines whose names stand in a column to their right, each tied to its line's end. It grows to hold the names. */
export function lineChart({ lines, levels = [], xLabel, y, steps, markEach }: LineChartOptions): Chart {
  const all = lines.flatMap(({ points }) => points);
  const values = [
    ...all.flatMap((point) => [point.y, ...point.band ?? []]),
    ...lines.flatMap(({ guide = [] }) => guide.map((point) => point[1])),
    ...levels.map(({ value }) => value),
  ];
  const domain = extent(values);
  const ticks = Array.isArray(y.ticks) ? y.ticks.filter((tick) => tick >= domain[0] && tick <= domain[1]) : y.ticks;
  const yScale = { ...AXIS, grid: true, inset: FRAME.inset, domain, ...y, ticks };

  const names = [...levels.map(({ label }) => label), ...lines.map(({ name }) => name)];
  const texts = names.map((name) => wrap(name, LABEL.width));
  const heights = texts.map((text) => text.length * LINE_HEIGHT + LABEL.padding);
  const bottom = FRAME.top + Math.max(FRAME.height, heights.reduce((total, height) => total + height));
  const left = yAxisWidth(yScale, bottom - FRAME.top);
  const right = left + FRAME.width;
  const sampleX = right + LABEL.leader;
  const textX = sampleX + SAMPLE_WIDTH + LABEL.gap;
  const width = Math.ceil(textX + Math.max(...texts.flat().map(textWidth)) + LABEL.gap);
  const height = bottom + FRAME.bottom;
  const frame = axes({
    width,
    height,
    marginTop: FRAME.top,
    marginBottom: FRAME.bottom,
    marginLeft: left,
    marginRight: width - right,
    x: { ...AXIS, type: "log", label: xLabel, labelAnchor: "center", domain: extent(all.map(({ x }) => x)) },
    y: yScale,
  });
  const place = ([x, y]: Point): Point => [frame.x(x), frame.y(y)];
  const trace = (points: Point[]): Point[] => steps ? staircase(points.map(place)) : points.map(place);
  const traces = lines.map(({ points }) => trace(points.map(({ x, y }) => [x, y])));
  const ends = [...levels.map(({ value }): Point => [right, frame.y(value)]), ...traces.map((one) => one.at(-1)!)];
  const centres = spread(ends.map((end, k) => ({ wanted: end[1], height: heights[k] })), FRAME.top / 2, bottom);
  const label = (k: number): Html[] => [
    path([ends[k], [right + LABEL.gap, ends[k][1]], [sampleX - LABEL.gap, centres[k]], [sampleX - 2, centres[k]]], {
      ...THIN,
      "stroke-opacity": 0.45,
    }),
    textBlock(texts[k], [textX, centres[k]], { class: "label" }),
  ];

  const rules = levels.flatMap((_, k) => [
    path([[left, ends[k][1]], ends[k]], THIN),
    path([[sampleX, centres[k]], [sampleX + SAMPLE_WIDTH, centres[k]]], THIN),
    ...label(k),
  ]);
  const bands = lines.flatMap(({ points, pen }, k) => {
    if (points.every(({ band }) => band?.[0] === band?.[1])) return [];
    const [one, other] = [0, 1].map((side) => trace(points.map(({ x, band }) => [x, band![side]])));
    const look = { fill: pen.colour, "fill-opacity": BAND_OPACITY, stroke: pen.colour, "stroke-opacity": BAND_OPACITY };
    return path([...one, ...other.reverse()], { class: `band series-${k}`, ...look }, true);
  });
  const curves = lines.map(({ pen, guide }, k) =>
    element(
      "g",
      { class: `curve series-${k}` },
      pen.line(traces[k]),
      guide ? path(guide.map(place), { ...THIN, stroke: pen.colour }) : "",
      ...(markEach ? traces[k] : markPlaces(traces[k], (k + 0.5) / lines.length)).map(pen.mark),
      sample(pen, [sampleX, centres[levels.length + k]]),
      ...label(levels.length + k),
    )
  );
  const series = lines.map(({ name }) => name);
  return { width, height, series, drawn: [frame.drawn, ...bands, ...rules, ...curves] };
}
