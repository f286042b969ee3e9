import type { Html } from "../html.ts";
import { element, path, type Point } from "./svg.ts";

/** How one series is drawn. Its mark and dashes tell it from the others without its colour. */
export interface Pen {
  readonly colour: string;
  line(points: readonly Point[]): Html;
  mark(at: Point): Html;
}

/** Each keeps its pen in every figure. As in the paper, zeroth-order methods are blue and first-order ones orange. */
const BUILT_IN: [name: string, colour: string][] = [
  ["auto", "#009e73"],
  ["bcg", "#2a66d0"],
  ["scg", "#d55e00"],
  ["ga", "#e69f00"],
  ["zga", "#56b4e9"],
  ["random", "#888888"],
  ["lazy-greedy", "#9c4dcc"],
  ["random-search", "#999933"],
  ["gsemo", "#cc6677"],
  ["continuous-greedy", "#a6761d"],
  ["naive-greedy", "#e7298a"],
  ["stochastic-greedy", "#17becf"],
  ["threshold-greedy", "#b48ee0"],
  ["random-greedy", "#66a61e"],
  ["sieve-streaming", "#d62728"],
];
const OTHER_COLOURS = ["#b5338a", "#b08900", "#2a8fa8", "#a86a4f", "#7570e0", "#5f8f3e"];
const DASHES = [undefined, "7 3", "2 2", "8 2 2 2", "4 4"];

/** The distances of a shape's corners from its centre, in turn, and the first one's angle from the top, in turns. */
const SHAPES: [corners: number, radii: number[], angle: number][] = [
  [16, [3.6], 0],
  [4, [4.6], 1 / 8],
  [3, [5], 0],
  [4, [4.8], 0],
  [3, [5], 1 / 2],
  [8, [5.6, 2], 1 / 8],
  [10, [5.6, 2.4], 0],
  [3, [5], 1 / 4],
  [8, [5.6, 2], 0],
  [3, [5], 3 / 4],
];

function pen(number: number, colour: string): Pen {
  const [corners, radii, angle] = SHAPES[number % SHAPES.length];
  const round = Math.floor(number / SHAPES.length);
  const dashes = DASHES[(number + round) % DASHES.length];
  const inside = round % 2 ? { class: "hollow", fill: "white" } : { fill: colour };
  const outline = Array.from({ length: corners }, (_, k): Point => {
    const radians = 2 * Math.PI * (angle + k / corners);
    const radius = radii[k % radii.length];
    return [radius * Math.sin(radians), -radius * Math.cos(radians)];
  });
  return {
    colour,
    line: (points) => path(points, { stroke: colour, "stroke-width": 1.6, "stroke-dasharray": dashes }),
    mark: ([x, y]) => path(outline.map(([dx, dy]) => [x + dx, y + dy]), { stroke: colour, ...inside }, true),
  };
}

/** A pen for each of the names. */
export function pensFor(names: readonly string[]): (name: string) => Pen {
  // DBG is BCG for sets, so the two never meet.
  const numberOf = (name: string): number => BUILT_IN.findIndex(([known]) => known === (name === "dbg" ? "bcg" : name));
  const others = names.filter((name) => numberOf(name) < 0);
  return (name) => {
    const k = others.indexOf(name);
    if (k < 0) return pen(numberOf(name), BUILT_IN[numberOf(name)][1]);
    return pen(BUILT_IN.length + k, OTHER_COLOURS[k % OTHER_COLOURS.length]);
  };
}

export const SAMPLE_WIDTH = 36;

/** A piece of the line with its mark, from a point to the right. */
export function sample({ line, mark }: Pen, [x, y]: Point): Html {
  return element("g", {}, line([[x, y], [x + SAMPLE_WIDTH, y]]), mark([x + SAMPLE_WIDTH / 2, y]));
}
