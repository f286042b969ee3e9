import { type BitMatrix, InputError, type Matrix, type SparseMatrix } from "@submax/core";
import { bytesPerRow, checkLength, checkNumber, type NumberKind, toDense } from "@submax/core/internal";

/** The entries of a row that may differ from 0. It lasts until the next row is asked for. */
export interface Row {
  readonly indices: Int32Array;
  readonly values: Float64Array | Float32Array;
}

/** A matrix, however it is stored or computed. */
export interface Rows {
  readonly rows: number;
  readonly columns: number;
  /** Roughly the steps that a row takes. */
  readonly cost: number;
  at(i: number, j: number): number;
  row(i: number): Row;
}

export function everyIndex(count: number): Int32Array {
  const indices = new Int32Array(count);
  for (let j = 0; j < count; j++) indices[j] = j;
  return indices;
}

/** The entries of `values` at these places. */
export function sampled(values: Float64Array, places: readonly number[]): Float64Array {
  return Float64Array.from(places, (j) => values[j]);
}

export function checkSparse(
  name: string,
  { rows, columns, starts, indices, values }: SparseMatrix,
  kind: NumberKind,
): void {
  checkLength(`${name}.starts`, starts.length, rows + 1);
  checkLength(`${name}.indices`, indices.length, starts[rows]);
  checkLength(`${name}.values`, values.length, starts[rows]);
  const seenIn = new Int32Array(columns).fill(-1);
  for (let i = 0; i < rows; i++) {
    if (!(starts[i] >= 0 && starts[i] <= starts[i + 1])) throw new InputError(`${name}.starts falls at row ${i}`);
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      const j = indices[k];
      if (!(seenIn[j] < i)) throw new InputError(`Row ${i} of ${name} lists column ${j} twice or out of range`);
      seenIn[j] = i;
      if (!(values[k] >= 0 && values[k] <= 1)) checkNumber(`${name}[${i}][${j}]`, values[k], kind);
    }
  }
}

export function checkBits(name: string, bits: BitMatrix): BitMatrix {
  checkNumber(`${name}.rows`, bits.rows, "count");
  checkNumber(`${name}.columns`, bits.columns, "count");
  if (!(bits.bytes instanceof Uint8Array)) throw new InputError(`${name}.bytes must be a Uint8Array`);
  checkLength(`${name}.bytes`, bits.bytes.length, bits.rows * bytesPerRow(bits.columns));
  return bits;
}

/** Where each column's entries start, once they are laid out column by column. */
export function startsOf(indices: Int32Array, columns: number): Int32Array {
  const starts = new Int32Array(columns + 1);
  for (let k = 0; k < indices.length; k++) starts[indices[k] + 1]++;
  for (let j = 0; j < columns; j++) starts[j + 1] += starts[j];
  return starts;
}

/** The transpose, in which every row ascends. */
export function transpose({ rows, columns, starts, indices, values }: SparseMatrix): SparseMatrix {
  const ends = startsOf(indices, columns);
  const turned = { starts: ends.slice(), indices: new Int32Array(indices.length), values: values.slice() };
  for (let i = 0; i < rows; i++) {
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      if (values.length) turned.values[ends[indices[k]]] = values[k];
      turned.indices[ends[indices[k]]++] = i;
    }
  }
  return { rows: columns, columns: rows, ...turned };
}

function sparseRows(matrix: SparseMatrix): Rows {
  const { rows, columns, starts, indices, values } = transpose(transpose(matrix));
  return {
    rows,
    columns,
    cost: 20 + 2 * indices.length / rows,
    at(i, j): number {
      let low = starts[i];
      for (let high = starts[i + 1]; low < high;) {
        const middle = low + high >>> 1;
        if (indices[middle] < j) low = middle + 1;
        else high = middle;
      }
      return low < starts[i + 1] && indices[low] === j ? values[low] : 0;
    },
    row: (i) => ({
      indices: indices.subarray(starts[i], starts[i + 1]),
      values: values.subarray(starts[i], starts[i + 1]),
    }),
  };
}

/** Checks a dense or sparse matrix whose rows are the elements. */
export function toRows(name: string, matrix: Matrix | SparseMatrix, kind: NumberKind = "finite"): Rows {
  if (typeof matrix === "object" && matrix !== null && "starts" in matrix) {
    checkSparse(name, matrix, kind);
    return sparseRows(matrix);
  }
  const { rows, columns, data } = toDense(name, matrix, kind), indices = everyIndex(columns);
  return {
    rows,
    columns,
    cost: 20 + 1.5 * columns,
    at: (i, j) => data[i * columns + j],
    row: (i) => ({ indices, values: data.subarray(i * columns, (i + 1) * columns) }),
  };
}
