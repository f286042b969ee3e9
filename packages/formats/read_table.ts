import type { DenseMatrix, SparseMatrix } from "@submax/core";
import { fromArray } from "./_array_table.ts";
import { openGrid } from "./_grid.ts";
import { fromGrid } from "./_grid_table.ts";
import { isMatrixMarket, readMatrixMarket } from "./_matrix_market.ts";
import { NPY, readNpy } from "./_npy.ts";
import { Source } from "./_source.ts";
import { shapeOf } from "./_table_shape.ts";
import type { ColumnName, ReadOptions } from "./read_options.ts";

/** Options for {@linkcode readTable}. */
export interface TableOptions extends ReadOptions {
  /** Whether the first column holds row names, as pandas and R write them. */
  readonly index?: boolean;
  /** The columns of the matrix. The default is all that hold numbers and are not ids. */
  readonly columns?: readonly ColumnName[];
  /** Columns to leave out. */
  readonly ignore?: readonly ColumnName[];
  /** The column that names the rows. */
  readonly label?: ColumnName;
  /** Columns to leave out of the matrix and return in `kept`, such as groups or costs. */
  readonly keep?: readonly ColumnName[];
  /** True when the matrix should be square, which settles doubts about a header or an index. */
  readonly square?: boolean;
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
  /** The numbers. Only Matrix Market gives a sparse matrix. */
  readonly matrix: DenseMatrix | SparseMatrix;
  /** The rows' names, where the file has any. */
  readonly labels?: string[];
  /** The columns that `keep` asked for. */
  readonly kept: Values[];
  /** How the file was read, in one line. */
  readonly summary: string;
  /** The names of all the file's columns, where it has any. */
  readonly header?: string[];
  /** The delimiter of a text file. */
  readonly delimiter?: string;
  /** All the cells of some rows, as the file has them. */
  cells(rows: readonly number[]): string[][];
}

/**
 * Reads a table of numbers from delimited text, .xlsx, .npy or Matrix Market, any of them gzipped.
 *
 * @example
 * ```ts
 * import { readTable } from "@submax/formats";
 * import assert from "node:assert/strict";
 *
 * const { matrix, labels } = await readTable(new TextEncoder().encode("town;rain\nOslo;1,5\nRome;0,25\n"));
 * assert.deepEqual([labels, matrix], [["Oslo", "Rome"], { rows: 2, columns: 1, data: Float64Array.of(1.5, 0.25) }]);
 * ```
 *
 * @param bytes The file's content. The matrix of an .npy file may share it.
 * @param options Whatever the file leaves in doubt.
 * @throws {FormatError} If the file is damaged or ambiguous.
 */
export async function readTable(bytes: Uint8Array, options: TableOptions = {}): Promise<Table> {
  const source = await Source.open(bytes, options);
  if (source.startsWith(NPY)) return fromArray(source, readNpy(source), options);
  if (isMatrixMarket(source)) return fromArray(source, readMatrixMarket(source), options);
  const grid = await openGrid(source);
  return fromGrid(source, grid, shapeOf(source, grid), options);
}
