// Text that has rows of cells, but not one edge in each.
import { describe } from "@submax/core/internal";
import { isNumeric } from "../decoding/_cells.ts";
import { type Grid, type Line, SAMPLE } from "../decoding/_grid.ts";
import type { Source } from "../decoding/_source.ts";
import { WIDEST_EDGE } from "./_edge_index.ts";
import { wholeNumber } from "./_graph_builder.ts";
import type { GraphOptions } from "./graph_file.ts";

const CONVERT = "give one edge a line";
const SETTLE = `${CONVERT}, or if it has that, set source and target`;
/** Fewer lines than this may fit a pattern by chance. */
const FEWEST_LINES = 4;
/** Words that join a sentence, and seldom name a node. */
const SMALL_WORD = /^(the|an?|is|are|was|of|and|to|in|with|this|that|it|not?)$/i;

const hasDistinctStarts = (rows: Line[]): boolean => new Set(rows.map(({ cells }) => cells[0])).size === rows.length;

export function isProse(rows: Line[]): boolean {
  const sentences = rows.filter(({ cells }) =>
    cells.length > 3 && cells.some((cell) => cell.length > 1 && SMALL_WORD.test(cell)) &&
    !cells.slice(0, 2).some(isNumeric)
  );
  return sentences.length > rows.length / 2;
}

/** METIS has a line of counts, and then on line i the neighbours of node i, so it lists each edge at both ends. */
function isMetis(grid: Grid, { line: top, cells: counts }: Line): boolean {
  const [nodes, edges] = counts.map(wholeNumber);
  const layout = (counts[2] ?? "").padStart(3, "0");
  const fitsLines = nodes >= FEWEST_LINES && nodes <= grid.maxRows && grid.maxRows <= top + nodes + SAMPLE;
  if (!fitsLines || !(edges > 0) || counts.length > 4 || !/^[01]{3}$/.test(layout)) return false;
  const first = Number(layout[0]) + Number(layout[1]) * Number(counts[3] ?? 1);
  const stride = 1 + Number(layout[2]);
  const mentions = new Int32Array(nodes + 1);
  const degrees: number[] = [];
  for (const { line, cells } of grid.rows()) {
    if (line <= top) continue;
    const neighbours = cells.filter((_, j) => j >= first && (j - first) % stride === 0).map(wholeNumber);
    if (neighbours.some((node) => node < 1 || node > nodes)) return false;
    for (const node of neighbours) mentions[node]++;
    if (neighbours.length) degrees.push(neighbours.length);
  }
  // The line of an isolated node is blank.
  const mentioned = mentions.filter((count) => count > 0);
  return mentioned.reduce((total, count) => total + count, 0) === 2 * edges && `${mentioned}` === `${degrees}`;
}

/** The lines' lengths, if each starts with another node and goes on with distinct nodes that have their own lines. */
function adjacencyLengths(grid: Grid, top: number): Set<number> | undefined {
  const lengths = new Set<number>();
  const starts = new Set<string>();
  const neighbours = new Set<string>();
  for (const { line, cells } of grid.rows()) {
    if (line < top) continue;
    const ids = cells.filter(Boolean);
    if (starts.has(ids[0]) || new Set(ids).size < ids.length) return undefined;
    lengths.add(ids.length);
    starts.add(ids[0]);
    for (const id of ids.slice(2)) neighbours.add(id);
  }
  return neighbours.size > 0 && [...neighbours].every((id) => starts.has(id)) ? lengths : undefined;
}

/** Whether the lines that the first ones point to point back, as the neighbours in an undirected graph do. */
function isMutual(rows: Line[]): boolean {
  const lists = new Map(rows.map(({ cells }) => [cells[0], cells.slice(1)]));
  const answers = rows.flatMap(({ cells }) => cells.slice(1).map((id) => lists.get(id)?.includes(cells[0])));
  return answers.includes(true) && !answers.includes(false);
}

function isMatrix(rows: Line[], width: number): boolean {
  const isSquare = rows.length === Math.min(width, SAMPLE) && rows.every(({ cells }) => cells.length === width);
  if (width < 3 || !isSquare || !rows.every(({ cells }) => cells.every(isNumeric))) return false;
  const at = (i: number, j: number): number => Number(rows[i].cells[j]);
  return rows.every(({ cells }) => cells.every((cell) => /^[01]$/.test(cell))) ||
    rows.every((_, i) => at(i, i) === 0 && (width > 3 || rows.every((_, j) => at(i, j) === at(j, i))));
}

/** The error for a row that is unlike the others. */
export function raggedRow(source: Source, sample: Line[], { line, cells }: Line, width: number): Error {
  const isList = sample.length > 2 && hasDistinctStarts(sample);
  const guess = isList ? ", as in an adjacency list" : "";
  return source.error(`this row has ${cells.length} cells, but the others have ${width}${guess}; ${CONVERT}`, line);
}

/** Refuses a file without a header whose first two columns only seem to be the ends of edges. */
export function checkEdgeRows(source: Source, grid: Grid, sample: Line[], width: number, options: GraphOptions): void {
  const [first] = sample;
  const refuse = (what: string, remedy: string = SETTLE): never => {
    throw source.error(`this looks like ${what}; ${remedy}`, first.line);
  };
  const all = (test: (cells: string[]) => boolean): boolean => sample.every(({ cells }) => test(cells));
  if (isMatrix(sample, width)) refuse("an adjacency matrix", "save it as an edge list or Matrix Market");
  if (grid.delimiter === " " && isProse(sample)) refuse("prose");
  if (all((cells) => /^[^\s:]+ ?:(\s|$)/.test(cells.slice(0, 2).join(" ")))) refuse("an adjacency list");
  const lettered = ([letter, ...rest]: string[]): boolean =>
    /^[ae]$/.test(letter) && rest.length > 1 && rest.every(isNumeric);
  if (
    grid.delimiter === " " && !options.weight && sample.length > 1 &&
    all((cells) => cells[0] === "c" || lettered(cells))
  ) {
    if (sample.some(({ cells }) => lettered(cells))) refuse("DIMACS without its line p", `add that line, or ${SETTLE}`);
  }
  if (isMetis(grid, first)) refuse("METIS, which lists the neighbours of node i on line i");
  const isWide = (cells: string[]): boolean =>
    cells.length > WIDEST_EDGE && cells.filter(isNumeric).length >= cells.length - 1;
  if (sample.length <= width && all(isWide)) {
    refuse(
      `a matrix of ${width} columns`,
      'if each column is an edge, set edges to "columns", or else set source and target',
    );
  }
  const isLong = ({ cells }: Line): boolean => cells.filter(Boolean).length > 2;
  if (options.weight || !sample.some(isLong) || !hasDistinctStarts(sample)) return;
  const lengths = adjacencyLengths(grid, first.line);
  if (!lengths) return;
  // Lines of one length could be the edges of a tree, with small whole weights.
  if (lengths.size > 1 || (sample.length >= FEWEST_LINES && (width > 3 || isMutual(sample)))) {
    refuse("an adjacency list");
  }
  source.warn(`${describe(first.cells[2])} is left out; if lines list a node's neighbours, ${CONVERT}`, first.line);
}
