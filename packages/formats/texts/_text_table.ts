// Finds the columns of a table that are compared as free text.
import { describe, range, sum } from "@submax/core/internal";
import { findColumn, isNumeric, isUnset } from "../decoding/_cells.ts";
import type { Grid, GridOptions, Line } from "../decoding/_grid.ts";
import type { Source } from "../decoding/_source.ts";
import type { ColumnName } from "../decoding/read_options.ts";
import { repeats, toCategories } from "../tables/_categories.ts";
import { type Found, numbersIn } from "../tables/_grid_table.ts";
import { openColumns } from "../tables/_table_columns.ts";
import { checkWidth, type Shape, textColumns } from "../tables/_table_shape.ts";
import type { TableOptions } from "../tables/table.ts";
import { isProse } from "./_prose.ts";

/** A header of up to three words, with no stop. */
const NAME = /^[\p{L}\p{M}\d_-]{1,24}( [\p{L}\p{M}\d_-]{1,24}){0,2}$/u;
const NO_DELIMITER = "\0";

function namesOf({ text = [] }: TableOptions): readonly ColumnName[] {
  return typeof text === "object" ? text : [text];
}

function isNamed(options: TableOptions, cell: string): boolean {
  return namesOf(options).some((name) =>
    !isNumeric(`${name}`) && `${name}`.trim().toLowerCase() === cell.toLowerCase()
  );
}

/** Text has commas, line breaks and hashtags of its own, so the header that names it shows how to cut the lines. */
export function cuttingFor(source: Source, options: TableOptions): GridOptions {
  if (options.text === undefined) return { longCells: options.detect };
  const [first] = source.head().split(/[\r\n]/);
  const delimiter = [NO_DELIMITER, "\t", ",", ";", "|"].find((mark) =>
    first.split(mark).some((cell) => isNamed(options, cell.trim().replace(/^"(.*)"$/, "$1")))
  );
  return { delimiter, uncommented: delimiter !== undefined, longCells: true };
}

function proseColumns(rows: readonly Line[], width: number): number[] {
  const worded = textColumns(rows, width);
  return range(width).filter((j) => worded[j] && isProse(rows.map(({ cells }) => cells[j])));
}

/** True if the first row names the columns of text. */
export function headsText([first, ...below]: Line[], width: number, options: TableOptions): true | undefined {
  if (first.cells.some((cell) => isNamed(options, cell))) return true;
  if (!first.cells.every((cell) => NAME.test(cell) && !isNumeric(cell))) return undefined;
  return proseColumns(below, width).length > 0 || undefined;
}

function readColumns(source: Source, grid: Grid, shape: Shape, columns: number[]): Found {
  const texts: string[] = [];
  for (const row of grid.rows(columns)) {
    if (row.line < shape.body[0].line) continue;
    checkWidth(source, row, shape.width);
    texts.push(columns.map((j) => row.cells[j]).filter((cell) => !isUnset(cell)).join("\n"));
  }
  return { columns, texts };
}

/** The columns of free text, where the table has nothing else to compare. */
function clearlyText(source: Source, grid: Grid, shape: Shape, options: TableOptions): number[] {
  const { header, body, width } = shape;
  const kinds = typeof options.categories === "object" ? options.categories : [];
  const meant = kinds.map((name) => findColumn(source, name, header, width));
  const all = proseColumns(body, width).filter((j) => !meant.includes(j));
  if (!all.length || options.featureless || options.bits) return [];
  const open = openColumns(source, shape, options);
  const prose = all.filter((j) => open.includes(j));
  if (!prose.length) return [];
  const lengthOf = (j: number): number => sum(body.map(({ cells }) => cells[j]?.length ?? 0));
  const longest = prose.reduce((a, b) => lengthOf(b) > lengthOf(a) ? b : a);
  const name = describe(header?.[longest] || `${longest + 1}`);
  const isKind = (j: number): boolean =>
    !!options.mixed && options.categories !== false && !prose.includes(j) &&
    repeats(toCategories(body.map(({ cells }) => cells[j] ?? "")));
  const alone = options.columns
    ? prose.length === open.length
    : !meant.length && !numbersIn(source, grid, shape, options).length && !open.some(isKind);
  if (alone && options.detect) return prose;
  if (alone || options.columns) {
    throw source.error(
      `column ${name} holds free text, which is no category; to compare its words, set text to ${name}`,
    );
  }
  source.notes.push(`${name} holds free text (to compare by it, set text to it)`);
  return [];
}

/** The table's texts, if it is to be compared by them. */
export function findTexts(source: Source, grid: Grid, shape: Shape, options: TableOptions): Found | undefined {
  const named = namesOf(options).map((name) => findColumn(source, name, shape.header, shape.width));
  const columns = named.length ? named : clearlyText(source, grid, shape, options);
  if (!columns.length) return undefined;
  const list = columns.find((j) => grid.abridged?.includes(j));
  if (list !== undefined) throw source.error(`column ${list + 1} holds lists, where one text for each row is needed`);
  return readColumns(source, grid, shape, columns);
}
