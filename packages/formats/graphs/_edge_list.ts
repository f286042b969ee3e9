import { describe, range } from "@submax/core/internal";
import { NPY } from "../arrays/_npy.ts";
import { isMissing, isNumeric, listed, plainId } from "../decoding/_cells.ts";
import { commonest, type Grid, type Line } from "../decoding/_grid.ts";
import { NumberReader } from "../decoding/_number_reader.ts";
import type { Source } from "../decoding/_source.ts";
import { checkComments } from "../tables/_table_shape.ts";
import { columnsOf, SOURCE } from "./_edge_columns.ts";
import { takeCounts } from "./_edge_counts.ts";
import { checkEdgeRows, raggedRow } from "./_edge_lookalikes.ts";
import { GraphBuilder, wholeNumber } from "./_graph_builder.ts";
import type { GraphOptions } from "./graph_file.ts";

/** Turns networkx's trailing dictionary into a marked cell, or nothing. */
export function withoutDictionary(text: string): string {
  const start = text.endsWith("}") || text.endsWith('}"') ? text.indexOf("{") : -1;
  const before = start > 0 ? /[\s,;]"?$/.exec(text.slice(Math.max(0, start - 2), start)) : null;
  if (!before) return text;
  const weight = /['"]weight['"]: *(?:np\.\w+\()?([^,})\s]+)/.exec(text.slice(start))?.[1];
  return text.slice(0, start - before[0].length) + (weight ? `${before[0][0]}{${weight}` : "");
}

/** Reads one edge a row. `sample` holds the first rows, and loses any header. */
export function readEdgeList(source: Source, grid: Grid, sample: Line[], options: GraphOptions): GraphBuilder {
  const { from, to, weight, type, header } = columnsOf(source, sample, options), reader = new NumberReader(source);
  if (!sample.length) throw source.error("there is a header, but no edge below it");
  if (header && (weight === from || weight === to) && options.weight === undefined) {
    throw source.error(
      `${describe(header[weight])} would be an end of each edge; set source and target, and weight to false`,
    );
  }
  const graph = new GraphBuilder(source, Math.min(grid.maxRows, Math.ceil(source.size / 4)));
  // KONECT says in its first comment whether edges have a direction, and numbers each side of a bipartite graph from 1.
  const kind = grid.delimiter && /^% *(sym|asym|bip)\b/.exec(source.head())?.[1];
  if (kind) graph.directed = kind === "asym";
  const sizeOf = (cells: string[]): number => cells.findLastIndex((cell) => cell !== "" && cell[0] !== "{") + 1;
  const width = commonest(sample.map(({ cells }) => sizeOf(cells)).filter((size) => size > 1)) ?? 2;
  const numeric = sample.filter(({ cells }) => isNumeric(cells[from])).length > sample.length / 2;
  const isSettled = header !== undefined || (options.source ?? options.target) !== undefined;
  if (!isSettled) checkEdgeRows(source, grid, sample, width, options);
  let lone = 0, lines = 0;
  let firstUnweighted: number | undefined;
  let firstShort: Line | undefined;

  const idOf = (cell: string | undefined, line: number): string => {
    if (wholeNumber(cell ??= "") >= 0) return cell;
    if (cell === "" || (numeric && (isMissing(cell) || SOURCE.test(cell)))) {
      throw source.error(`expected the id of a node, found ${cell ? describe(cell) : "an empty cell"}`, line);
    }
    if (numeric && /^\d+\.\d*[1-9]\d*$/.test(cell) && !header && width > 2) {
      throw source.error(`${cell} is no id: this looks like a matrix, and a graph is a list of edges`, line);
    }
    return plainId(cell);
  };
  /** Some edges may lack a weight. A further whole number or word is more likely a neighbour, or half of a name. */
  const isRagged = (cells: string[]): boolean => {
    if (sizeOf(cells) > (header?.length ?? Math.max(4, width))) return true;
    const isWeight = (cell: string): boolean => cell[0] === "{" || (isNumeric(cell) && wholeNumber(cell) < 0);
    return !header && sizeOf(cells) !== width && !cells.slice(2).every(isWeight);
  };
  const take = ({ line, cells }: Line): void => {
    if (grid.delimiter === "\t" && !header && cells.includes("")) cells = cells.filter((cell) => cell !== "");
    if (cells.length === 1 && !header) return lone++, graph.node(idOf(cells[0], line));
    if (cells.length !== width) {
      if (isRagged(cells)) throw raggedRow(source, sample, { line, cells }, width);
      if (cells.length < width) firstShort ??= { line, cells };
    }
    const marked = options.weight !== false && cells.at(-1)![0] === "{" ? cells.at(-1)!.slice(1) : undefined;
    const cell = marked ?? (weight === undefined ? undefined : cells[weight] ?? "");
    const value = cell === undefined ? NaN : reader.read(cell, line);
    if (value !== value && cell !== undefined) {
      if (options.weight) throw reader.refusal(cell, line, "the weight");
      if (cell !== "") throw reader.refusal(cell, line, "the weight", "; mend it, or set weight to false");
      firstUnweighted ??= line;
    }
    let a = idOf(cells[from], line), b = idOf(cells[to], line);
    if (kind === "bip") [a, b] = [`left ${a}`, `right ${b}`];
    const mutual = type === undefined ? graph.directed === false : /^undirected$/i.test(cells[type] ?? "");
    graph.edge(a, b, value);
    if (mutual && options.directed) graph.edge(b, a, value);
    lines++;
  };

  const isArray = source.startsWith(NPY) || grid.header !== undefined;
  const [first] = sample,
    held = options.counts ?? (!header && !isArray && first.cells.length <= 3 && wholeNumber(first.cells[0]) >= 0);
  for (const row of grid.rows()) if (row.line >= first.line + +held) take(row);
  // Of repeated edges the first counts, so a first line that is an edge has to go back in front.
  if (held && !takeCounts(source, graph, first, lines, options.counts)) {
    const before = graph.edges;
    take(first);
    graph.moveToFront(graph.edges - before);
  }
  reader.finish(grid.delimiter);
  if (firstShort && !isSettled) {
    // Among words, a shorter line shows that spaces do not part ids.
    const inWords = !numeric && grid.delimiter === " " && sample.some(({ cells }) => /^\p{L}/u.test(cells[2] ?? ""));
    if (inWords) throw raggedRow(source, sample, firstShort, width);
    source.warn(`this row has ${firstShort.cells.length} cells, but the others have ${width}`, firstShort.line);
  }
  if (firstUnweighted && graph.weighted) source.warn("this edge has no weight, though others do", firstUnweighted);
  if (!numeric) checkComments(source, grid, ({ cells }) => sizeOf(cells) === width && !SOURCE.test(cells[0]));
  const guessed = !numeric && !header && options.header === undefined && first.cells.length > 1;
  if (guessed && lines >= 8 && graph.firstEdgeStandsAlone()) {
    throw source.error("its names appear nowhere else, so it may be a header; set header to true or false", first.line);
  }
  if (!lines && lone) throw source.error("no line holds two ids; if they do, set delimiter", first.line);

  const unused = range(header?.length ?? width).filter((j) => ![from, to, weight, type].includes(j));
  if (unused.length) source.notes.push(`left out: ${listed(unused.map((j) => header?.[j] || `column ${j + 1}`))}`);
  const spare = unused.find((j) => sample.every(({ cells }) => isNumeric(cells[j] ?? "0")) && (j > from || j > to));
  const isWeighed = graph.weighted || options.weight !== undefined;
  if (spare !== undefined && !isWeighed && sample.some(({ cells }) => cells[spare] && cells[spare] !== "1")) {
    source.warn(`column ${spare + 1} is left out; if it holds weights, set weight to ${spare + 1}, or else to false`);
  }
  if (lone) source.notes.push(`${lone} lines name a single node`);
  if (numeric && graph.names.size && kind !== "bip") {
    const names = [...graph.names.keys()];
    if (names.every(isNumeric)) source.notes.push(`ids include ${listed(names)}`);
    else source.warn(`most ids are numbers, but they include ${listed(names.filter((id) => !isNumeric(id)))}`);
  }
  if (!header && grid.delimiter === "," && (!numeric || first.cells.join() === "0,1")) {
    source.warn(`line ${first.line} is read as an edge; if it is a header, set header`);
  }
  return graph;
}
