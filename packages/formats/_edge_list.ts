import { describe, range } from "@submax/core/internal";
import { findColumn, isMissing, isNumeric, isText, listed, NumberReader, plainId } from "./_cells.ts";
import { GraphBuilder, wholeNumber } from "./_graph_builder.ts";
import { commonest, type Line, openGrid, sampleOf } from "./_grid.ts";
import type { Source } from "./_source.ts";
import { checkComments } from "./_table_shape.ts";
import type { GraphOptions } from "./read_graph.ts";

const SOURCE = /^#?(source|src|from|start|origin|sender|follower|head)([ _.-]?(node|id|name))*$/i;
const TARGET = /^(target|dst|dest|destination|to|end|receiver|recipient|followe[de]|tail)([ _.-]?(node|id|name))*$/i;
/** Such as node1 and node2. These are good ids too, so they are a header only if they name no node. */
const NUMBERED = /^(node|id|user|vertex|name|person|v|x)[ _.-]?(id)?[ _.-]?[12ab]$/i;
const WEIGHT = /^(weights?|w|p|prob|probability)$/i;

/** Turns networkx's trailing dictionary into a marked cell, or nothing. */
function withoutDictionary(text: string): string {
  const start = text.endsWith("}") || text.endsWith('}"') ? text.indexOf("{") : -1;
  const before = start > 0 ? /[\s,;]"?$/.exec(text.slice(Math.max(0, start - 2), start)) : null;
  if (!before) return text;
  const weight = /['"]weight['"]: *(?:np\.\w+\()?([^,})\s]+)/.exec(text.slice(start))?.[1];
  return text.slice(0, start - before[0].length) + (weight ? `${before[0][0]}{${weight}` : "");
}

interface Columns {
  readonly from: number;
  readonly to: number;
  readonly weight?: number;
  readonly type?: number;
  readonly header?: string[];
}

/** Takes any title and header off `rows`, and says which columns hold what. */
function columnsOf(source: Source, rows: Line[], options: GraphOptions): Columns {
  const width = commonest(rows.map(({ cells }) => cells.length));
  const names = ({ cells }: Line): boolean =>
    cells.some((cell) => SOURCE.test(cell)) && cells.some((cell) => TARGET.test(cell));
  const wordy = (k: number): boolean => {
    const below = rows.slice(k + 1).filter(({ cells }) => cells.length > 1), { cells } = rows[k];
    return below.length > 0 && !isNumeric(cells[0]) &&
      cells.some((cell, j) =>
        isText(cell) && cell[0] !== "{" && below.every((row) => isNumeric(row.cells[j] ?? "0")) &&
        (j < 2
          ? !isNumeric(cells[1 - j] ?? "") && (below.length > 3 || isNumeric(below[0].cells[1 - j]))
          : below.every((row) => row.cells.length > j))
      );
  };
  const isHeader = (k: number): boolean => {
    const { cells } = rows[k],
      elsewhere = (id: string): boolean => rows.slice(k + 1).some((row) => row.cells.includes(id));
    const numbered = cells.length > 1 && cells.slice(0, 2).every((cell) => NUMBERED.test(cell) && !elsewhere(cell));
    const named = names(rows[k]) && !cells.some((cell) => (SOURCE.test(cell) || TARGET.test(cell)) && elsewhere(cell));
    return named || numbered || wordy(k) || (cells[0] === "" && k === 0);
  };
  const top = rows.slice(0, Math.min(20, rows.findIndex(({ cells }) => isNumeric(cells[0])) >>> 0));
  const headerAt = (): number => {
    const named = top.findIndex(names);
    return named >= 0 && isHeader(named) ? named : top.findLastIndex((_, k) => isHeader(k));
  };
  let header: string[] | undefined;
  const at = options.header === undefined ? headerAt() : +options.header - 1;
  if (
    at >= 0 &&
    rows.slice(0, at).every(({ cells }) => !isNumeric(cells[0]) && (cells.length !== width || !cells[1] || wordy(at)))
  ) {
    const above = rows.splice(0, at + 1), { cells } = above.at(-1)!;
    source.notes.push(`line ${above.map(({ line }) => line).join(" and ")} is not data`);
    // R's header has no cell for the row names.
    const short = cells.length === width - 1 && width > 2 && rows.every((row, k) => row.cells[0] === `${k + 1}`);
    header = short ? ["", ...cells] : cells.length >= width ? cells : undefined;
  }
  const find = (given: GraphOptions["source"], pattern: RegExp): number | undefined => {
    if (given !== undefined) return findColumn(source, given, header, header?.length ?? width);
    const j = header?.findIndex((name) => pattern.test(name)) ?? -1;
    return j < 0 ? undefined : j;
  };
  const from = find(options.source, SOURCE), to = find(options.target, TARGET);
  const index = +/^(|unnamed: 0)$/i.test(header?.[0] ?? "-"),
    free = [index, index + 1, index + 2].filter((j) => j !== from && j !== to);
  const ends = { from: from ?? free.shift()!, to: to ?? free.shift()! };
  const weight = options.weight === true
    ? find(undefined, WEIGHT) ?? free[0]
    : options.weight === false
    ? undefined
    : find(options.weight, WEIGHT);
  return { ...ends, weight, header, type: find(undefined, /^type$/i) };
}

/** Takes a first line of "n", "n m" or "n n m" for counts if the rest bears that out. Returns whether it did. */
function takeCounts(source: Source, graph: GraphBuilder, first: Line, lines: number, given?: boolean): boolean {
  const numbers = first.cells.map(wholeNumber), [n] = numbers, m = numbers.length > 1 ? numbers.at(-1)! : lines;
  const agrees = m === lines || 2 * m === lines;
  if (given && numbers.includes(-1)) {
    throw source.error("counts is set, but this line does not hold counts", first.line);
  }
  if (!given && (numbers.includes(-1) || numbers.length > 3 || (numbers.length === 3 && numbers[1] !== n) || !lines)) {
    return false;
  }
  // Counting the nodes is dear, and a line that says it has few cannot be about a long list.
  if (!given && !agrees && (m < lines / 2 || m > 2 * lines + 2 || m <= n)) return false;
  const { ids } = graph.build(),
    last = wholeNumber(ids.at(-1) ?? "0"),
    fits = !graph.names.size && last <= n - +(ids[0] === "0");
  const isEdge = numbers.length === 2 && first.cells.every((id) => ids.includes(id));
  if (!given) {
    if (n < ids.length || (n > ids.length && !fits)) return false;
    if (!agrees && (n > ids.length || ids.includes(`${m}`) || lines < 10)) return false;
    if (!agrees || (n > ids.length && (isEdge || numbers.length === 1))) {
      const doubt = `this may count ${n} nodes${numbers.length > 1 ? ` and ${m} edges` : ""}, or be part of the graph`;
      throw source.error(
        `${doubt} (${ids.length} nodes and ${lines} edges follow); set counts to true or false`,
        first.line,
      );
    }
  }
  source.checkDeclared("nodes", n, lines, first.line);
  if (n > ids.length && fits) { for (let id = +(ids[0] !== "0"), end = id + n; id < end; id++) graph.node(`${id}`); }
  source.notes.push(`line ${first.line} holds counts; if it is an edge, set counts to false`);
  return true;
}

export async function readEdgeList(source: Source, options: GraphOptions): Promise<GraphBuilder> {
  const grid = await openGrid(source, { wide: true, rewrite: withoutDictionary }), sample = sampleOf(source, grid);
  const { from, to, weight, type, header } = columnsOf(source, sample, options), reader = new NumberReader(source);
  if (!sample.length) throw source.error("there is a header, but no edge below it");
  const graph = new GraphBuilder(source, Math.min(grid.maxRows, Math.ceil(source.bytes.length / 4)));
  // KONECT says in its first comment whether edges have a direction, and numbers each side of a bipartite graph from 1.
  const kind = grid.delimiter && /^% *(sym|asym|bip)\b/.exec(source.head())?.[1];
  if (kind) graph.directed = kind === "asym";
  const sizeOf = (cells: string[]): number => cells.findLastIndex((cell) => cell !== "" && cell[0] !== "{") + 1;
  const width = commonest(sample.map(({ cells }) => sizeOf(cells)).filter((size) => size > 1)) ?? 2;
  const numeric = sample.filter(({ cells }) => isNumeric(cells[from])).length > sample.length / 2;
  let lone = 0, lines = 0;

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
  const take = ({ line, cells }: Line): void => {
    if (grid.delimiter === "\t" && !header && cells.includes("")) cells = cells.filter((cell) => cell !== "");
    if (cells.length === 1 && !header) return lone++, graph.node(idOf(cells[0], line));
    if (
      cells.length !== width &&
      (sizeOf(cells) > (header?.length ?? Math.max(4, width)) ||
        !header && sizeOf(cells) !== width &&
          !cells.slice(2).every((cell) => cell[0] === "{" || (isNumeric(cell) && wholeNumber(cell) < 0)))
    ) {
      throw source.error(
        `this row has ${cells.length} cells, but the others have ${width}; give one edge a line`,
        line,
      );
    }
    const marked = options.weight !== false && cells.at(-1)![0] === "{" ? cells.at(-1)!.slice(1) : undefined;
    const cell = marked ?? (weight === undefined ? undefined : cells[weight] ?? "");
    const value = cell === undefined ? NaN : reader.read(cell, line);
    if (value !== value && cell !== undefined && options.weight) throw reader.refusal(cell, line, "the weight");
    let a = idOf(cells[from], line), b = idOf(cells[to], line);
    if (kind === "bip") [a, b] = [`left ${a}`, `right ${b}`];
    const mutual = type === undefined ? graph.directed === false : /^undirected$/i.test(cells[type] ?? "");
    graph.edge(a, b, value);
    if (mutual && options.directed) graph.edge(b, a, value);
    lines++;
  };

  const [first] = sample,
    held = options.counts ?? (!header && first.cells.length <= 3 && wholeNumber(first.cells[0]) >= 0);
  for (const row of grid.rows()) if (row.line >= first.line + +held) take(row);
  // Of repeated edges the first counts, so a first line that is an edge has to go back in front.
  if (held && !takeCounts(source, graph, first, lines, options.counts)) {
    const before = graph.edges;
    take(first);
    graph.moveToFront(graph.edges - before);
  }
  reader.finish(grid.delimiter);
  if (
    !header && width > 2 && lines === width && sample.every(({ cells }) => cells.every((cell) => /^[01]$/.test(cell)))
  ) {
    throw source.error("this looks like an adjacency matrix; save it as an edge list or Matrix Market", first.line);
  }
  if (!numeric) checkComments(source, grid, ({ cells }) => sizeOf(cells) === width && !SOURCE.test(cells[0]));
  if (!lines && lone) throw source.error("no line holds two ids; if they do, set delimiter", first.line);

  const unused = range(header?.length ?? width).filter((j) => ![from, to, weight, type].includes(j));
  if (unused.length) source.notes.push(`left out: ${listed(unused.map((j) => header?.[j] || `column ${j + 1}`))}`);
  if (lone) source.notes.push(`${lone} lines name a single node`);
  if (numeric && graph.names.size && kind !== "bip") {
    source.notes.push(`ids include ${listed([...graph.names.keys()])}`);
  }
  if (!header && grid.delimiter === "," && (!numeric || first.cells.join() === "0,1")) {
    source.notes.push(`line ${first.line} is read as an edge; if it is a header, set header`);
  }
  return graph;
}
