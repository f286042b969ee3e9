/** A matrix stored row after row in one typed array. */
export interface DenseMatrix {
  /** The number of rows. */
  readonly rows: number;
  /** The number of columns. */
  readonly columns: number;
  /** Entry (i, j) is `data[i * columns + j]`. */
  readonly data: Float64Array | Float32Array;
}

/** A matrix in compressed sparse rows. Entries that are not listed are 0. */
export interface SparseMatrix {
  /** The number of rows. */
  readonly rows: number;
  /** The number of columns. */
  readonly columns: number;
  /** Row i is listed from `starts[i]` up to `starts[i + 1]`. */
  readonly starts: Int32Array;
  /** The column of each entry; a row lists a column at most once. */
  readonly indices: Int32Array;
  /** The value of each entry. */
  readonly values: Float64Array;
}

/** An array of rows, or a {@linkcode DenseMatrix}. */
export type Matrix = readonly ArrayLike<number>[] | DenseMatrix;

/** Rows of bits, eight to a byte, as `numpy.packbits(x, axis=1)` gives them. */
export interface BitMatrix {
  /** The number of rows. */
  readonly rows: number;
  /** The number of bits in a row. */
  readonly columns: number;
  /** Each row takes ⌈`columns` / 8⌉ bytes. Its first bit is the highest of its first byte. */
  readonly bytes: Uint8Array;
}
