import { range } from "@submax/core/internal";
import { Buffer } from "node:buffer";
import { type Html, html, table } from "../../report/html.ts";
import { printable } from "../terminal.ts";
import type { Terms } from "../terms.ts";

export type Cell = Html | string | number;

/** The user's own words for things. */
export interface Words extends Terms {
  name(index: number): string;
}

/** A longer table has its other rows folded away. */
export const OPEN_ROWS = 25;
/** No table lists more, by number or by size, which keeps the page small. */
export const LISTED = { rows: 5000, bytes: 700_000 };
/** A report leaves out what would take more arithmetic steps than this, which is some seconds. */
export const MOST_STEPS = 4e9;
const LONGEST_TEXT = 120;
const LONGEST_UNIT = 40;
const MOST_IN_A_CELL = 6;
/** The tags around a cell. */
const CELL_BYTES = 9;

/** A user's text, cut to a length that suits a cell. */
export function clipped(text: string, longest: number = LONGEST_TEXT): string {
  return printable(text.length > longest ? `${text.slice(0, longest - 1).toWellFormed()}…` : text, "\n\t");
}

export function counted(count: number): string {
  return count.toLocaleString("en");
}

/** A heading or an axis that is measured as the values are. */
export function inUnit(text: string, { unit }: Pick<Words, "unit">): string {
  return unit ? `${text} (${clipped(unit, LONGEST_UNIT)})` : text;
}

/** The first few items, and how many more there are. */
export function listed(items: readonly number[], text: (item: number) => string, most = MOST_IN_A_CELL): string {
  const rest = items.length > most ? ` and ${counted(items.length - most)} more` : "";
  return items.slice(0, most).map((item) => text(item)).join(", ") + rest;
}

/** At most `most` of the places below `count`, evenly spread, with the first and the last. */
export function spread(count: number, most: number): number[] {
  return count <= most ? range(count) : range(most).map((k) => Math.round(k * (count - 1) / (most - 1)));
}

/** A table of `count` rows, as far as they fit in the page. */
export function longTable(
  header: readonly string[],
  count: number,
  rowAt: (k: number) => Cell[],
  remedy = "; --out writes all",
): Html {
  const rows: Cell[][] = [];
  for (let bytes = 0; rows.length < Math.min(count, LISTED.rows) && bytes < LISTED.bytes;) {
    const row = rowAt(rows.length);
    rows.push(row);
    bytes += Buffer.byteLength(html`${row}`.markup) + CELL_BYTES * (row.length + 1);
  }
  const rest = rows.slice(OPEN_ROWS);
  const folded = html`<details><summary>${counted(rest.length)} more</summary>${table(header, rest)}</details>`;
  const cut = html`<p class="note">These are the first ${counted(rows.length)} of ${counted(count)}${remedy}.</p>`;
  return html`${table(header, rows.slice(0, OPEN_ROWS))}${rest.length ? folded : ""}${rows.length < count ? cut : ""}`;
}

export function plots(figures: readonly Html[] | Html): Html {
  return html`<div class="plots answer">${figures}</div>`;
}
