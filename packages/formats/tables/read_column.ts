import { describe, range } from "@submax/core/internal";
import { findColumn, ID_HEADER, isNumeric, isText, isUnset, plainId } from "../decoding/_cells.ts";
import type { Line } from "../decoding/_grid.ts";
import { NumberReader } from "../decoding/_number_reader.ts";
import { Source } from "../decoding/_source.ts";
import type { FilePart } from "../decoding/file_content.ts";
import { checkSpellings } from "../decoding/_spellings.ts";
import type { ColumnName, ReadOptions } from "../decoding/read_options.ts";
import { matchById } from "./_match_ids.ts";
import { openGrid } from "./_open_grid.ts";
import { belowTitle, checkComments, checkWidth, counts } from "./_table_shape.ts";
import type { Values } from "./table.ts";

/** Options for {@linkcode readColumn}. */
export interface ColumnOptions extends ReadOptions {
  /** How many values there must be. Rows of `id value` may then use the ids 0, 1, 2 and so on. */
  readonly count?: number;
  /** The elements' ids, in order, for rows of `id value`. */
  readonly ids?: readonly string[];
  /** Other ids of the same elements, in the same order, which the file may use instead. */
  readonly otherIds?: readonly string[];
  /** With `warn`, ids that do not match are a warning, and the values keep their order, unless an id is out of place. */
  readonly unmatched?: "warn";
  /** With `warn`, rows beyond those of the elements are left out with a warning. */
  readonly extra?: "warn";
  /** True when elements may be left out, or their cells empty. Their numbers are then NaN. */
  readonly partial?: boolean;
  /** The column of values, where there are more than two columns. */
  readonly column?: ColumnName;
  /** What the values are, such as `cost`. Of several columns, one whose header starts with this is the default. */
  readonly meaning?: string;
  /** The column of ids. The default is the first, or the one whose header says so. */
  readonly label?: ColumnName;
}

/** One value for each element. */
export interface Column extends Values {
  /** Whether ids put the values in order, as opposed to their places in the file. */
  readonly byId?: boolean;
  /** How the file was read, in one line. */
  readonly summary: string;
  /** Readings that may be wrong, each with what settles it. `text` and `numbers` may add to them. */
  readonly warnings?: readonly string[];
}

interface Cell {
  readonly line: number;
  readonly text: string;
}

function fromPairs(
  source: Source,
  rows: Line[],
  width: number,
  options: ColumnOptions,
): { cells: Cell[]; byId: boolean } {
  const { ids, count = ids?.length } = options, first = rows[0].cells.slice(0, width), below = rows.slice(1);
  const distinct = ids && new Set(ids).size === ids.length ? ids : undefined;
  const numbers = range(count ?? 0).map(String), known = new Set([...distinct ?? numbers, ...options.otherIds ?? []]);
  const wordy = first.some((cell, j) =>
    isText(cell) && below.length > 0 && below.every(({ cells }) => isNumeric(cells[j]))
  );
  const foreign = !first.some((cell) => known.has(plainId(cell))) && !isNumeric(first[0]) &&
    !isNumeric(first[width - 1]);
  const numbered = below.length === count && (counts(first, 0) || !isNumeric(first[0]) && ID_HEADER.test(first[0]));
  const isHeader = options.header ?? (first[0] === "" || numbered || foreign || (wordy && !known.has(first[0])));
  const header = isHeader ? first : undefined, body = isHeader ? below : rows;

  const find = (name?: ColumnName): number | undefined =>
    name === undefined ? name : findColumn(source, name, header, width);
  const isIndex = (j: number): boolean => /^(|unnamed: 0)$/i.test(header?.[j] ?? "-");
  const meant = width > 2 && header?.filter((name) => name.toLowerCase().startsWith(options.meaning ?? "\0")) || [];
  const given = find(options.column ?? (meant.length === 1 ? meant[0] : undefined)),
    open = range(width).filter((j) => j !== given && !(isIndex(j) && width > 2));
  const isId = (j: number): boolean => ID_HEADER.test(header?.[j] ?? "-");
  // Ids are all different, which tells group_id from node_id.
  const unique = (j: number): boolean => new Set(body.map(({ cells }) => cells[j])).size === body.length;
  const holdsIds = (j: number): boolean =>
    !!ids && (distinct ? unique(j) : true) && body.length >= ids.length &&
    body.filter(({ cells }, i) => distinct ? known.has(cells[j]) : cells[j] === ids[i]).length === ids.length;
  // Other columns may come before the names.
  const named = ids?.some(isText) ? open.find(holdsIds) : undefined;
  const id = find(options.label) ?? named ?? (isId(open[0]) ? open[0] : open.find((j) => isId(j) && unique(j))) ??
    open[0] ?? 0;
  const rest = given === undefined ? open.filter((j) => j !== id) : [given];
  if (rest.length !== 1) {
    throw source.error(`it has ${width} columns; set column to the one with the values`, rows[0].line);
  }

  const certain = options.label !== undefined || isId(id) || (width === 2 && options.column === undefined);
  const { rows: ordered, byId } = matchById(source, body, { at: id, certain, index: isIndex(id) }, options);
  source.notes.push(byId ? `matched by the ids in column ${id + 1}` : "in order");
  return { byId, cells: ordered.map(({ line, cells }) => ({ line, text: cells[rest[0]] ?? "" })) };
}

