import { describe, range } from "@submax/core/internal";
import { isAmount, isGap, isMissing, isText, listed } from "../decoding/_cells.ts";
import type { Grid } from "../decoding/_grid.ts";
import type { Source } from "../decoding/_source.ts";
import { isOneHot } from "./_flags.ts";
import { statisticOf } from "./_summary_rows.ts";
import type { Shape } from "./_table_shape.ts";
import type { TableOptions } from "./table.ts";

/** A column that counts this many rows is too unlikely to be data. */
export const SURE_INDEX = 8;

const THINGS = "object|user|customer|client|member|patient|passenger|student|employee|person|subject|item|product|" +
  "order|invoice|account|record|row|case|sample|site|station|store|movie|session|transaction|ticket|serial|node|geo";
/** These match a header's words in lower case. Many words end in "id", so only known ones may lack the space. */
const ID_NAME = new RegExp(
  `^id | id$|^(${THINGS}|uu|gu|[fou])id$|^(${THINGS}|s|sr|sl) ?(no|nr|num|number|key)$|.(?<! of) code$`,
);
const CODE_NAME =
  /(^| )(zip|zip ?code|zip5|post ?code|postal|plz|fips|phone|telephone|sku|isbn|ean|upc|ssn)( (no|number))?$|^code$/;
/** Quantities that may well be 1, 2, 3 and so on. */
const QUANTITY =
  /^[txyz]\d?$|(^| )(time|age|hours?|days?|weeks?|months?|years?|size|count|price|cost|weight|value|score|km)( |$)/;
/** A code is longer than a flag, or than the count of a word such as "zip" in a text. */
const CODE_DIGITS = 3;
/** A float holds every whole number of this many digits. */
const SAFE_DIGITS = 15;
const WHOLE = /^-?(\d+(\.0)?|\d{1,3}([,.\s]\d{3}){2,})$/;
const NEARLY_A_NUMBER = /^([<>≤≥~≈]=?\s*\p{Sc}?[\d.,]+|\p{Sc}\s*\d.*|[\d.,]+\s*([*+]+|±.*|\[\w+\]))$/u;
const FIRST_OF_INDEX = /^(0|1|10+[01])$/;

function wordsOf(name: string): string {
  return name.replace(/([a-z\d])([A-Z])/g, "$1 $2").toLowerCase().replace(/[^\p{L}\d]+/gu, " ").trim();
}

/** Whether the header names an id or a code, and the cells could be such. */
function isNamedCode(name: string, cells: string[]): boolean {
  if (!cells.length || !cells.every((cell) => /^\+?\d[-\d ]*(\.0)?$/.test(cell))) return false;
  const words = wordsOf(name);
  if (CODE_NAME.test(words)) return cells.every((cell) => cell.length >= CODE_DIGITS);
  const isFlag = cells.every((cell) => +cell <= 1) && new Set(cells).size < cells.length;
  return ID_NAME.test(words) && !isFlag;
}

/** Dates that have lost their format: a spreadsheet's count of days, 20240131, or Unix time. */
function isDate(name: string, cells: string[]): boolean {
  return cells.length > 0 && cells.every((cell) => /^([2-5]\d{4}|(19|20)\d{6}|1\d{9}(\d{3})?)(\.\d+)?$/.test(cell)) &&
    /(^| )(date|datum|datetime|timestamp|when|created|updated)( |$)/.test(wordsOf(name));
}

function hasLeadingZeros(cells: string[]): boolean {
  return cells.some((cell) => cell[0] === "0" && cell.length >= CODE_DIGITS && +cell >= 1) &&
    cells.every((cell) => /^\d+$/.test(cell));
}

/** Whole numbers of which a float would lose digits. */
function areTooLong(written: string[]): boolean {
  if (!written.some((cell) => cell.length > SAFE_DIGITS) || !written.every((cell) => WHOLE.test(cell))) return false;
  const cells = written.map((cell) => cell.replace(/\.0$|[^-\d]/g, ""));
  const isLost = (cell: string): boolean =>
    !Number.isSafeInteger(+cell) && `${+cell}` !== cell && (!Number.isFinite(+cell) || BigInt(+cell) !== BigInt(cell));
  return cells.some(isLost);
}

/** Whole seconds from 2001 to 2033, counted in milliseconds, as pandas writes dates in JSON. */
function areTimes(cells: string[]): boolean {
  return cells.length > 0 && cells.every((cell) => /^1\d{9}000$/.test(cell));
}

/** The columns whose digits are more likely names than numbers. */
export function digitIds({ quoted = [] }: Grid, { body, width }: Shape): number[] {
  const cellsOf = (j: number): string[] => body.map(({ cells }) => cells[j] ?? "");
  return range(width).filter((j) => quoted.includes(j) || areTooLong(cellsOf(j)) || hasLeadingZeros(cellsOf(j)));
}

