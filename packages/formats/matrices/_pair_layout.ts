// Tells a long table, with a row for each pair, from a wide one, and finds its columns.
import { describe, range } from "@submax/core/internal";
import { findColumn, isNumeric, isText, listed, plainId } from "../decoding/_cells.ts";
import type { Grid, Line } from "../decoding/_grid.ts";
import type { Source } from "../decoding/_source.ts";
import type { ColumnName } from "../decoding/read_options.ts";
import { belowTitle, textColumns } from "../tables/_table_shape.ts";
import type { MatrixOptions } from "./matrix_file.ts";

/** Where a long table has its parts. Columns are counted from 0. */
export interface PairLayout {
  readonly width: number;
  readonly header?: string[];
  readonly firstLine: number;
  readonly from: number;
  readonly to: number;
  readonly value?: number;
}

export const BOOLEAN = /^(true|false|yes|no)$/i;
/** Headers that say which end of a pair a column is. */
export const FROM = /^(source|src|from|origin|row|i)([ _.-]?(id|name|node))?$/i;
const TO = /^(target|dst|to|dest|destination|col|column|j)([ _.-]?(id|name|node))?$/i;
/** Headers of ids, for a table that has no numbers to set its header apart. */
const THING = new RegExp(
  "^(site|facility|store|station|sensor|set|element|item|customer|client|tract|zone|area|scenario|test|line|" +
    "requirement|doc|document|word|topic|user|product|person|skill|name|id|node|source|target|from|to)s?\\d?$|[ _.-]id$",
  "i",
);
const INDEX = /^(|unnamed: 0)$/i;
/** A table with more columns is wide, unless the options or its header say otherwise. */
const MAX_LONG_WIDTH = 12;
/** Among numbers, a column with at most this share of different values repeats more than chance would have it. */
const REPEATING = 0.75;
/** A long table has at least this share of different pairs. */
const DISTINCT = 0.75;

function isHeader(source: Source, grid: Grid, [first, ...below]: Line[], width: number): boolean | undefined {
  const given = grid.header ?? source.options.header;
  if (given !== undefined) return given;
  const text = textColumns(below, width);
  const cells = first.cells.slice(0, width);
  if (cells[0] === "" || cells.some((cell, j) => !text[j] && isText(cell) && below.length > 0)) return true;
  if (cells.some((cell, j) => !BOOLEAN.test(cell) && below.length > 0 && BOOLEAN.test(below[0].cells[j]))) return true;
  if (cells.some(isNumeric)) return false;
  if (below.some((row) => row.cells.some((cell) => cells.includes(cell)))) return false;
  const plainAboveCodes = (cell: string, j: number): boolean =>
    !/\d/.test(cell) && below.length > 1 && below.every((row) => /\d/.test(row.cells[j]));
  return cells.some((cell, j) => THING.test(cell) || plainAboveCodes(cell, j)) ? true : undefined;
}

/** What a column would be as a column of ids. */
interface Ids {
  readonly kind: "text" | "whole" | "other";
  readonly distinct: number;
  /** Whether some whole number is neither 0 nor 1. */
  readonly large: boolean;
}

function idsOf(values: Set<string>): Ids {
  const cells = [...values].map(plainId);
  const whole = cells.every((cell) => /^\d+$/.test(cell));
  const words = cells.filter((cell) => isText(cell) && !BOOLEAN.test(cell)).length;
  const kind = whole ? "whole" : 2 * words >= cells.length ? "text" : "other";
  return { kind, distinct: cells.length, large: whole && cells.some((cell) => +cell > 1) };
}