/** A row of ids above a row of values, turned into rows of `id value`. */
function turned(rows: Line[], width: number, { ids, column }: ColumnOptions): Line[] | undefined {
  if (rows.length !== 2 || !ids || column !== undefined) return undefined;
  const known = new Set(ids);
  const [names, values] = rows.map(({ cells }) => cells.slice(0, width));
  const found = names.filter((name) => known.has(name));
  if (found.length < 2 || (width === 2 && (!found.every(isText) || known.has(values[0])))) return undefined;
  return names.map((name, j) => ({ line: rows[1].line, cells: [name, values[j]] }));
}

/**
 * Reads one value for each element, such as its group or cost: a plain list, or `id value` rows in any order.
 *
 * The file may also be a row of ids above a row of values, or a JSON object. Ids that match only without case and
 * punctuation, as R's `New.York` does, get a warning.
 *
 * A problem file matches costs, groups and other values of elements to its `labels`, or to the objective's rows or
 * nodes. It matches `weights` to the served rows or the matrix's columns, and `capacities` and `minimums` to the
 * groups. The header of a linear constraint's `A` is matched to the elements, that of a square matrix to its own rows,
 * and that of `existing` or `query` to the columns of a kernel or of distances. In three cases a mismatch is only a
 * warning:
 *
 * - Weights of items that a long table of covers or probabilities does not list are left out.
 * - `weights`, `relevance`, `upper`, `lower`, `step` and `b` keep the file's order if the count is right, no known name
 *   is out of place and the table is wide.
 * - A file without ids beside a long table follows the ascending ids, as an inline list does.
 *
 * @example
 * ```ts
 * import { readColumn } from "@submax/formats";
 * import assert from "node:assert/strict";
 *
 * const costs = await readColumn(new TextEncoder().encode("town,cost\nRome,5\nOslo,7\n"), { ids: ["Oslo", "Rome"] });
 * assert.deepEqual(costs.numbers(), [7, 5]);
 * ```
 *
 * @param bytes The file's content.
 * @param options The elements, and whatever the file leaves in doubt.
 * @throws {FormatError} If the file is damaged or ambiguous, or ids are missing, repeated or unknown.
 */
export async function readColumn(
  bytes: Uint8Array | readonly FilePart[],
  options: ColumnOptions = {},
): Promise<Column> {
  const source = await Source.open(bytes, options),
    grid = await openGrid(source, {}, options.column === undefined ? [] : [options.column]),
    { count = options.ids?.length } = options;
  const header = grid.header || options.header;
  const { rows: [top], width } = belowTitle(source, grid), rows = [top];
  for (const row of grid.rows()) if (row.line > top.line) rows.push(row);
  for (const row of rows) checkWidth(source, row, width);
  checkComments(source, grid, ({ cells }) => cells.length === width && !!options.ids?.includes(cells[0]));

  // pandas stores its index last.
  const indexed = width === 2 && grid.traits?.[1].index && options.column === undefined;
  const label = options.label ?? (indexed ? 2 : undefined);
  const across = turned(rows, width, options);
  let cells: Cell[];
  let byId = false;
  if (across) ({ cells, byId } = fromPairs(source, across, 2, { ...options, header: false }));
  else if (rows.length === 1 && width === (count ?? width) && !(options.partial && isText(top.cells[0]))) {
    cells = top.cells.slice(0, width).map((text) => ({ ...top, text }));
  } else if (width > 1) ({ cells, byId } = fromPairs(source, rows, width, { ...options, header, label }));
  else {
    cells = rows.map(({ line, cells }) => ({ line, text: cells[0] }));
    const wordy = isText(cells[0].text) && cells.slice(1).every(({ text }) => isNumeric(text));
    const extra = cells.length - 1 === count && (!isNumeric(cells[0].text) || cells[0].text === "0");
    if (header ?? (wordy || extra)) source.notes.push(`${describe(cells.shift()!.text)} is a header`);
  }
  if (cells.length !== (count ?? cells.length)) throw source.error(`expected ${count} values, found ${cells.length}`);

  const texts = cells.map(({ text }) => text);
  return {
    byId,
    warnings: source.warnings,
    summary: source.summary([`${cells.length} values`]),
    text(): string[] {
      const unset = cells.find(({ text }) => isUnset(text));
      if (unset) throw source.error("the value is missing", unset.line);
      checkSpellings(source, texts);
      return [...texts];
    },
    numbers(): number[] {
      const reader = new NumberReader(source).preview(texts, grid.delimiter);
      const values = cells.map(({ line, text }) => reader.read(text, line));
      const bad = cells.find(({ text }, i) => Number.isNaN(values[i]) && !(options.partial && text === ""));
      if (bad) throw reader.refusal(bad.text, bad.line, "the value");
      return reader.finish(grid.delimiter), values;
    },
  };
}
