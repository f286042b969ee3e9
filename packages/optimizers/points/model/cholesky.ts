/** The lower factor of a positive definite matrix that grows by a row at a time. */
export class Cholesky {
  readonly #rows: Float64Array[] = [];

  /** `entries` is the new row up to its diagonal. A pivot is kept above `least`, as if that point had more noise. */
  append(entries: Float64Array, least: number): void {
    const size = this.#rows.length;
    const row = this.#forward(entries.slice());
    let pivot = entries[size];
    for (let k = 0; k < size; k++) pivot -= row[k] * row[k];
    row[size] = Math.sqrt(Math.max(pivot, least));
    this.#rows.push(row);
  }

  get logDeterminant(): number {
    return this.#rows.reduce((total, row, r) => total + 2 * Math.log(row[r]), 0);
  }

  #forward(vector: Float64Array, from: number = 0): Float64Array {
    const rows = this.#rows;
    for (let r = from; r < rows.length; r++) {
      const row = rows[r];
      let total = vector[r];
      for (let c = from; c < r; c++) total -= row[c] * vector[c];
      vector[r] = total / row[r];
    }
    return vector;
  }

  /** Overwrites `vector` with the matrix's inverse times it. */
  solve(vector: Float64Array): Float64Array {
    this.#forward(vector);
    for (let r = this.#rows.length - 1; r >= 0; r--) {
      const row = this.#rows[r];
      const value = vector[r] / row[r];
      vector[r] = value;
      for (let c = 0; c < r; c++) vector[c] -= row[c] * value;
    }
    return vector;
  }

  /** The rows of the inverse, each up to its diagonal. */
  inverse(): Float64Array[] {
    const size = this.#rows.length;
    const columns = this.#rows.map((_, c) => this.#forward(new Float64Array(size).fill(1, c, c + 1), c));
    return columns.map((own, r) => {
      const row = new Float64Array(r + 1);
      for (let c = 0; c <= r; c++) {
        const other = columns[c];
        let total = 0;
        for (let k = r; k < size; k++) total += own[k] * other[k];
        row[c] = total;
      }
      return row;
    });
  }
}