/** True for a long table, false for a wide one, and nothing where it could be either. */
function isLong(grid: Grid, layout: PairLayout, open: number[], options: MatrixOptions): boolean | undefined {
  const { holds, square } = options;
  const [firsts, seconds, pairs] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const top: string[][] = [];
  let rows = 0;
  for (const { line, cells } of grid.rows()) {
    if (line < layout.firstLine) continue;
    const [a = "", b = ""] = [cells[layout.from], cells[layout.to]];
    firsts.add(a);
    seconds.add(b);
    if (rows < 2 ** 20) pairs.add(`${a}\0${b}`);
    if (rows++ < open.length) top.push(open.map((j) => cells[j]));
  }
  const [from, to] = [idsOf(firsts), idsOf(seconds)];
  if (from.kind === "other" || to.kind === "other") return false;
  const numeric = from.kind === "whole" && to.kind === "whole";
  const numbers = open.length - [from, to].filter(({ kind }) => kind === "text").length;
  const repeats = from.distinct < rows;
  const named = layout.header?.slice(-rows);
  // A square table of a few rows, with or without their names.
  if (numeric && rows === open.length && top.every((row, i) => row.every((cell, j) => cell === top[j][i]))) {
    return false;
  }
  if (!repeats && rows > 1 && named?.every((name) => firsts.has(name))) return false;
  if (square && !repeats && (rows === numbers || (numeric && rows === numbers - 1))) return false;
  if (square && from.kind !== to.kind && rows === numbers) return false;
  // Three rows of three are pairs only if they join three things in every way.
  const triangle = new Set([...firsts, ...seconds]).size === rows && top.every(([a, b]) => a !== b);
  if (square && numeric && rows === numbers && !triangle) return false;
  // Columns such as week1 and week2 are of one kind, which an id and a value are not.
  const stems = open.slice(1).map((j) => /^(\D+)\d+$/.exec(layout.header?.[j] ?? "")?.[1]);
  if (to.kind === "whole" && stems.length > 1 && stems.every((stem) => stem && stem === stems[0])) return false;
  const distinct = pairs.size >= DISTINCT * Math.min(rows, 2 ** 20);
  if (open.length > 3) {
    const both = repeats && to.distinct < rows && distinct && (to.kind === "text" || to.large);
    const often = Math.max(from.distinct, to.distinct) <= rows / 2;
    return both && (from.kind === "text" || (often && pairs.size === rows)) ? undefined : false;
  }
  if (square && rows > open.length) return true;
  if (to.kind === "text") return repeats || square || open.length === 2 ? true : undefined;
  if (open.length === 2) {
    if (holds !== "covers" || !(from.kind === "text" ? to.large || repeats : from.large || to.large)) return false;
    if (from.kind === "text" && repeats && to.large) return true;
    return repeats || to.large ? undefined : false;
  }
  // An id above 1 is no probability.
  if (holds === "probabilities") return to.large || (repeats && from.large) || (repeats && !numeric && undefined);
  if (!repeats || !distinct) return false;
  if (!numeric) return (to.large && (holds === "covers" || to.distinct < rows)) || undefined;
  return (from.large || to.large) && from.distinct <= REPEATING * rows ? undefined : false;
}

/** The layout of a long table, or nothing for a wide one. */
export function pairLayout(source: Source, grid: Grid, options: MatrixOptions): PairLayout | undefined {
  const { weight, ignore = [] } = options;
  const own = [options.source, options.target, weight, options.symmetric, options.missing, options.repeated];
  const asked = options.pairs ?? (own.some((option) => option !== undefined) || undefined);
  if (asked === false || (!asked && (options.columns || options.label !== undefined))) return undefined;
  const { rows, width } = belowTitle(source, grid);
  if (!asked && width > MAX_LONG_WIDTH) return undefined;
  const byName = [options.source, options.target, weight].some((name) => typeof name === "string" && isText(name));
  const headed = isHeader(source, grid, rows, width) ?? (byName || undefined);
  const header = headed ? rows[0].cells.slice(0, width) : undefined;
  const find = (name: ColumnName): number => findColumn(source, name, header, width);
  const indexed = options.index ?? (width > 2 && INDEX.test(header?.[0] ?? "-"));
  const ignored = ignore.map(find);
  const open = (options.columns?.map(find) ?? range(width).slice(+indexed)).filter((j) => !ignored.includes(j));

  const givenValue = weight === undefined || typeof weight === "boolean" ? undefined : find(weight);
  const end = (name: ColumnName | undefined, pattern: RegExp): number | undefined =>
    name === undefined ? open.find((j) => pattern.test(header?.[j] ?? "")) : find(name);
  const ends = [end(options.source, FROM), end(options.target, TO)];
  const free = open.filter((j) => j !== givenValue && !ends.includes(j));
  const [from, to] = ends.map((j) => j ?? free.shift());
  if (from === undefined || to === undefined || from === to) {
    if (asked) throw source.error("a table of pairs needs two columns of ids", rows[0].line);
    return undefined;
  }
  const layout = { width, header, firstLine: rows[0].line + Number(!!header), from, to };
  const title = (j: number): string => header?.[j] ? describe(header[j]) : `column ${j + 1}`;
  const saysSo = asked || !ends.includes(undefined);
  // Behind the names of a wide table's rows, small whole numbers may look like ids.
  const behindNames = indexed && !/^[01]$/.test(rows[+!!header]?.cells[0]);
  const long = saysSo || (!behindNames && isLong(grid, layout, open, options));
  if (long === false) {
    const text = textColumns(rows.slice(1), width);
    const named = open.filter((j) => text[j]);
    const repeats = (j: number): boolean => new Set(rows.map(({ cells }) => cells[j])).size < rows.length;
    if (open.length !== 3 || named.length !== 2 || !named.every(repeats)) return undefined;
    const doubt = `each row may be a pair of ${named.map(title).join(" and ")}`;
    throw source.error(`${doubt}; set source and target to those columns, or set pairs to false`, layout.firstLine);
  }
  if (!long) {
    const doubt = `each row may be a pair of ${title(from)} and ${title(to)}, or a row of the matrix`;
    throw source.error(`${doubt}; set pairs to true or false`, layout.firstLine);
  }
  if (headed === undefined) {
    throw source.error(`${listed(rows[0].cells)} may be a header or a pair; set header to true or false`, rows[0].line);
  }
  if (givenValue !== undefined || weight === false) return { ...layout, value: givenValue };
  if (free.length > 1 || (weight && !free.length)) {
    throw source.error(`it has ${width} columns; set weight to the one with the values, or to false`, rows[0].line);
  }
  return { ...layout, value: free[0] };
}
