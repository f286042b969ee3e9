// Finds the columns of a table that hold its bits.
import type { BitMatrix } from "@submax/core";
import { bytesPerRow, describe, noBits, range, setBit } from "@submax/core/internal";
import { findColumn, isMissing, listed } from "../decoding/_cells.ts";
import type { Grid, Line } from "../decoding/_grid.ts";
import type { Source } from "../decoding/_source.ts";
import { type Found, numbersIn } from "../tables/_grid_table.ts";
import { openColumns } from "../tables/_table_columns.ts";
import { checkWidth, type Shape, titleOf } from "../tables/_table_shape.ts";
import type { TableOptions } from "../tables/table.ts";
import { NOT_BITS } from "./_bit_arrays.ts";
import { type BitColumn, bitColumns, headsBits, isId, lengthIn, readBitStrings, SURELY_BITS } from "./_bit_strings.ts";

/** Where bits are expected, a cell of this many digits may be a row of them. */
const MAYBE_BITS = 4;
/** With this many columns of 0 and 1, a column of hexadecimal digits beside them is a checksum. */
const MANY_FLAGS = 8;
const ONE = /^(1([.,]0+(e\+00)?)?|true|yes|t|y)$/i;
const ZERO = /^(0([.,]0+(e\+00)?)?|false|no|f|n)$/i;

/** chemfp's format: a fingerprint in hexadecimal digits, a tab and an id, below lines that start with #. */
export function isFps(source: Source): boolean {
  return source.startsWith("#FPS1");
}

function flagOf(cell: string): number {
  if (cell === "0" || cell === "1") return +cell;
  return ONE.test(cell) ? 1 : ZERO.test(cell) ? 0 : NaN;
}

function holdsFlags(rows: readonly Line[], place: number): boolean {
  return 2 * rows.filter(({ cells }) => flagOf(cells[place] ?? "") >= 0).length > rows.length;
}

/** Whether the first row is a header, if the columns of bits show it. */
export function headsAnyBits(rows: Line[], width: number, { bits }: TableOptions): boolean | undefined {
  const [first, ...below] = rows;
  const strings = bitColumns(below, width, bits ? MAYBE_BITS : SURELY_BITS);
  const above = headsBits(rows, strings.filter(({ form }) => bits || form === "binary"));
  if (above !== undefined || !bits) return above;
  const flags = range(width).filter((j) => holdsFlags(below, j));
  const names = flags.map((j) => first.cells[j] ?? "").filter((cell) => !(flagOf(cell) >= 0) && !isMissing(cell));
  return 2 * names.length >= flags.length && names.length > 0 ? true : undefined;
}

/** The columns of strings that are too long to be numbers, and are no names either. */
export function sureBitColumns(source: Source, shape: Shape, options: TableOptions): BitColumn[] {
  const { numbers = [], categories, columns, detect } = options;
  // Hexadecimal digits may be a checksum, unless they are all that the user wants compared.
  const alone = detect && columns?.length === 1 && categories !== true;
  const meant = [...numbers, ...typeof categories === "object" ? categories : []];
  return bitColumns(shape.body, shape.width, SURELY_BITS).filter((one) =>
    (one.form === "binary" || alone) && !isId(shape, one) &&
    !meant.some((name) => findColumn(source, name, shape.header, shape.width) === one.place)
  );
}

function readFlags(source: Source, grid: Grid, shape: Shape, places: readonly number[]): BitMatrix {
  const bits = noBits(Math.min(grid.maxRows, grid.delimiter ? source.size : Infinity), places.length);
  let rows = 0;
  for (const row of grid.rows(places)) {
    if (row.line < shape.body[0].line) continue;
    checkWidth(source, row, shape.width);
    for (let c = 0; c < places.length; c++) {
      const cell = row.cells[places[c]];
      const flag = flagOf(cell);
      if (flag === 1) setBit(bits, rows, c);
      if (flag >= 0) continue;
      const remedy = isMissing(cell) ? "fill it in" : NOT_BITS;
      const cause = `${titleOf(shape, places[c])} holds ${describe(cell)}, which is not a bit`;
      throw source.error(`${cause}; ${remedy}, or leave the column out with ignore`, row.line);
    }
    rows++;
  }
  return { ...bits, rows, bytes: bits.bytes.subarray(0, rows * bytesPerRow(bits.columns)) };
}

/** The column of strings to read, of those that are `open`. */
function stringColumn(source: Source, shape: Shape, options: TableOptions, open: number[]): BitColumn | undefined {
  const { body, width, header } = shape;
  if (isFps(source)) return { place: 0, form: "hex", length: lengthIn(body.map(({ cells }) => cells[0]), "hex") };
  const named = options.columns?.length === 1;
  const flags = options.bits ? open.filter((j) => holdsFlags(body, j)).length : 0;
  const likely = ({ form, length }: BitColumn): boolean =>
    form === "binary" ? length >= SURELY_BITS || flags < 2 : flags < (length < SURELY_BITS ? 2 : MANY_FLAGS);
  const all = options.bits
    ? bitColumns(body, width, named ? 2 : MAYBE_BITS).filter((one) => named || (likely(one) && !isId(shape, one)))
    : sureBitColumns(source, shape, options);
  const found = all.filter(({ place }) => open.includes(place));
  const binary = found.filter(({ form, length }) => form === "binary" && length >= SURELY_BITS);
  const choices = binary.length ? binary : found;
  if (choices.length > 1 || (choices.length && options.columns && !named)) {
    const names = listed(choices.map(({ place }) => header?.[place] || `${place + 1}`));
    throw source.error(`strings of bits are compared alone, and these columns hold some: ${names}; set columns to one`);
  }
  return choices.at(0);
}

/** The table's bits, unless they are in numbers that must be read first. */
export function findBits(source: Source, grid: Grid, shape: Shape, options: TableOptions): Found | undefined {
  const wanted = options.bits || options.detect;
  if (options.packed || !(wanted || options.columns)) return undefined;
  const open = openColumns(source, shape, options);
  const column = stringColumn(source, shape, options, open);
  if (column && !wanted) {
    throw source.error(`${titleOf(shape, column.place)} holds strings of bits; compare them by jaccard or hamming`);
  }
  if (column) return { columns: [column.place], bits: readBitStrings(source, grid, shape, column) };
  if (!options.bits) return undefined;
  const numbers = new Set(numbersIn(source, grid, shape, options));
  const worded = (j: number): boolean => holdsFlags(shape.body, j) && !/^\d/.test(shape.body[0].cells[j]);
  const columns = options.columns ? open : open.filter((j) => numbers.has(j) || worded(j));
  if (2 * columns.filter((j) => holdsFlags(shape.body, j)).length <= columns.length) return undefined;
  // Sparse fingerprints in bytes are mostly 0 too.
  const isLarge = (cell: string): boolean => +cell >= 128 && +cell <= 255;
  if (shape.body.some(({ cells }) => columns.filter((j) => isLarge(cells[j])).length > 1)) return undefined;
  return { columns, bits: readFlags(source, grid, shape, columns) };
}
