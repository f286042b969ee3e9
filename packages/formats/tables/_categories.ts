import { isUnset } from "../decoding/_cells.ts";
import type { Shape } from "./_table_shape.ts";

/** Text with no more values than this is categories as soon as one repeats. More must repeat twice on average. */
const FEW_CATEGORIES = 20;

/** A column's categories. "None" and "-" may be meant, so they are not missing. */
export function toCategories(cells: readonly string[]): (string | null)[] {
  return cells.map((cell) => isUnset(cell) || /^(\?|n\/a|null|<na>)$/i.test(cell) ? null : cell.normalize());
}

/** Whether text sorts the rows into kinds, as opposed to naming or describing each. */
export function repeats(cells: readonly (string | null)[]): boolean {
  const present = cells.filter((cell) => cell !== null);
  const distinct = new Set(present).size;
  return distinct < present.length && (distinct <= FEW_CATEGORIES || 2 * distinct <= present.length);
}

/** Above text, a header shows only in that its cells never come again in columns whose other cells do. */
export function headsCategories({ body: [first, ...below] }: Shape, columns: readonly number[]): boolean {
  const cellsOf = (j: number): string[] => below.map(({ cells }) => cells[j]);
  const repeating = columns.filter((j) => repeats(cellsOf(j)));
  return repeating.length > 0 && repeating.every((j) => !cellsOf(j).includes(first.cells[j]));
}
