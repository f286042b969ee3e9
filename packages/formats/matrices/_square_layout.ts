// Finds a square, or half of one, among the cells of a table: below a title and a header, beside names and other columns.
import { FEWEST_THINGS, range } from "@submax/core/internal";
import { findColumn, ID_HEADER, isAmount, isMissing, isText } from "../decoding/_cells.ts";
import { type Grid, type Line, sampleOf } from "../decoding/_grid.ts";
import type { Source } from "../decoding/_source.ts";
import { FormatError } from "../decoding/format_error.ts";
import type { ColumnName } from "../decoding/read_options.ts";
import { counts } from "../tables/_table_shape.ts";
import type { TableOptions } from "../tables/table.ts";
import { columnOrder } from "./_wide_matrix.ts";

export interface Triangle {
  readonly half: "lower" | "upper";
  readonly diagonal: boolean;
  /** Whether the row that would have no numbers is left out. */
  readonly lacksRow: boolean;
}

/** Where a square has its parts. Columns are counted from 0. */
export interface SquareLayout {
  readonly firstLine: number;
  readonly header?: string[];
  /** The column of the rows' names. */
  readonly label?: number;
  /** The square's columns. A triangle has its numbers anywhere among them. */
  readonly places: number[];
  /** The things, from the rows or else from the header. */
  readonly names?: string[];
  /** Whether the header names the same things as the rows do, where both have names. */
  readonly matched?: boolean;
  /** Whether a line above counts the rows, as in PHYLIP. */
  readonly counted: boolean;
  readonly triangle?: Triangle;
}

/** A file may have this many lines beside its rows, and a blank one after each row. */
const OTHER_LINES = 50;
const MAX_TITLE_LINES = 20;
/** The names that R and pandas give to columns that have none. */
const STAND_IN = /^(V|X|column ?)?\d+$/i;

const filledIn = (cells: readonly string[]): string[] => cells.filter((cell) => cell !== "");
const isWord = (cell: string): boolean => isText(cell) && !isAmount(cell);

/** The numbers that a row has in these columns. */
export function numbersAt(cells: readonly string[], places: readonly number[]): string[] {
  return places.map((j) => cells[j] ?? "").filter((cell) => !isMissing(cell) || /inf/i.test(cell));
}

/** Nothing, where a reading that was only tried does not fit the file. */
export function ifItFits<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof FormatError) return undefined;
    throw error;
  }
}

/** All rows, with one column and the width of each. */
function outline(grid: Grid, column: number): { name: string; width: number; length: number }[] {
  return Array.from(
    grid.rows(),
    ({ cells }) => ({ name: cells[column] ?? "", width: cells.findLastIndex(Boolean) + 1, length: cells.length }),
  );
}

function triangleOf(grid: Grid, layout: SquareLayout, rows: number, { pairwise }: TableOptions): Triangle | undefined {
  const { firstLine, places, header, label, names, matched } = layout;
  const lengths: number[] = [];
  const ends: number[][] = [];
  let greatest = 0;
  for (const { line, cells } of grid.rows()) {
    if (line < firstLine) continue;
    const values = numbersAt(cells, places).map((cell) => parseFloat(cell.replace(",", ".")));
    if (lengths.length && Math.abs(values.length - lengths.at(-1)!) !== 1) return undefined;
    lengths.push(values.length);
    if (values.length) ends.push([values[0], values.at(-1)!]);
    greatest = values.reduce((most, value) => Math.max(most, value), greatest);
  }
  const half = lengths[1] > lengths[0] ? "lower" : "upper";
  const [shortest, longest] = half === "lower" ? [lengths[0], lengths[rows - 1]] : [lengths[rows - 1], lengths[0]];
  if (shortest > 1 || longest !== shortest + rows - 1) return undefined;
  const edge = ends.map((both) => both[Number(half === "lower")]);
  const ones = greatest === 1 && pairwise !== "distances" && edge.every((value) => value === 1);
  const isDiagonal = ones || edge.every((value) => value === 0);
  // What seems a first name without numbers is then a title.
  if (shortest === 0) return isDiagonal ? undefined : { half, diagonal: false, lacksRow: false };
  const across = header && numbersAt(header, places);
  const lacksRow = label === undefined
    ? across ? across.length > rows : !(pairwise === "similarities" && edge.includes(greatest) && greatest > 1)
    : !matched && !!across?.some((name) => names!.includes(name));
  return { half, diagonal: isDiagonal || !lacksRow, lacksRow: lacksRow && !isDiagonal };
}

/** What a file shows before any reading is tried. */
interface Survey {
  readonly grid: Grid;
  readonly sample: Line[];
  readonly rows: ReturnType<typeof outline>;
}

