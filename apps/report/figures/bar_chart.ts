import type { Chart } from "./figure.ts";
import { axes, AXIS, element, LINE_HEIGHT, textBlock, textWidth, wrap } from "./svg.ts";

export interface Bar {
  readonly name: string;
  readonly colour: string;
  readonly value: number;
  /** The value as it is written beside the bar. */
  readonly text: string;
}

const FRAME = { width: 260, top: 6, bottom: 40 };
const BAR = { thickness: 14, gap: 6, nameWidth: 220 };

/** Horizontal bars from zero, with their names on the left. */
export function barChart(bars: readonly Bar[], label: string): Chart {
  const names = bars.map(({ name }) => wrap(name, BAR.nameWidth));
  const edges = [FRAME.top];
  for (const lines of names) edges.push(edges.at(-1)! + lines.length * LINE_HEIGHT + BAR.gap);
  const left = Math.ceil(Math.max(...names.flat().map(textWidth))) + 2 * BAR.gap;
  const marginRight = Math.ceil(Math.max(...bars.map(({ text }) => textWidth(text)))) + 2 * BAR.gap;
  const width = left + FRAME.width + marginRight;
  const height = edges.at(-1)! + FRAME.bottom;
  const domain = [0, Math.max(...bars.map(({ value }) => value))];
  const { drawn, x } = axes({
    width,
    height,
    marginTop: FRAME.top,
    marginBottom: FRAME.bottom,
    marginLeft: left,
    marginRight,
    x: { ...AXIS, label, labelAnchor: "center", domain, grid: true, ticks: 4 },
  });
  const rows = bars.flatMap(({ colour, value, text }, k) => {
    const y = (edges[k] + edges[k + 1]) / 2;
    const box = { x: left, y: y - BAR.thickness / 2, width: Math.max(0, x(value) - left), height: BAR.thickness };
    return [
      textBlock(names[k], [left - BAR.gap, y], { class: "label", "text-anchor": "end" }),
      element("rect", { ...box, fill: colour }),
      textBlock([text], [left + box.width + BAR.gap, y]),
    ];
  });
  return { width, height, series: [], drawn: [drawn, ...rows] };
}
