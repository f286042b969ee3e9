import { InputError } from "@submax/core";
import type { Rows } from "../similarity/_rows.ts";

/**
 * What a set that changes leaves unexplained of every element. It holds the members' columns of the Cholesky factor of
 * K + shift·I, n numbers each, so that one pass serves all elements where `Cholesky` would solve for each.
 */
export class ResidualColumns {
  /** For each element outside the set, its next pivot squared, less the shift. */
  readonly residuals: Float64Array;
  readonly #kernel: Rows;
  readonly #shift: number;
  readonly #members: number[] = [];
  readonly #columns: Float64Array[] = [];

  constructor(kernel: Rows, diagonal: Float64Array, shift: number) {
    this.#kernel = kernel;
    this.#shift = shift;
    this.residuals = diagonal.slice();
  }

  get size(): number {
    return this.#members.length;
  }

  /** One for each member, in the order of adding. */
  get columns(): readonly Float64Array[] {
    return this.#columns;
  }

  add(element: number): void {
    const { residuals } = this, n = residuals.length, columns = this.#columns, column = new Float64Array(n);
    const pivot = Math.sqrt(this.#shift + residuals[element]), { indices, values } = this.#kernel.row(element);
    if (!(pivot > 0)) throw new InputError(`kernel is not positive semidefinite: element ${element} shows it`);
    for (let k = 0; k < indices.length; k++) column[indices[k]] = values[k];
    column[element] += this.#shift;
    let t = 0;
    // Four columns at a time, which quarters the passes over the new one.
    for (; t + 4 <= columns.length; t += 4) {
      const a = columns[t], b = columns[t + 1], c = columns[t + 2], d = columns[t + 3];
      const p = a[element], q = b[element], r = c[element], s = d[element];
      for (let i = 0; i < n; i++) column[i] -= p * a[i] + q * b[i] + (r * c[i] + s * d[i]);
    }
    for (; t < columns.length; t++) {
      const a = columns[t], p = a[element];
      for (let i = 0; i < n; i++) column[i] -= p * a[i];
    }
    for (let i = 0; i < n; i++) residuals[i] -= (column[i] /= pivot) ** 2;
    columns.push(column);
    this.#members.push(element);
  }

  /** Givens rotations move the element's column to the end, where it can be dropped. */
  remove(element: number): void {
    const { residuals } = this, members = this.#members, place = members.indexOf(element);
    const [carried] = this.#columns.splice(place, 1);
    members.splice(place, 1);
    for (let t = place; t < members.length; t++) {
      const column = this.#columns[t], length = Math.hypot(column[members[t]], carried[members[t]]);
      const cos = column[members[t]] / length, sin = carried[members[t]] / length;
      for (let i = 0; i < column.length; i++) {
        const kept = column[i], moved = carried[i];
        column[i] = cos * kept + sin * moved;
        carried[i] = cos * moved - sin * kept;
      }
    }
    for (let i = 0; i < carried.length; i++) residuals[i] += carried[i] ** 2;
  }
}
