import type { SparseMatrix } from "@submax/core";
import { describe, sortIds } from "@submax/core/internal";
import { sparseOf } from "../arrays/_compress.ts";
import { isUnset, plainId } from "../decoding/_cells.ts";
import { type Grid, sampleOf } from "../decoding/_grid.ts";
import { NumberReader } from "../decoding/_number_reader.ts";
import type { Source } from "../decoding/_source.ts";
import { checkComments, checkWidth } from "../tables/_table_shape.ts";
import { BOOLEAN, type PairLayout } from "./_pair_layout.ts";
import type { MatrixOptions } from "./matrix_file.ts";

/** The rows of a long table, column by column. */
export interface PairList {
  readonly from: string[];
  readonly to: string[];
  readonly values: number[];
  readonly lines: number[];
}

const TOTAL = /^((grand )?totals?|sum|average|mean):?$/i;
const JOIN = { sum: (a: number, b: number): number => a + b, min: Math.min, max: Math.max };
const RANGES = {
  covers: { most: Infinity, rule: "negative" },
  distances: { most: Infinity, rule: "negative" },
  probabilities: { most: 1, rule: "not from 0 to 1" },
  similarities: undefined,
};

export function readPairList(source: Source, grid: Grid, layout: PairLayout, { holds }: MatrixOptions): PairList {
  const { width, header, value: at } = layout;
  const list: PairList = { from: [], to: [], values: [], lines: [] };
  const reader = new NumberReader(source);
  const title = (j: number): string => `column ${j + 1}${header?.[j] ? ` (${describe(header[j])})` : ""}`;
  // Each spelling is held once, however many rows have it.
  const ids = new Map<string, string>();
  const idAt = (cells: string[], j: number, line: number): string => {
    const known = ids.get(cells[j]);
    if (known !== undefined) return known;
    // NA is also Namibia and North America.
    if (isUnset(cells[j]) && cells[j] !== "NA") throw source.error(`${title(j)} has no id`, line);
    if (cells[j] === "NA") source.warn(`"NA" in ${title(j)} is read as an id`, line);
    return ids.set(cells[j], plainId(cells[j])).get(cells[j])!;
  };
  if (at !== undefined) {
    const top = sampleOf(source, grid).filter(({ line }) => line >= layout.firstLine);
    reader.preview(top.map(({ cells }) => cells[at] ?? ""), grid.delimiter);
  }
  const allowed = RANGES[holds];
  for (const row of grid.rows()) {
    const { line, cells } = row;
    if (line < layout.firstLine) continue;
    checkWidth(source, row, width);
    const cell = at === undefined ? "true" : cells[at];
    const value = BOOLEAN.test(cell) ? Number(/^[ty]/i.test(cell)) : reader.read(cell, line);
    if (Number.isNaN(value)) throw reader.refusal(cell, line, title(at!), "; fix it, or set weight");
    if (allowed && (value < 0 || value > allowed.most)) {
      throw source.error(`${title(at!)} holds ${describe(cell)}, which is ${allowed.rule}`, line);
    }
    list.from.push(idAt(cells, layout.from, line));
    list.to.push(idAt(cells, layout.to, line));
    list.values.push(value);
    list.lines.push(line);
  }
  reader.finish(grid.delimiter);
  if (!list.lines.length) throw source.error("there is a header, but no row below it");
  const last = list.from.at(-1)!;
  if (TOTAL.test(last) && list.from.indexOf(last) === list.from.length - 1) {
    source.warn(`${describe(last)} is read as an id; if this is a row of totals, remove it`, list.lines.at(-1));
  }
  checkComments(source, grid, ({ cells }) => cells.length === width);
  return list;
}

/** The different ids in ascending order, so that the order of the file's lines does not matter. */
export function distinctIds(source: Source, ids: readonly string[]): string[] {
  const distinct = sortIds([...new Set(ids)]);
  const key = (id: string): string => id.normalize("NFKC").toLowerCase().replace(/\.$/, "");
  const folded = new Map(distinct.map((id) => [key(id), id]));
  const twin = distinct.find((id) => folded.get(key(id)) !== id);
  if (twin) source.warn(`${describe(twin)} and ${describe(folded.get(key(twin)))} are different ids`);
  return distinct;
}

/** Each pair once, with ascending columns in each row. */
export function toSparse(
  source: Source,
  list: PairList,
  [rowIds, columnIds]: (readonly string[])[],
  repeated: MatrixOptions["repeated"],
): SparseMatrix {
  const places = (ids: readonly string[], listed: string[]): number[] => {
    const place = new Map(ids.map((id, i) => [id, i]));
    return listed.map((id) => place.get(id)!);
  };
  const { from, to, values, lines } = list;
  const join = (value: number, k: number, first: number): number => {
    if (repeated) return JOIN[repeated](value, values[k]);
    if (values[k] === values[first]) return value;
    const pair = `${describe(from[k])} and ${describe(to[k])}`;
    const clash = `the pair of ${pair} has ${values[k]}, but ${values[first]} on line ${lines[first]}`;
    throw source.error(`${clash}; set repeated to "sum", "min" or "max"`, lines[k]);
  };
  const matrix = sparseOf(
    [rowIds.length, columnIds.length],
    [places(rowIds, from), places(columnIds, to), values],
    join,
  );
  if (matrix.values.every(Number.isFinite)) return matrix;
  throw source.error("the values of a repeated pair are too large to add up");
}
