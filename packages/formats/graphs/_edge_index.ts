import { describe } from "@submax/core/internal";
import { isMissing, isNumeric, isText, plainId, plainNumber } from "../decoding/_cells.ts";
import type { Grid, Line } from "../decoding/_grid.ts";
import type { Source } from "../decoding/_source.ts";
import { namesEnds } from "./_edge_columns.ts";
import { GraphBuilder, wholeNumber } from "./_graph_builder.ts";
import type { GraphOptions } from "./graph_file.ts";

/** What the weights beside an edge_index are called. */
const WEIGHT_NAMES = ["edge_weight", "edge_weights", "weight", "weights"];
/** The most columns of an ordinary edge list: two ids, a weight and a time. */
export const WIDEST_EDGE = 4;
/** From here on, a number in a tiny file is a time. */
const EARLIEST_TIME = 1e8;

/** The parts of a graph in PyTorch Geometric's layout, as text. */
export interface EdgeIndex {
  readonly count: number;
  /** The start (0) or end (1) of an edge. */
  end(side: number, edge: number): string;
  readonly weights?: readonly string[];
  /** With this, nodes count from 0 and may be isolated. */
  readonly nodes?: number;
}

/** R writes the id 100000 as 1e+05. */
function idText(cell: string): string {
  if (wholeNumber(cell) >= 0) return cell;
  return /^\de\+\d+$/i.test(cell) && Number.isSafeInteger(Number(cell)) ? `${Number(cell)}` : plainId(cell);
}

export function fromEdgeIndex(source: Source, { count, end, weights, nodes }: EdgeIndex): GraphBuilder {
  if (weights && weights.length !== count) throw source.error(`it has ${count} edges, but ${weights.length} weights`);
  const graph = new GraphBuilder(source, count);
  const idOf = (side: number, edge: number): string => {
    const cell = end(side, edge);
    const id = idText(cell);
    const fits = nodes === undefined
      ? /^\d+$/.test(id) || !(isMissing(id) || isNumeric(id))
      : wholeNumber(id) >= 0 && Number(id) < nodes;
    if (fits) return id;
    const expected = nodes === undefined ? "the id of a node" : `one of the ${nodes} nodes, counted from 0`;
    throw source.error(`edge ${edge + 1} has ${describe(cell)}, which is not ${expected}`);
  };
  for (let edge = 0; edge < count; edge++) {
    const weight = weights ? plainNumber(weights[edge]) : NaN;
    if (weights && Number.isNaN(weight)) {
      throw source.error(`the weight ${describe(weights[edge])} of edge ${edge + 1} is not a finite number`);
    }
    graph.edge(idOf(0, edge), idOf(1, edge), weight);
  }
  if (nodes !== undefined) {
    if (!Number.isInteger(nodes)) throw source.error("num_nodes must be a whole number");
    source.checkDeclared("nodes", nodes, count);
    for (let id = 0; id < nodes; id++) graph.node(`${id}`);
  }
  source.notes.push("one edge a column");
  return graph;
}

/** Whether an array named edge_index has an edge in each column. Some save its transpose. */
export function isByColumn(source: Source, sides: readonly number[], { edges }: GraphOptions): boolean {
  const byColumn = edges ? edges === "columns" : sides[0] === 2;
  if (sides.length === 2 && sides[byColumn ? 0 : 1] === 2) return byColumn;
  throw source.error(`edge_index must have 2 ${edges === "rows" ? "columns" : "rows"}, found ${sides.join(" by ")}`);
}

/** Which of the arrays beside an edge_index holds the weights. */
export function weightName(
  source: Source,
  has: (name: string) => boolean,
  { weight }: GraphOptions,
): string | undefined {
  if (weight === false) return undefined;
  if (typeof weight === "string") {
    if (!has(weight)) throw source.error(`there is no array ${describe(weight)}`);
    return weight;
  }
  const name = WEIGHT_NAMES.find(has);
  if (name || !has("edge_attr")) return name;
  if (!weight) source.warn('edge_attr is left out; if it holds the weights, set weight to "edge_attr"');
  return weight ? "edge_attr" : undefined;
}

/** The rows without a title, empty cells at their ends, and the header 0, 1, 2 and row names that pandas adds. */
function bareRows(sample: Line[]): { rows: string[][]; named: boolean } {
  const rows = sample.map(({ cells }) => cells.slice(0, cells.findLastIndex(Boolean) + 1));
  const width = rows.at(-1)!.length;
  while (width > WIDEST_EDGE && rows[0].length < width && isText(rows[0][0] ?? "")) rows.shift();
  const indexed = rows[0][0] === "";
  // Three narrow rows are three edges, even if the first is 0, 1, 2.
  const headed = rows.length > 2 && (indexed || width > WIDEST_EDGE) &&
    rows[0].slice(Number(indexed)).every((cell, j) => cell === `${j}`);
  if (headed) rows.shift();
  const named = rows.length > 1 && namesEnds({ cells: rows.map((row) => row[0]) });
  return { rows: rows.map((row) => row.slice(Number(named || (indexed && headed)))), named };
}

/** Whether two rows of whole numbers are starts and ends. Warns where they could as well be two edges. */
function guessByColumn(source: Source, grid: Grid, [starts, ends]: string[][]): boolean {
  const width = starts.length;
  if (width > WIDEST_EDGE) return true;
  const delimited = grid.delimiter !== undefined;
  // Two lines of text with two cells each are two edges to anyone, and a symmetric array reads the same either way.
  if (width < 2 || (width === 2 && (delimited || starts[1] === ends[0]))) return width === 1 && !delimited;
  if (Number(starts.at(-1)) >= EARLIEST_TIME) return false;
  const byColumn = width > (delimited ? 3 : 2);
  const [read, other] = byColumn ? ["column", "row"] : ["row", "column"];
  source.warn(
    `each ${read} of these 2 by ${width} numbers is read as an edge; if each ${other} is, set edges to "${other}s"`,
  );
  return byColumn;
}

/** Reads a grid that has the starts of edges in one row and their ends in the next. Gives nothing for any other. */
export function readEdgeRows(
  source: Source,
  grid: Grid,
  sample: Line[],
  options: GraphOptions,
): GraphBuilder | undefined {
  if (options.edges === "rows") return undefined;
  const { rows, named } = bareRows(sample);
  const [starts, ends, weights] = rows;
  if (options.edges !== "columns" && !named) {
    if (rows.length !== 2 || starts.length !== ends.length) return undefined;
    const hasColumns = options.weight || options.header || options.counts || (options.source ?? options.target);
    const stray = rows.flat().filter((cell) => !/^\d+$/.test(idText(cell)));
    if (hasColumns || stray.length > Number(starts.length > WIDEST_EDGE)) return undefined;
    if (stray.length) throw source.error(`these two rows of ids hold ${describe(stray[0])}, which is none`);
    // A header over two pairs is that of an edge list.
    if (sample.length > 2 && starts.length <= 2) return undefined;
    if (!guessByColumn(source, grid, rows)) return undefined;
  }
  if (rows.length < 2 || rows.length > 3 || starts.length !== ends.length) {
    throw source.error(
      "expected two rows of one length, with the starts and ends of edges, and at most one of weights",
    );
  }
  return fromEdgeIndex(source, {
    count: starts.length,
    end: (side, edge) => rows[side][edge],
    weights: options.weight === false ? undefined : weights,
  });
}
