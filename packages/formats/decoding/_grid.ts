import type { DenseMatrix, SparseMatrix } from "@submax/core";
import type { Source } from "./_source.ts";

/** A row of trimmed cells, of which at least one is not empty. */
export interface Line {
  readonly line: number;
  readonly cells: string[];
}

/** What a format's types say of a column, beyond its text. */
export interface Trait {
  /** True when it is no feature and no label unless it is named as one. */
  readonly aside?: boolean;
  /** True for whole numbers that are ids. */
  readonly id?: boolean;
  /** True for a level of pandas' index. */
  readonly index?: boolean;
  /** True when its cells are bytes, in hexadecimal digits. */
  readonly bytes?: boolean;
  /** What it holds, if its cells only stand in for that. */
  readonly unread?: string;
  /** What it holds, if that is likely to be the real features and is not read as such. */
  readonly lost?: string;
  /** All its values, with NaN for those that are missing. */
  numbers?(): Float32Array | Float64Array;
  /** Its vectors, where their text does not show them. */
  matrix?(): DenseMatrix | SparseMatrix;
}

/** The names that a format gives the rows, beside their cells. */
export interface RowNames {
  readonly title: string;
  /** True for mere numbers, to which a column of names is preferred. */
  readonly counted: boolean;
  of(row: number): string;
}

/** Rows of cells, whatever format they come from. */
export interface Grid {
  readonly delimiter?: string;
  /** No fewer than the rows. */
  readonly maxRows: number;
  /** Comment lines that could also be rows, such as one whose first cell is a hashtag. `rows` fills it. */
  readonly doubtful: Line[];
  /** Whether the first row names the columns, where the format says so. Such a grid has no title. */
  readonly header?: boolean;
  /** The columns of lists whose text only the first rows have. */
  readonly abridged?: number[];
  /** The columns that name the rows, where the format says so. */
  readonly ids?: number[];
  /** The columns of digits that the format holds as text. */
  readonly quoted?: number[];
  readonly traits?: readonly Trait[];
  readonly names?: RowNames;
  /** A format that stores columns apart may leave the cells empty that are not in `places`. */
  rows(places?: readonly number[]): Iterable<Line>;
  /** A column of vectors with this length, where the format holds them as numbers. `title` names it in errors. */
  vectors?(place: number, length: number, title: string): DenseMatrix | undefined;
  /** The whole cells of some rows of data, counted from 0, where `rows` abridges them. */
  cells?(rows: readonly number[]): string[][];
}

export interface GridOptions {
  /** True when a single column cannot be what is meant. */
  readonly wide?: boolean;
  /** The delimiter, where the caller can tell it better than a guess. The file's options come first. */
  readonly delimiter?: string;
  /** True when rows may start as comments do. */
  readonly uncommented?: boolean;
  /** True when a cell may be a whole document. */
  readonly longCells?: boolean;
  /** Rewrites each line of text before it is split. */
  readonly rewrite?: (text: string) => string;
}

/** How many rows the guesses about a file rest on. */
export const SAMPLE = 200;

export function sampleOf(source: Source, grid: Grid): Line[] {
  const sample: Line[] = [];
  let cells = 0;
  for (const row of grid.rows()) {
    if (sample.push(row) === SAMPLE || ((cells += row.cells.length) > 1e6 && sample.length > 5)) break;
  }
  if (!sample.length) throw source.error("there is no data in it");
  return sample;
}

/** The commonest of some numbers. Of equally common ones it is the last, since titles come first. */
export function commonest(values: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return values.reduce((best, value) => counts.get(value)! >= counts.get(best)! ? value : best, values[0]);
}
