// Columns of True and False, or of 0 and 1, as pandas' get_dummies writes them.
import { range } from "@submax/core/internal";
import { isMissing, isNumeric } from "../decoding/_cells.ts";
import type { Line } from "../decoding/_grid.ts";
import type { Shape } from "./_table_shape.ts";

const TRUTH = /^(true|false)$/i;
const FLAG = /^(true|false|[01](\.0)?)$/i;
/** In fewer rows, or fewer columns, small counts may look one-hot by chance. */
const LEAST = { rows: 8, columns: 3 };

/** 1 or 0, or NaN for a cell that is neither. */
export function flagValue(cell: string): number {
  return FLAG.test(cell) ? Number(/^[t1]/i.test(cell)) : NaN;
}

function holdsFlags(rows: readonly Line[], place: number): boolean {
  return rows.every(({ cells }) => FLAG.test(cells[place] ?? "") || isMissing(cells[place] ?? ""));
}

/** Whether a column spells its flags True and False. */
export function holdsTruths(rows: readonly Line[], place: number): boolean {
  const first = rows.find(({ cells }) => !isMissing(cells[place] ?? ""));
  return TRUTH.test(first?.cells[place] ?? "") && holdsFlags(rows, place);
}

/** Whether a column is one of several flags with one prefix, so that `state_ID` beside `state_IL` is no id. */
export function isOneHot({ header = [], body }: Shape, place: number): boolean {
  const prefixOf = (j: number): string | undefined => /^.+_/.exec(header[j] ?? "")?.[0];
  const isSibling = (j: number): boolean => !!prefixOf(j) && prefixOf(j) === prefixOf(place) && holdsFlags(body, j);
  return body.length > 2 && isSibling(place) && (isSibling(place - 1) || isSibling(place + 1));
}

/** True if the first row names columns of flags, as it may with numbers: the values that were made one-hot. */
export function headsFlags([first, ...below]: Line[], width: number): true | undefined {
  const names = first.cells.slice(0, width);
  const truths = range(width).filter((j) => holdsTruths(below, j));
  const isName = (cell = ""): boolean => !TRUTH.test(cell) && !isMissing(cell);
  if (truths.length) {
    const alike = !names.some(isNumeric) || truths.some((j) => isNumeric(names[j] ?? ""));
    return (alike && truths.every((j) => isName(names[j])) && !truths.every((j) => FLAG.test(names[j]))) ||
      (truths.length > 1 && names.every((name, j) => name === `${j}`)) || undefined;
  }
  if (below.length < LEAST.rows || !names.some((name) => isNumeric(name) && !FLAG.test(name))) return undefined;
  const flags = range(width).filter((j) => holdsFlags(below, j));
  const distinct = flags.length >= LEAST.columns && new Set(flags.map((j) => names[j])).size === flags.length;
  return (distinct && flags.every((j) => isName(names[j])) &&
    below.every(({ cells }) => flags.filter((j) => +cells[j] === 1).length <= 1)) || undefined;
}