/** The columns, among `places`, of which `holds` is true in every row. Only those that pass the first rows cost time. */
function throughout(
  grid: Grid,
  { body }: Shape,
  places: number[],
  holds: (cell: string, row: number, place: number) => boolean,
): number[] {
  let left = places;
  let row = 0;
  // These may name a row of totals.
  const labels = range(body[0].cells.length).filter((j) => isText(body[0].cells[j]) && !grid.abridged?.includes(j))
    .slice(0, 1);
  for (const { line, cells } of places.length ? grid.rows(grid.traits && [...places, ...labels]) : []) {
    if (line < body[0].line || statisticOf(cells)) continue;
    left = left.filter((j) => holds(cells[j] ?? "", row, j));
    if (!left.length) break;
    row++;
  }
  return left;
}

/** Columns of numbers that are no features. */
export interface NotData {
  /** Ids, codes and counts of the rows. */
  readonly codes: number[];
  readonly empty: number[];
}

/** Finds those among `numbers`, and says so. Whatever rests on the values alone gets a warning. */
export function notData(source: Source, grid: Grid, shape: Shape, options: TableOptions, numbers: number[]): NotData {
  const { header, width } = shape;
  const body = shape.body.filter(({ cells }) => !statisticOf(cells));
  const filled: string[][] = [];
  function cellsOf(j: number): string[] {
    filled[j] ??= body.map(({ cells }) => cells[j] ?? "").filter((cell) => !isMissing(cell));
    return filled[j];
  }
  const names = (places: number[]): string => listed(places.map((j) => header?.[j] || `column ${j + 1}`));
  const blank = body.length > 1 ? numbers.filter((j) => body.every(({ cells }) => isGap(cells[j] ?? ""))) : [];
  const empty = throughout(grid, shape, blank, isGap);
  const titled = empty.filter((j) => header?.[j]);
  if (titled.length) source.warn(`left out for being empty: ${names(titled)}`);
  if (options.square) return { codes: [], empty };

  const isOpen = range(width).map((j) => j > 0 || options.index !== false);
  for (const j of empty) isOpen[j] = false;
  const named = numbers.filter((j) => isOpen[j] && header && isNamedCode(header[j], cellsOf(j)) && !isOneHot(shape, j));
  if (named.length) source.notes.push(`ids or codes: ${names(named)} (if they are data, set numbers to them)`);
  for (const j of named) isOpen[j] = false;

  const open = numbers.filter((j) => isOpen[j]);
  const zeros = open.filter((j) => hasLeadingZeros(cellsOf(j)));
  // Zeros before most columns are padding.
  const padded = 2 * zeros.length <= open.length ? zeros : [];
  const mayCount = (j: number): boolean =>
    FIRST_OF_INDEX.test(body[0].cells[j]) && !QUANTITY.test(wordsOf(header![j])) && !padded.includes(j);
  const starts = header && body.length >= SURE_INDEX ? open.filter(mayCount) : [];
  const counting = throughout(grid, shape, starts, (cell, row, j) => cell === `${+body[0].cells[j] + row}`);
  const isIndex = (j: number): boolean =>
    header?.[j] === "" && header.filter((name) => !name).length === 1 && body.length >= SURE_INDEX &&
    cellsOf(j).every((cell) => /^\d+$/.test(cell)) && new Set(cellsOf(j)).size === body.length;
  const whyNot = (j: number): string | undefined => {
    if (padded.includes(j)) return "has leading zeros, and is left out as a code";
    if (counting.includes(j)) return "counts the rows, and is left out";
    if (isIndex(j)) return "has no name and numbers the rows, and is left out as an index";
    if (grid.quoted?.includes(j)) return "holds digits as text, and is left out as a code";
    if (areTooLong(cellsOf(j))) return "has more digits than a number holds, and is left out as a code";
    return areTimes(cellsOf(j)) ? "holds dates in milliseconds, and is left out" : undefined;
  };
  const suspects = open.filter(whyNot);
  const codes = suspects.length < open.length ? suspects : [];
  for (const j of open) {
    const remedy = `if it is data, set numbers to ${describe(header?.[j] || `${j + 1}`)}`;
    if (codes.includes(j)) source.warn(`${names([j])} ${whyNot(j)}; ${remedy}`);
    else if (header && isDate(header[j], cellsOf(j))) {
      source.warn(`${names([j])} may hold dates, and is read as data; if so, leave it out with ignore`);
    }
  }
  return { codes: [...named, ...codes], empty };
}

/** Warns of columns that are left out as text though most cells are nearly numbers, such as `<5` or `9*`. */
export function checkLeftOut(source: Source, { header, body }: Shape, text: number[]): void {
  for (const j of text) {
    const cells = body.map(({ cells }) => cells[j] ?? "").filter((cell) => !isMissing(cell));
    const odd = cells.filter((cell) => !isAmount(cell) && NEARLY_A_NUMBER.test(cell));
    if (!odd.length || 2 * (odd.length + cells.filter(isAmount).length) <= cells.length) continue;
    const name = describe(header?.[j] || `column ${j + 1}`);
    source.warn(`${name} is left out as text, since ${describe(odd[0])} is no number; mend it, or confirm with ignore`);
  }
}
