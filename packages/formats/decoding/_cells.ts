import { describe } from "@submax/core/internal";
import { amountOf } from "./_amounts.ts";
import type { Source } from "./_source.ts";
import type { ColumnName } from "./read_options.ts";

const MISSING = /^(|na|n\/a|-?nan|null|none|<na>|nat|\?|-+|\.|[+-]?inf(inity)?|#(n\/a|[a-z/0]+[!?]))$/i;
const COMMA_DECIMAL = /^[+-]?\d*,\d+(e[+-]?\d+)?$/i;
const GROUPED = { ".": /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/, ",": /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d+)?$/ };

/** Headers that name a column of ids. */
export const ID_HEADER =
  /^(|unnamed: \d+(\.\d+)*|__index_level_\d+__|\.\.\.1|#|id|idx|index|no\.|row|row\.?names?|node|.*[ _.-]id)$/i;

/** The number that a cell spells with a decimal point, or NaN. */
export function plainNumber(cell: string): number {
  const value = +cell;
  // Number() also takes "", "Infinity" and 0x, 0o and 0b.
  return cell === "" || value - value !== 0 || (cell.charCodeAt(0) === 48 && /^0[box]/i.test(cell)) ? NaN : value;
}

export function isMissing(cell: string): boolean {
  return MISSING.test(cell);
}

/** A missing number, as opposed to an infinite one. */
export function isGap(cell: string): boolean {
  return isMissing(cell) && !/inf/i.test(cell);
}

/** Whether a label is missing, where "None" or "-" may be meant. */
export function isUnset(cell: string): boolean {
  return /^(|NA|NaN|nan|#N\/A)$/.test(cell);
}

/** Whether a cell is a number under some convention. */
export function isNumeric(cell: string): boolean {
  return !Number.isNaN(plainNumber(cell)) || COMMA_DECIMAL.test(cell) || GROUPED["."].test(cell) ||
    GROUPED[","].test(cell);
}

/** Whether a cell is a number, perhaps with a currency, a unit or spaces in it. */
export function isAmount(cell: string): boolean {
  return isNumeric(cell) || amountOf(cell)?.known === true;
}

export function isText(cell: string): boolean {
  return !isNumeric(cell) && !isMissing(cell);
}

/** pandas and NumPy write the id 7 as 7.0 or 7.000000e+00 once it has been among floats, and macOS may split an accent off. */
export function plainId(cell: string): string {
  return /^-?\d+\.(0+|\d+e\+\d+)$/i.test(cell) && Number.isSafeInteger(+cell) ? `${+cell}` : cell.normalize();
}

/** An id without what R's `make.names` and other tools change in a header. */
export function foldedId(id: string): string {
  if (isNumeric(id)) return plainId(id);
  return plainId(id).replace(/^X(?=\d)/, "").toLowerCase().replace(/[^\p{L}\p{M}\p{N}]/gu, "");
}

/** Up to eight items, and how many more there are. */
export function listed(items: readonly string[]): string {
  return items.slice(0, 8).map(describe).join(", ") + (items.length > 8 ? ` and ${items.length - 8} more` : "");
}

/** The place of a column, counted from 0. A header that looks like a number wins over that place. */
export function findColumn(source: Source, wanted: ColumnName, header: string[] | undefined, width: number): number {
  const text = `${wanted}`.trim(), named = typeof wanted === "string" ? header ?? [] : [];
  for (const same of [(name: string) => name === text, (name: string) => name.toLowerCase() === text.toLowerCase()]) {
    const matches = named.flatMap((name, j) => same(name) ? [j] : []);
    if (matches.length > 1) throw source.error(`${matches.length} columns are named ${describe(text)}; give a number`);
    if (matches.length) return matches[0];
  }
  if (/^\d+$/.test(text) && +text >= 1 && +text <= width) return +text - 1;
  const parts = named.filter((name) => name.startsWith(`${text}_`));
  if (parts.length > 1) {
    const cause = `there is no column ${describe(wanted)}, only ${listed(parts)}`;
    throw source.error(`${cause}; name those, or if they are one-hot, give the column that they were made from`);
  }
  const known = header ? `the columns are ${listed(header)}` : `it has no header, and its columns are 1 to ${width}`;
  throw source.error(`there is no column ${describe(wanted)}: ${known}`);
}
