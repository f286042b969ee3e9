import type { BitMatrix, DenseMatrix, SparseMatrix } from "@submax/core";
import type { ColumnName, ReadOptions } from "../decoding/read_options.ts";

/** Options for {@linkcode readTable}. */
export interface TableOptions extends ReadOptions {
  /** Whether the first column holds row names, as pandas and R write them. */
  readonly index?: boolean;
  /** The columns of the matrix. The default is the one that holds vectors, or else all numbers that are not ids. */
  readonly columns?: readonly ColumnName[];
  /** Columns that are data, though they look like ids or codes. */
  readonly numbers?: readonly ColumnName[];
  /** Whether the table ends in totals or averages. By default, rows that are named so and bear it out are left out. */
  readonly totals?: boolean;
  /** Columns to leave out. */
  readonly ignore?: readonly ColumnName[];
  /** The column that names the rows. */
  readonly label?: ColumnName;
  /** Columns to leave out of the matrix and return in `kept`, such as groups or costs. */
  readonly keep?: readonly ColumnName[];
  /** The index of svmlight's first column. The default is 1, unless the file has an index 0. */
  readonly firstIndex?: 0 | 1;
  /** True when the matrix should be square, which settles doubts about a header or an index. */
  readonly square?: boolean;
  /**
   * True to take a table that is not all numbers. A missing cell is then NaN, and columns of text are `categories` if
   * `columns` names them or there are no numbers.
   */
  readonly mixed?: boolean;
  /** True to take a table of text even if it has no features, as one that only names the rows. */
  readonly featureless?: boolean;
  /** With `mixed`, the columns to read as categories, even of numbers. True takes all whose text repeats, false none. */
  readonly categories?: boolean | readonly ColumnName[];
  /** The column of free text to return in `texts`, in place of numbers. Several are joined. */
  readonly text?: ColumnName | readonly ColumnName[];
  /** True where the features are bits: 0 and 1, true and false, strings of binary or hexadecimal digits, or packed. */
  readonly bits?: boolean;
  /** Whether each number holds several bits, as after `numpy.packbits`. By default their spread tells. */
  readonly packed?: boolean;
  /** True to return `bits` or `texts` unasked, for a column of bit strings or a table with only free text to compare. */
  readonly detect?: boolean;
  /**
   * What the table holds, if that is a number for each pair of its rows: a square, a triangle, a condensed list or a
   * row for each pair. Under `auto` the numbers of a square or a triangle tell, or a header like `from,to,km`. `none`
   * takes them as they stand.
   */
  readonly pairwise?: "distances" | "similarities" | "auto" | "none";
}

/** The cells of one column. */
export interface Values {
  /** Its cells. Throws at an empty one. */
  text(): string[];
  /** Its numbers. Throws at a cell that is none. */
  numbers(): number[];
}

/** A table of numbers. */
export interface Table {
  /** The numbers. Matrix Market, svmlight and SciPy's .npz give a sparse matrix. */
  readonly matrix: DenseMatrix | SparseMatrix;
  /** Under the option of this name, what the matrix holds. It is then a whole square. */
  readonly pairwise?: "distances" | "similarities";
  /** The features, where they are bits that are not sparse. The matrix then has no columns. */
  readonly bits?: BitMatrix;
  /** The features, where they are free text. The matrix then has no columns. */
  readonly texts?: readonly string[];
  /** The names of the features' columns, where each is a column of cells, and not a coordinate of an array. */
  readonly names?: string[];
  /** Under `mixed`, the columns of categories. A missing cell is null. */
  readonly categories?: { readonly name: string; readonly cells: (string | null)[] }[];
  /** The rows' names, where the file has any. */
  readonly labels?: string[];
  /** The columns that `keep` asked for. */
  readonly kept: Values[];
  /** How the file was read, in one line. */
  readonly summary: string;
  /** Readings that may be wrong, each with what settles it. Reading a column of `kept` may add to them. */
  readonly warnings?: readonly string[];
  /** The names of all the file's columns, where it has any. */
  readonly header?: string[];
  /** The index of the first column in an svmlight file, which does not list last columns of zeros. */
  readonly firstIndex?: 0 | 1;
  /** The delimiter of a text file. */
  readonly delimiter?: string;
  /** All the cells of some rows, as the file has them. */
  cells(rows: readonly number[]): string[][];
}
