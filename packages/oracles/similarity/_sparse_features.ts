// Compares sparse rows without filling them in, through the list of rows that have each column.
import { type BitMatrix, type DenseMatrix, InputError, type Matrix, type SparseMatrix } from "@submax/core";
import { isBits, range, sum, toDense, unpacked } from "@submax/core/internal";
import type { TextMatrix } from "../tf_idf.ts";
import { checkBits, checkSparse, transpose } from "./_rows.ts";

/** With this share of its entries listed, a matrix takes little more memory in full, and the SIMD kernel is faster. */
const AS_GOOD_AS_DENSE = 0.25;
/** A squared distance below this share of the squared lengths has lost digits to cancellation, and is summed afresh. */
const CANCELLED = 1e-2;

/** Asked for this many neighbours in turn, a row is being read through. */
const IN_TURN = 16;
/** A cosine this near to 1 may be that of equal rows, but for rounding. */
const NEARLY_ONE = 1 - 1e-12;

export type Features = Matrix | SparseMatrix | BitMatrix;

export function isSparse(matrix: unknown): matrix is SparseMatrix {
  return typeof matrix === "object" && matrix !== null && "starts" in matrix;
}

export function isText(matrix: unknown): matrix is TextMatrix {
  return isSparse(matrix) && "words" in matrix;
}

/** The same matrix with each row ascending. */
export function ascending(matrix: SparseMatrix): SparseMatrix {
  return transpose(transpose(matrix));
}

export function filledIn({ rows, columns, starts, indices, values }: SparseMatrix): DenseMatrix {
  const data = new Float64Array(rows * columns);
  for (let i = 0; i < rows; i++) {
    for (let k = starts[i]; k < starts[i + 1]; k++) data[i * columns + indices[k]] = values[k];
  }
  return { rows, columns, data };
}

/** Checks features. They stay sparse, with each row ascending, unless there is nothing to gain by it. */
export function toFeatures(name: string, matrix: Features): DenseMatrix | SparseMatrix {
  if (isBits(matrix)) return toFeatures(name, unpacked(checkBits(name, matrix)));
  if (!isSparse(matrix)) return toDense(name, matrix);
  checkSparse(name, matrix, "finite");
  if (isText(matrix)) return matrix;
  const full = matrix.values.length >= AS_GOOD_AS_DENSE * matrix.rows * matrix.columns;
  return full ? filledIn(matrix) : ascending(matrix);
}

/** Some rows of a matrix, or all, as sparse rows. */
export function sparsePart(
  matrix: DenseMatrix | SparseMatrix,
  rows: readonly number[] = range(matrix.rows),
): SparseMatrix {
  const { columns } = matrix;
  const starts = new Int32Array(rows.length + 1);
  const indices: number[] = [];
  const values: number[] = [];
  for (const [place, i] of rows.entries()) {
    const [start, end] = isSparse(matrix) ? [matrix.starts[i], matrix.starts[i + 1]] : [i * columns, (i + 1) * columns];
    const entries = isSparse(matrix) ? matrix.values : matrix.data;
    for (let k = start; k < end; k++) {
      if (!entries[k]) continue;
      indices.push(isSparse(matrix) ? matrix.indices[k] : k - start);
      values.push(entries[k]);
    }
    starts[place + 1] = values.length;
  }
  return { rows: rows.length, columns, starts, indices: Int32Array.from(indices), values: Float64Array.from(values) };
}

export function squaredLengths({ rows, starts, values }: SparseMatrix): Float64Array {
  return new Float64Array(rows).map((_, i) => {
    let square = 0;
    for (let k = starts[i]; k < starts[i + 1]; k++) square += values[k] * values[k];
    if (4 * square === Infinity) throw new InputError(`Row ${i} of the features is too large to square; rescale them`);
    return square;
  });
}

/** Σ term(a[i][c] − b[j][c]) over the columns that either row lists. */
export function sumOverGaps(
  a: SparseMatrix,
  i: number,
  b: SparseMatrix,
  j: number,
  term: (gap: number) => number,
): number {
  let total = 0;
  for (let p = a.starts[i], q = b.starts[j]; p < a.starts[i + 1] || q < b.starts[j + 1];) {
    const left = p < a.starts[i + 1] ? a.indices[p] : a.columns;
    const right = q < b.starts[j + 1] ? b.indices[q] : a.columns;
    total += term((left <= right ? a.values[p++] : 0) - (right <= left ? b.values[q++] : 0));
  }
  return total;
}