/** Whether a row of numbers names the columns: it counts them, or repeats the first column. */
function isNumbered(source: Source, { sample, rows }: Survey, top: number): boolean {
  const [corner, ...others] = sample[top].cells;
  const across = filledIn(others);
  const second = sample[top + 1]?.cells ?? [];
  // R has no cell above the names, and prints a triangle without its first row and last column.
  const below = rows.slice(top + 1).map(({ name }) => name);
  const all = [corner, ...across];
  const fromTwo = counts(all, 1) && counts(below, 2) && all.length === below.length;
  if (
    all.length > 1 &&
    (fromTwo || (`${all}` === `${below}` && (second.length !== all.length || rows.at(-1)!.width === 1)))
  ) return true;
  const nextToDiagonal = second.slice(0, 2).some((cell) => parseFloat(cell) === 0);
  if (isAmount(corner)) return counts(all, 0) && (below.length === all.length || !nextToDiagonal);
  const repeats = across.length > 1 && across.every((cell, j) => cell === below[j]);
  if (!repeats || (corner !== "" && !isText(corner))) return false;
  const inner = [second[1], second[2], sample[top + 2].cells[1]].map((cell) => isAmount(cell ?? ""));
  if (corner || counts(across, 0) || counts(across, 1) || inner[0] || !inner[1] || !inner[2]) return true;
  // Under a blank diagonal, ids make the same pattern as one more thing's distances.
  if (new Set(across).size < across.length || !across.every((cell) => /^\d+$/.test(cell))) return false;
  if (source.options.header !== undefined) return source.options.header;
  throw source.error("this may be a header of ids, or a row of data; set header to true or false", sample[top].line);
}

function layoutFrom(
  source: Source,
  survey: Survey,
  top: number,
  label: number | undefined,
  options: TableOptions,
): SquareLayout | undefined {
  const { grid, sample } = survey;
  const size = survey.rows.length - top;
  const widest = survey.rows.slice(top).reduce((most, { width }) => Math.max(most, width), 0);
  const above = sample[top - 1]?.cells ?? [];
  const headed = grid.header ?? options.header ?? filledIn(above).length >= Math.max(2, size - 1);
  if (headed && !top) return undefined;
  let header = headed ? above.slice(0, above.findLastIndex(Boolean) + 1) : undefined;
  const firsts = survey.rows.slice(top).map(({ name }) => name);
  // R leaves out the cell above the names.
  if (label === 0 && header?.[0] && (header.length < widest || firsts.includes(header[0]))) header = ["", ...header];
  const width = Math.max(widest, header?.length ?? 0);
  const find = (name: ColumnName): number => findColumn(source, name, header, width);
  if (options.label !== undefined) label = find(options.label);
  const labels = label ? outline(grid, label).slice(top).map(({ name }) => name) : label === 0 ? firsts : undefined;
  if (labels?.includes("")) return undefined;
  const aside = new Set([label, ...[...options.keep ?? [], ...options.ignore ?? []].map(find)]);
  const open = options.columns?.map(find) ?? range(width).filter((j) => !aside.has(j));
  const across = header && open.map((j) => header[j] ?? "");
  const order = labels && across && columnOrder(labels, across);
  const places = order?.map((k) => open[k]) ?? open;
  if (sample.slice(top, top + 2).some(({ cells }) => !numbersAt(cells, places).every(isAmount))) return undefined;

  const named = across?.every((name) => STAND_IN.test(name)) ? undefined : across;
  const layout = {
    firstLine: sample[top].line,
    header,
    label,
    places,
    names: labels ?? (named && filledIn(named)),
    matched: order ? !counts(labels, 0) && !counts(labels, 1) || undefined : labels && named && false,
    counted: !headed && `${filledIn(above)}` === `${size}`,
  };
  const surelyNames = !labels || !!order || options.index || options.label !== undefined || labels.some(isWord) ||
    counts(labels, 0) || counts(labels, 1) || (!!header && ID_HEADER.test(header[0]));
  const inOrder = places.every((j, k) => !k || j > places[k - 1]);
  const triangle = surelyNames && inOrder && size > 1 ? triangleOf(grid, layout, size, options) : undefined;
  if (triangle && size + Number(triangle.lacksRow) >= FEWEST_THINGS) return { ...layout, triangle };
  // A row that is cut short is no row with blanks.
  const last = places.reduce((most, j) => Math.max(most, j), 0);
  const whole = survey.rows.slice(top, -1).every(({ length }) => length > last);
  return places.length === size && size > 1 && whole ? layout : undefined;
}

export function squareLayout(source: Source, grid: Grid, options: TableOptions): SquareLayout | undefined {
  const sample = sampleOf(source, grid);
  const widths = sample.map(({ cells }) => cells.length);
  const grows = widths.slice(-FEWEST_THINGS).every((width, k, last) => width === last[0] + k);
  if (!grows && grid.maxRows > 2 * Math.max(...widths) + OTHER_LINES) return undefined;
  const survey = { grid, sample, rows: outline(grid, 0) };
  const index = options.label === undefined ? options.index : true;
  const worded = sample.at(-1)!.cells.findIndex(isWord);
  const labels = index ? [0] : [...index === false ? [] : [0], ...worded > 0 ? [worded] : [], undefined];
  const headed = grid.header ?? options.header;
  for (const top of range(Math.min(sample.length, MAX_TITLE_LINES))) {
    const cells = filledIn(sample[top].cells);
    const isCount = !top && `${cells}` === `${survey.rows.length - 1}` && isWord(sample[1]?.cells[0] ?? "");
    const isHeader = isCount || (headed ?? isNumbered(source, survey, top));
    // A row that counts the columns may yet be the distances along a line.
    const square = top + survey.rows[top].width === survey.rows.length && isAmount(sample[top].cells[0]) && !isCount;
    for (const label of isHeader && !top && !square ? [] : labels) {
      const layout = ifItFits(() => layoutFrom(source, survey, top, label, options));
      if (layout) return layout;
    }
    const isAbove = 2 * cells.filter(isWord).length > cells.length || isNumbered(source, survey, top) ||
      (isHeader && !top);
    if (!isAbove) return undefined;
  }
  return undefined;
}
