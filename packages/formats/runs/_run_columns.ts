// Finds the header of a table of runs, and what each of its columns holds.
import { describe, range } from "@submax/core/internal";
import { findColumn, foldedId, isNumeric, listed } from "../decoding/_cells.ts";
import type { Line } from "../decoding/_grid.ts";
import type { Source } from "../decoding/_source.ts";
import type { RunsOptions } from "./runs.ts";

/** Places of columns, counted from 0. */
export interface RunColumns {
  readonly header: string[];
  readonly value: number;
  readonly stderr?: number;
  /** The column that holds a whole set or point. */
  readonly list?: number;
  /** Or else the column of each element or coordinate. */
  readonly each?: number[];
}

/** A header may have this many lines of title above it. */
export const TITLE_LINES = 30;
const UNIT = /\s*(\([^()]*\)|\[[^[\]]*\])$/;
const LIST_NAMES = { set: ["set", "selected"], continuous: ["x"] };
const STDERR_NAMES = ["stderr", "standarderror"];

function bareName(cell: string): string {
  return foldedId(cell.replace(UNIT, ""));
}

export function namesValues(cell: string, { column = "value" }: RunsOptions): boolean {
  return typeof column === "string" && bareName(cell) === bareName(column);
}

/** The column of each name, or -1. One that is spelled otherwise counts if no other name could claim it. */
function placesOf(source: Source, { line, cells }: Line, names: readonly string[]): number[] {
  const places = names.map(() => -1);
  const spellings = [(text: string) => text.trim(), (text: string) => text.replace(/^'/, ""), foldedId, bareName];
  for (const spell of spellings) {
    const taken = new Set(places);
    const open = new Map<string, number>();
    for (const [i, name] of names.entries()) if (places[i] < 0) open.set(spell(name), open.has(spell(name)) ? -1 : i);
    for (const [j, cell] of cells.entries()) {
      const i = taken.has(j) || !spell(cell) ? -1 : open.get(spell(cell)) ?? -1;
      if (i < 0) continue;
      if (places[i] >= 0) throw source.error(`two columns are named ${describe(names[i])}`, line);
      places[i] = j;
    }
  }
  return places;
}

/** Without labels, columns are numbered: 0, 1, 2 or x0, x1, x2, or the same from 1. */
function namings({ labels, dimension }: RunsOptions): (readonly string[])[] {
  if (labels) return [labels];
  return ["x", ""].flatMap((prefix) => [0, 1].map((first) => range(dimension).map((i) => `${prefix}${i + first}`)));
}

function namedColumns(source: Source, row: Line, options: RunsOptions): RunColumns {
  const { domain, column } = options;
  const header = row.cells;
  const tried = namings(options).map((names) => ({ names, each: placesOf(source, row, names) }));
  const complete = tried.filter(({ each }) => !each.includes(-1));
  const free = header.map((cell, j) => complete[0]?.each.includes(j) ? "" : cell);
  const among = (names: string[]): number | undefined =>
    placesOf(source, { ...row, cells: free }, names).find((j) => j >= 0);
  const value = column === undefined ? among(["value"]) : findColumn(source, column, header, header.length);
  if (value === undefined) throw source.error('a label is "value", so set column to the one with the values', row.line);
  const found = { header, value, stderr: among(STDERR_NAMES) };
  const list = among(LIST_NAMES[domain]);
  if (list !== undefined && (domain === "set" || !complete.length)) return { ...found, list };
  if (complete.length === 1) return { ...found, each: complete[0].each };
  if (complete.length) throw source.error("the columns may be numbered from 0 or from 1; give labels", row.line);
  const [missing] = tried.map(({ names, each }) => names.filter((_, i) => each[i] < 0))
    .sort((a, b) => a.length - b.length);
  const wanted = domain === "set" ? 'a column "set", or one for each element' : "a column for each coordinate";
  throw source.error(`expected ${wanted}; none is named ${listed(missing)}. Found ${listed(header)}`, row.line);
}

/** The columns, and how many of the first rows come before the runs. */
export function findRunColumns(source: Source, top: Line[], options: RunsOptions): [RunColumns, number] {
  const { dimension, column, header } = options;
  const isHeader = ({ cells }: Line): boolean =>
    cells.filter(Boolean).length > 1 &&
    (typeof column === "number" || cells.some((cell) => namesValues(cell, options)));
  const at = header === false ? -1 : top.findIndex(isHeader);
  if (at >= 0) return [namedColumns(source, top[at], options), at + 1];
  const { line, cells } = top[0];
  if (cells.length === dimension + 1 && cells.slice(0, dimension).every(isNumeric) && column === undefined) {
    if (header !== false) {
      source.warn("it has no header, so the last column is taken as the value; set header to false");
    }
    return [{ header: cells.map((_, j) => `${j + 1}`), value: dimension, each: range(dimension) }, 0];
  }
  const wanted = `no column is named ${describe(column ?? "value")}`;
  throw source.error(`${wanted}; found ${listed(cells)}. Rename one, or set column`, line);
}
