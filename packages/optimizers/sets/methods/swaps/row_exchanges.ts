import { forgivenRow } from "@submax/core/internal";
import type { Family } from "../../family/family.ts";

/** The rows' coefficients, element by element. */
interface Columns {
  readonly starts: Int32Array;
  readonly rows: Int32Array;
  readonly weights: Float64Array;
  readonly limits: Float64Array;
}

const COLUMNS = new WeakMap<Family, Columns>();

function columnsOf(family: Family): Columns {
  const given = family.rows.map(forgivenRow);
  const starts = new Int32Array(family.dimension + 1);
  for (const { indices } of given) for (let k = 0; k < indices.length; k++) starts[indices[k] + 1]++;
  for (let i = 0; i < family.dimension; i++) starts[i + 1] += starts[i];
  const ends = starts.slice();
  const rows = new Int32Array(starts[family.dimension]);
  const weights = new Float64Array(rows.length);
  for (const [r, row] of given.entries()) {
    for (let k = 0; k < row.indices.length; k++) {
      const at = ends[row.indices[k]]++;
      rows[at] = r;
      weights[at] = row.weights[k];
    }
  }
  return { starts, rows, weights, limits: Float64Array.from(given, (row) => row.limit) };
}

/** Tests moves against each row's running slack. That may drift by a rounding, which the incumbent's own test catches. */
export class RowExchanges {
  readonly #columns: Columns;
  readonly #slack: Float64Array;

  constructor(family: Family) {
    if (!COLUMNS.has(family)) COLUMNS.set(family, columnsOf(family));
    this.#columns = COLUMNS.get(family)!;
    this.#slack = this.#columns.limits.slice();
  }

  #fits(element: number, by: number): boolean {
    const { starts, rows, weights } = this.#columns;
    for (let k = starts[element]; k < starts[element + 1]; k++) {
      if (by * weights[k] > this.#slack[rows[k]]) return false;
    }
    return true;
  }

  canAdd(element: number): boolean {
    return this.#fits(element, 1);
  }

  canDrop(member: number): boolean {
    return this.#fits(member, -1);
  }

  /** Walks the two columns side by side, since each lists its rows in order. */
  canSwap(member: number, element: number): boolean {
    const { starts, rows, weights } = this.#columns;
    const outEnd = starts[member + 1];
    const inEnd = starts[element + 1];
    let out = starts[member];
    let into = starts[element];
    while (out < outEnd || into < inEnd) {
      const row = out === outEnd || (into < inEnd && rows[into] < rows[out]) ? rows[into] : rows[out];
      let change = 0;
      if (into < inEnd && rows[into] === row) change += weights[into++];
      if (out < outEnd && rows[out] === row) change -= weights[out++];
      if (change > this.#slack[row]) return false;
    }
    return true;
  }

  change(element: number, by: 1 | -1): void {
    const { starts, rows, weights } = this.#columns;
    for (let k = starts[element]; k < starts[element + 1]; k++) this.#slack[rows[k]] -= by * weights[k];
  }
}
