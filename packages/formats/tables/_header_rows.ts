import { isUnit } from "../decoding/_amounts.ts";
import { isAmount, isMissing } from "../decoding/_cells.ts";
import type { Line } from "../decoding/_grid.ts";
import type { Source } from "../decoding/_source.ts";

const UNIT_WORD =
  /^([([].*[)\]]|units?:?|count|number|percent|degrees?|deg ?[CF]?|[a-z]*(meter|metre|gram|litre|liter)s?)$/i;
const YEAR = /^(19|20)\d\d$/;

const namesUnit = (cell: string): boolean => isUnit(cell) || (UNIT_WORD.test(cell) && !isAmount(cell));
const areNames = (cells: string[]): boolean => !cells.includes("") && new Set(cells).size === cells.length;

/** A merged cell is saved in its first column alone, and stands above the empty ones after it. */
function joined(top: string[], bottom: string[]): string[] {
  let group = "";
  return top.map((cell, j) => {
    if (cell || !bottom[j]) group = cell;
    return group === bottom[j] ? group : `${group} ${bottom[j]}`.trim();
  });
}

/**
 * The columns' names, if the row below the header `top` is more of it: units, or the lower half of a header of two rows.
 * `isText` says which columns hold text further down.
 */
export function withSecondRow(source: Source, top: string[], second: Line, isText: boolean[]): string[] | undefined {
  if (second.cells.length < top.length) return undefined;
  const bottom = second.cells.slice(0, top.length);
  const overNumbers = (cells: string[]): string[] => cells.filter((_, j) => !isText[j] && (top[j] || bottom[j]));
  const words = overNumbers(bottom).filter((cell) => !isMissing(cell));
  // Dashes under every name say that nothing has a unit, or rule the header off.
  if (top.length > 1 && bottom.every((cell, j) => /^[-=]+$/.test(cell) || (!cell && (isText[j] || j === 0)))) {
    source.notes.push(`line ${second.line} holds only dashes`);
    return top;
  }
  if (!words.length) return undefined;
  const grouped = overNumbers(top).length > 1 && !areNames(overNumbers(top));
  const merged = overNumbers(top).slice(1).includes("");
  if (words.some(isAmount) && !(merged && words.length > 2 && words.every((cell) => YEAR.test(cell)))) return undefined;
  const unlabelled = bottom.every((cell, j) => !isText[j] || isMissing(cell) || namesUnit(cell));
  if (!grouped && unlabelled && words.every(namesUnit)) {
    source.notes.push(`line ${second.line} holds units`);
    return top;
  }
  if (grouped) {
    source.notes.push(`the header goes on in line ${second.line}`);
    return areNames(overNumbers(bottom)) ? bottom.map((cell, j) => cell || top[j]) : joined(top, bottom);
  }
  // A row of data may say "absent" in every column.
  if (new Set(words).size < 2) return undefined;
  source.warn("this line has words in place of numbers, and is read as part of the header", second.line);
  return top.map((cell, j) => cell || bottom[j]);
}
