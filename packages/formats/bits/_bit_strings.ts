// A column in which each cell spells a row of bits, in binary or hexadecimal digits.
import type { BitMatrix } from "@submax/core";
import { bytesPerRow, describe, noBits, range, writeBinary, writeHex } from "@submax/core/internal";
import { ID_HEADER, isMissing } from "../decoding/_cells.ts";
import { commonest, type Grid, type Line } from "../decoding/_grid.ts";
import type { Source } from "../decoding/_source.ts";
import { checkWidth, type Shape, titleOf } from "../tables/_table_shape.ts";

/** A float holds fewer digits than this, so no number is written with so many 0s and 1s. */
export const SURELY_BITS = 16;
/** A few faulty cells do not hide a column of bits: they are named when it is read. */
const WELL_FORMED = 0.6;
const BINARY = /^(0b)?[01]+$/;
const HEX = /^(0x|\\x)?[\da-f]+$/i;
const PREFIX = { binary: /^0b/, hex: /^(0x|\\x)/i };

export interface BitColumn {
  readonly place: number;
  readonly form: "binary" | "hex";
  /** The digits in a cell. */
  readonly length: number;
}

function formOf(cells: readonly string[]): BitColumn["form"] | undefined {
  const mostAre = (form: RegExp): boolean =>
    cells.filter((cell) => form.test(cell)).length > WELL_FORMED * cells.length;
  if (mostAre(BINARY)) return "binary";
  return mostAre(HEX) && cells.some((cell) => /^\d*[a-fx\\]/i.test(cell)) ? "hex" : undefined;
}

export function lengthIn(cells: readonly string[], form: BitColumn["form"]): number {
  return commonest(cells.map((cell) => cell.replace(PREFIX[form], "").length).reverse());
}

/** The columns of these rows whose cells are at least `least` digits. */
export function bitColumns(rows: readonly Line[], width: number, least: number): BitColumn[] {
  return range(width).flatMap((place) => {
    if (!rows.some(({ cells }) => cells[place]?.length >= least)) return [];
    const cells = rows.map((row) => row.cells[place] ?? "").filter((cell) => !isMissing(cell));
    const form = formOf(cells);
    const length = form ? lengthIn(cells, form) : 0;
    return form && length >= least ? [{ place, form, length }] : [];
  });
}

/** True if the first row has words above such columns, and false if it has digits like theirs. */
export function headsBits([first, ...below]: Line[], columns: readonly BitColumn[]): boolean | undefined {
  if (!columns.length) return undefined;
  return columns.some(({ place }) => {
    const cell = first.cells[place] ?? "";
    return !isMissing(cell) && (!HEX.test(cell) || 2 * cell.length < (below[0].cells[place] ?? "").length);
  });
}

export function isId({ header }: Shape, { place }: BitColumn): boolean {
  return !!header && (ID_HEADER.test(header[place]) || /(^|[ _.-])(hash|md5|sha\d*|uuid|key)$/i.test(header[place]));
}

export function readBitStrings(source: Source, grid: Grid, shape: Shape, column: BitColumn): BitMatrix {
  const { place, form, length } = column;
  const title = titleOf(shape, place);
  // In text, each digit takes a byte, so blank lines cannot inflate this.
  const room = Math.min(grid.maxRows, grid.delimiter ? Math.ceil(source.size / length) : Infinity);
  const bits = noBits(room, form === "hex" ? 4 * length : length);
  const write = form === "hex" ? writeHex : writeBinary;
  let rows = 0;
  for (const row of grid.rows([place])) {
    if (row.line < shape.body[0].line) continue;
    checkWidth(source, row, shape.width);
    const digits = row.cells[place].replace(PREFIX[form], "");
    if (isMissing(digits)) throw source.error(`${title} has no bits`, row.line);
    if (digits.length !== length) {
      const lost = digits.length < length ? "; if leading zeros were lost, save the column as text" : "";
      throw source.error(`${title} has ${digits.length} digits, but the other rows have ${length}${lost}`, row.line);
    }
    if (!write(bits, rows++, digits)) {
      const [stray] = (form === "hex" ? /[^\da-f]/iu : /[^01]/u).exec(digits)!;
      throw source.error(`${title} has ${describe(stray)} among its ${form} digits`, row.line);
    }
  }
  return { ...bits, rows, bytes: bits.bytes.subarray(0, rows * bytesPerRow(bits.columns)) };
}
