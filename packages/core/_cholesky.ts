/** Vectors are solved for this many at a time, so that each entry of the factor is read once for all. */
const BLOCK = 4;

/**
 * The lower factor L of a positive definite matrix L·Lᵀ that grows by rows. A row comes up to its diagonal, and is
 * overwritten and kept. Each entry is a plain sum of products, so the usual bounds on rounding hold (Higham, Accuracy
 * and Stability of Numerical Algorithms, theorem 10.3).
 */
export class Cholesky {
  readonly #rows: Float64Array[] = [];

  /** The factor of a whole lower triangle, or undefined where `appendAll` fails. */
  static of(lower: readonly Float64Array[], leastShare?: number): Cholesky | undefined {
    const factor = new Cholesky();
    Array.from(factor.appendAll(lower, leastShare));
    return factor.size === lower.length ? factor : undefined;
  }

  get size(): number {
    return this.#rows.length;
  }

  /** The diagonal of L. */
  get pivots(): Float64Array {
    return Float64Array.from(this.#rows, (row, r) => row[r]);
  }

  get logDeterminant(): number {
    return this.#rows.reduce((total, row, r) => total + 2 * Math.log(row[r]), 0);
  }

  /** Adds a row in O(size²), unless its pivot is not positive. A squared pivot under `least` is raised to that. */
  append(row: Float64Array, least: number = 0): boolean {
    return this.#finish(row, 0, least);
  }

  /**
   * Adds rows faster than one by one, and says whether all pivots were positive. A squared pivot under `leastShare` of
   * its diagonal entry is raised to that. It yields its work as it goes.
   */
  *appendAll(rows: readonly Float64Array[], leastShare: number = 0): Generator<number, boolean> {
    for (let first = 0; first < rows.length; first += BLOCK) {
      const block = rows.slice(first, first + BLOCK);
      const solved = this.size;
      this.#forwardBlock(block, 0);
      for (const row of block) {
        if (!this.#finish(row, solved, leastShare * row[this.size])) return false;
      }
      yield BLOCK * solved * solved / 2;
    }
    return true;
  }

  /** Overwrites each vector with L⁻¹ times it. */
  forwardAll(vectors: readonly Float64Array[]): void {
    for (let first = 0; first < vectors.length; first += BLOCK) {
      this.#forwardBlock(vectors.slice(first, first + BLOCK), 0);
    }
  }

  /** Overwrites `vector` with the matrix's inverse times it. */
  solve(vector: Float64Array): Float64Array {
    this.#forward(vector, 0);
    for (let r = this.size - 1; r >= 0; r--) {
      const row = this.#rows[r];
      const value = vector[r] / row[r];
      vector[r] = value;
      for (let c = 0; c < r; c++) vector[c] -= row[c] * value;
    }
    return vector;
  }

  /** vᵀ·M⁻¹·v for the matrix M. It overwrites the vector. */
  inverseForm(vector: Float64Array): number {
    this.#forward(vector, 0);
    let squares = 0;
    for (let r = 0; r < vector.length; r++) squares += vector[r] * vector[r];
    return squares;
  }

  /** The columns of L⁻¹. */
  inverseColumns(): Float64Array[] {
    const { size } = this;
    const entries = new Float64Array(size * size);
    const columns = this.#rows.map((_, c) => entries.subarray(c * size, (c + 1) * size).fill(1, c, c + 1));
    for (let first = 0; first < size; first += BLOCK) this.#forwardBlock(columns.slice(first, first + BLOCK), first);
    return columns;
  }

  /** The rows of the matrix's inverse, each up to its diagonal. */
  inverse(): Float64Array[] {
    const columns = this.inverseColumns();
    return columns.map((own, r) => {
      const row = new Float64Array(r + 1);
      for (let c = 0; c <= r; c++) {
        const other = columns[c];
        let total = 0;
        for (let k = r; k < own.length; k++) total += own[k] * other[k];
        row[c] = total;
      }
      return row;
    });
  }

  /** Like `append`, for a row whose first entries are `solved` for already. */
  #finish(row: Float64Array, solved: number, least: number): boolean {
    const { size } = this;
    this.#forward(row, solved);
    let square = row[size];
    for (let c = 0; c < size; c++) square -= row[c] * row[c];
    row[size] = Math.sqrt(Math.max(square, least));
    if (!(row[size] > 0)) return false;
    this.#rows.push(row);
    return true;
  }

  #forward(vector: Float64Array, solved: number): void {
    const rows = this.#rows;
    for (let r = solved; r < rows.length; r++) {
      const row = rows[r];
      let total = vector[r];
      for (let c = 0; c < r; c++) total -= row[c] * vector[c];
      vector[r] = total / row[r];
    }
  }

  /** For vectors that begin with so many `zeros`. A short block repeats its first. */
  #forwardBlock([a, b = a, c = a, d = a]: readonly Float64Array[], zeros: number): void {
    const rows = this.#rows;
    for (let j = zeros; j < rows.length; j++) {
      const row = rows[j];
      let p = a[j];
      let q = b[j];
      let r = c[j];
      let s = d[j];
      for (let k = zeros; k < j; k++) {
        const entry = row[k];
        p -= entry * a[k];
        q -= entry * b[k];
        r -= entry * c[k];
        s -= entry * d[k];
      }
      a[j] = p / row[j];
      b[j] = q / row[j];
      c[j] = r / row[j];
      d[j] = s / row[j];
    }
  }
}
