import type { DenseMatrix, SparseMatrix } from "@submax/core";
import type { ColumnName } from "../decoding/read_options.ts";
import type { TableOptions } from "../tables/table.ts";

/** Options for {@linkcode readMatrix}. All but `holds` and `pairs` among its own are for long tables. */
export interface MatrixOptions extends TableOptions {
  /** What the entries are, which says what a pair that is not listed means. */
  readonly holds: "covers" | "probabilities" | "similarities" | "distances";
  /** Whether the table is long, with one row for each pair. `source`, `target` and `weight` imply it. */
  readonly pairs?: boolean;
  /** The column of the rows' ids. The default is the first. */
  readonly source?: ColumnName;
  /** The column of the columns' ids. The default is the second. */
  readonly target?: ColumnName;
  /** The column of the entries, or false for 1 each. The default is the only other column. */
  readonly weight?: ColumnName | boolean;
  /** Whether a pair of a kernel or of distances also stands for its reverse. */
  readonly symmetric?: boolean;
  /** How to join the different values of a pair that is listed again. Without it they are an error. */
  readonly repeated?: "sum" | "min" | "max";
  /** The distance of a pair that is not listed. Without it that is an error. */
  readonly missing?: number;
  /** The similarity of an element to itself, where a square kernel does not list it. */
  readonly diagonal?: number;
}

/** A matrix whose rows and columns both stand for things. */
export interface MatrixFile {
  /** The entries. A long table gives a sparse matrix, except of distances. */
  readonly matrix: DenseMatrix | SparseMatrix;
  /** The rows' ids, where the file has any. Those of a long table ascend, as numbers if all are numbers. */
  readonly labels?: string[];
  /** The columns' ids, where the file has any. */
  readonly columnLabels?: string[];
  /** Where the columns were put in the order of the rows: the place that each had in the file, counted from 0. */
  readonly columnOrder?: number[];
  /** Whether the table was long. */
  readonly pairs: boolean;
  /** How the file was read, in one line. */
  readonly summary: string;
  /** Readings that may be wrong, each with what settles it. */
  readonly warnings?: readonly string[];
}