/** The mean squared distance from the rows to their centre. */
export function spreadOf(matrix: SparseMatrix): number {
  const { rows, columns, starts, values } = transpose(matrix);
  let total = 0;
  for (let c = 0; c < rows; c++) {
    if (starts[c] === starts[c + 1]) continue;
    const entries = values.subarray(starts[c], starts[c + 1]);
    const mean = sum(entries) / columns;
    total += (columns - entries.length) * mean ** 2 + sum(entries.map((entry) => (entry - mean) ** 2));
  }
  return total / columns;
}

/** The rows of `a` against those of `b`. Both ways to a dot product add in one order, and so agree to the last bit. */
export class SparsePairs {
  /** Roughly the steps of one `dot`. */
  readonly pairCost: number;
  /** Roughly the steps of one `dots`. */
  readonly rowCost: number;
  readonly #a: SparseMatrix;
  readonly #b: SparseMatrix;
  readonly #byColumn: SparseMatrix;
  readonly #squares: [a: Float64Array, b: Float64Array];
  readonly #inverses: Float64Array[];
  /** The row of `a` whose dot products are all at hand. */
  readonly #held: { row: number; readonly dots: Float64Array };
  /** The latest pair, how many in a row had its first member, and how many of those came in turn. */
  readonly #latest = { i: -1, j: -1, calls: 0, inTurn: 0 };

  constructor(a: SparseMatrix, b: SparseMatrix) {
    this.#a = a;
    this.#b = b;
    this.#byColumn = transpose(b);
    this.#held = { row: -1, dots: new Float64Array(b.rows) };
    this.#squares = [squaredLengths(a), squaredLengths(b)];
    this.#inverses = this.#squares.map((squares) => squares.map((square) => square > 0 ? 1 / Math.sqrt(square) : 0));
    const { starts } = this.#byColumn;
    this.pairCost = 10 + 2 * (a.values.length / a.rows + b.values.length / b.rows);
    this.rowCost = 10 * b.rows + 3 * a.indices.reduce((total, c) => total + starts[c + 1] - starts[c], 0) / a.rows;
  }

  /** A caller that stays with one row soon gets all its products at once, which is far quicker. */
  dot(i: number, j: number): number {
    const held = this.#held;
    if (i === held.row) return held.dots[j];
    const latest = this.#latest;
    // Among the same rows, the one that stays may come second.
    const turned = this.#a === this.#b && i !== latest.i && (j === held.row || j === latest.i || j === latest.j);
    return turned ? this.#dotFrom(j, i) : this.#dotFrom(i, j);
  }

  #dotFrom(i: number, j: number): number {
    const held = this.#held;
    if (i === held.row) return held.dots[j];
    const latest = this.#latest;
    if (i === latest.i && j === latest.j) return this.#merged(i, j);
    latest.calls = i === latest.i ? latest.calls + 1 : 0;
    latest.inTurn = i === latest.i && j === latest.j + 1 ? latest.inTurn + 1 : 0;
    latest.i = i;
    latest.j = j;
    if (latest.inTurn < IN_TURN && latest.calls * this.pairCost < this.rowCost) return this.#merged(i, j);
    this.dots(i, held.dots);
    held.row = i;
    return held.dots[j];
  }

  #merged(i: number, j: number): number {
    const a = this.#a;
    const b = this.#b;
    let total = 0;
    for (let p = a.starts[i], q = b.starts[j]; p < a.starts[i + 1] && q < b.starts[j + 1];) {
      if (a.indices[p] < b.indices[q]) p++;
      else if (a.indices[p] > b.indices[q]) q++;
      else total += a.values[p++] * b.values[q++];
    }
    return total;
  }

  /** Writes the dot products of row i with all of `b`. */
  dots(i: number, out: Float64Array): void {
    const a = this.#a;
    const { starts, indices, values } = this.#byColumn;
    out.fill(0);
    for (let p = a.starts[i]; p < a.starts[i + 1]; p++) {
      const own = a.values[p];
      for (let k = starts[a.indices[p]], end = starts[a.indices[p] + 1]; k < end; k++) {
        out[indices[k]] += own * values[k];
      }
    }
  }

  /** It is 0 for a row of zeros. */
  cosine(i: number, j: number, dot: number = this.dot(i, j)): number {
    return dot * (this.#inverses[0][i] * this.#inverses[1][j]);
  }

  /** 1 − cos, which is exactly 0 between equal rows. */
  cosineDistance(i: number, j: number): number {
    const cosine = this.cosine(i, j);
    return cosine > NEARLY_ONE && !sumOverGaps(this.#a, i, this.#b, j, Math.abs) ? 0 : Math.max(0, 1 - cosine);
  }

  squaredDistance(i: number, j: number, dot: number = this.dot(i, j)): number {
    const squares = this.#squares[0][i] + this.#squares[1][j];
    const square = squares - 2 * dot;
    return square >= CANCELLED * squares ? square : sumOverGaps(this.#a, i, this.#b, j, (gap) => gap * gap);
  }
}
