import { describe } from "@submax/core/internal";
import { isNumeric, plainId } from "../decoding/_cells.ts";
import type { Grid, Line } from "../decoding/_grid.ts";
import type { Source } from "../decoding/_source.ts";
import { namesEnds } from "./_edge_columns.ts";
import { isProse } from "./_edge_lookalikes.ts";
import { GraphBuilder } from "./_graph_builder.ts";
import type { GraphOptions } from "./graph_file.ts";

/** Cytoscape's and Pathway Commons' relations, and arrows. */
const RELATION = /^(p[pdrm]|rc|cr|gl|mp|<?[-=]+>|--|interacts([ _-]with)?|activates|inhibits|binds|controls-[a-z-]+)$/i;
const RELATION_HEADER = /^(interaction|relation(ship)?|predicate|edge)([ _.-]?type)?$|^type$/i;
const SETTLE = "set source and target to the columns of the ids";
/** The column of the first target, counted from 1. */
const TARGET = 3;
/** A number, a date or a time. */
const AMOUNT = /^[\d\s{:/.,+-][\d\s:/.,TZe+-]*$/;
/** Fewer lines than this may have the same length by chance. */
const FEWEST_LINES = 3;

/** Whether most rows that go on after their first target do so with an amount that is no id like the others. */
function hasAmounts(rows: string[][]): boolean {
  const numbered = rows.some((row) => isNumeric(row[0]) || isNumeric(row[TARGET - 1]));
  const isAttribute = (cell: string): boolean => AMOUNT.test(cell) && !(numbered && /^\d+$/.test(cell));
  const longer = rows.filter((row) => row.length > TARGET);
  return 2 * longer.filter((row) => row.slice(TARGET).some(isAttribute)).length > longer.length;
}

const hasHeader = ([first]: Line[], { header }: GraphOptions): boolean =>
  header ?? RELATION_HEADER.test(first.cells[1] ?? "");

/** Whether the second column holds relations between the first and the rest. Warns where that is a guess. */
export function isSif(source: Source, sample: Line[], options: GraphOptions): boolean {
  if ((options.source ?? options.target) !== undefined || sample.some(namesEnds)) return false;
  const headed = hasHeader(sample, options);
  const rows = sample.slice(Number(headed)).map(({ cells }) => cells.filter(Boolean)).filter((row) => row.length > 1);
  if (!rows.length || rows.some((row) => row.length === 2)) return false;
  if (options.weight && (options.weight === TARGET || rows.every((row) => row.length === TARGET))) return false;
  if (/\.sif(\.gz)?$/i.test(options.name ?? "")) return true;
  const starts = new Set(rows.map((row) => row[0]));
  const relations = [...new Set(rows.map((row) => row[1]))];
  const ends = new Set(rows.flatMap((row) => row.slice(2, hasAmounts(rows) ? TARGET : undefined)));
  if (relations.some((cell) => starts.has(cell) || ends.has(cell))) return false;
  const numbered = [...starts].every(isNumeric);
  // The ends of an edge are ids of one kind. Numbers or dates after names are more likely its attributes.
  const alike = [...ends].every((cell) => numbered ? /^\d+$/.test(cell) : !AMOUNT.test(cell));
  if (numbered && relations.some(isNumeric)) return false;
  const known = relations.every((cell) => RELATION.test(cell));
  if (headed && RELATION_HEADER.test(sample[0].cells[1] ?? "")) return true;
  const shared = [...ends].some((cell) => starts.has(cell));
  if (known && (alike || shared)) return true;
  if (options.weight || !alike || rows.length < 2 || isProse(sample)) return false;
  const { line } = sample[0];
  if ((shared && !numbered) || (relations.length === 1 && (shared || ends.size > Math.max(1, rows.length / 2)))) {
    source.warn(`${describe(relations[0])} is read as a relation, as in SIF; if it is a node, ${SETTLE}`, line);
    return true;
  }
  if (relations.length < ends.size || relations.length === 1) {
    source.warn(`${describe(relations[0])} is read as a node; if it is a relation, as in SIF, ${SETTLE}`, line);
  }
  return false;
}

/** The options that read SIF as an edge list, where the cells after the first target are no further targets. */
export function withAttributes(source: Source, sample: Line[], options: GraphOptions): GraphOptions | undefined {
  const header = hasHeader(sample, options);
  const rows = sample.slice(Number(header)).map(({ cells }) => cells.filter(Boolean)).filter((row) => row.length > 1);
  const titles = header ? sample[0].cells.slice(TARGET).filter(Boolean) : [];
  if (options.weight || hasAmounts(rows) || titles.some((title) => !/^(target|node|object)/i.test(title))) {
    source.notes.push("SIF with further columns");
    return { ...options, header, source: 1, target: TARGET };
  }
  if (rows.length < FEWEST_LINES || rows.some((row) => row.length <= TARGET || row.length !== rows[0].length)) return;
  const nodes = new Set(rows.flatMap((row) => [row[0], row[TARGET - 1]]));
  const last = new Set(rows.map((row) => row.at(-1)!));
  if (2 * [...last].filter((cell) => nodes.has(cell)).length >= last.size) return undefined;
  const doubt = `every line ends in a cell such as ${describe(rows[0].at(-1))}, which may be no target as in SIF`;
  const settle = `if it is none, set source to 1 and target to ${TARGET}`;
  if (last.size < rows.length) throw source.error(`${doubt}; ${settle}, and else give one edge a line`, sample[0].line);
  source.warn(`${doubt}, but is read as one; ${settle}`);
  return undefined;
}

/** Reads SIF: on each line a node, and then a relation with one or more targets. */
export function readSif(source: Source, grid: Grid, sample: Line[], options: GraphOptions): GraphBuilder {
  const graph = new GraphBuilder(source);
  const headerLine = hasHeader(sample, options) ? sample[0].line : -1;
  for (const { line, cells } of grid.rows()) {
    if (line === headerLine) continue;
    const [from, relation] = cells;
    const targets = cells.slice(2).filter(Boolean);
    if (!from || (relation && !targets.length)) {
      throw source.error("expected a node, a relation and its targets, as in SIF", line);
    }
    if (!targets.length) graph.node(plainId(from));
    if (!targets.length && line === sample[0].line) {
      source.warn(`${describe(from)} is read as a node; if it is a title, set skip`, line);
    }
    for (const to of targets) graph.edge(plainId(from), plainId(to));
  }
  source.notes.push("SIF", ...headerLine < 0 ? [] : ["the first row is not data"]);
  return graph;
}
