// The dual active-set method of Goldfarb and Idnani (1983), for the point of a region nearest to a target. It starts at
// the nearest point of the box and brings in one violated constraint at a time, keeping every multiplier non-negative.
import { clamp, maxAbs } from "@submax/core/internal";
import type { Arithmetic } from "./_arithmetic.ts";
import type { Region } from "./_program.ts";
import { powerOfTwo } from "./_scale.ts";

/** A row over by less than this share of its terms is left alone: rounding the point could do that much. */
const VIOLATION = 1e-13;

/** A row in units of its largest weight, or one side of the box. */
interface Constraint<T> {
  readonly indices: ArrayLike<number>;
  readonly weights: T[];
  readonly limit: T;
  /** Its place among the rows, or `undefined` for a bound. */
  readonly row?: number;
  multiplier: T;
}

/** How the point and the multipliers fall as the entering constraint's multiplier rises by 1. */
interface Direction<T> {
  /** For each active row. */
  readonly rows: T[];
  /** The move of each free coordinate, and the signed change of each held one's multiplier. */
  readonly columns: T[];
  /** The squared length of the move, which is also how fast the violation falls. */
  readonly curvature: T;
}

export class ActiveSet<T extends number | bigint> {
  /** The multiplications so far, roughly. */
  operations = 0;
  readonly #math: Arithmetic<T>;
  readonly #zero: T;
  readonly #one: T;
  readonly #region: Region;
  readonly #units: number[];
  readonly #x: T[];
  /** How far each coordinate has moved in all, which bounds its rounding error. */
  readonly #travel: Float64Array;
  /** 1 for a coordinate held at its upper bound, −1 at its lower, 0 for a free one. */
  readonly #side: Int8Array;
  readonly #boundMultipliers: T[];
  readonly #active: Constraint<T>[] = [];
  /** The inverse of the Gram matrix of the active rows, over the free coordinates. */
  readonly #inverse: T[][] = [];
  #entering?: Constraint<T>;
  #ray?: Float64Array;

  constructor(math: Arithmetic<T>, region: Region, target: Float64Array) {
    const { lower, upper, rows } = region;
    this.#math = math;
    this.#zero = math.from(0);
    this.#one = math.from(1);
    this.#region = region;
    this.#units = rows.map((row) => powerOfTwo(maxAbs(row.weights)));
    this.#x = Array.from(target, (value, i) => math.from(clamp(value, lower[i], upper[i])));
    this.#travel = new Float64Array(target.length);
    this.#side = Int8Array.from(target, (value, i) => value >= upper[i] ? 1 : -(value <= lower[i]));
    this.#boundMultipliers = this.#x.map((x, i) => this.#signed(i, math.subtract(math.from(target[i]), x)));
  }

  /** Brings in one constraint or lets one go. */
  step(): "moving" | "solved" | "blocked" {
    this.#entering ??= this.#mostViolated();
    const entering = this.#entering;
    if (!entering) return "solved";
    const direction = this.#direction(entering);
    const leaving = this.#firstToLeave(direction);
    if (direction.curvature > this.#zero) {
      const length = this.#math.divide(this.#excess(entering), direction.curvature);
      if (!leaving || length <= leaving.length) {
        this.#move(entering, direction, length);
        this.#admit(entering, direction);
        return "moving";
      }
    }
    if (!leaving) {
      const ray = direction.rows.map((rate) => this.#math.negate(rate));
      this.#ray = this.#toPrices([...this.#active, entering], [...ray, this.#one]);
      return "blocked";
    }
    this.#move(entering, direction, leaving.length);
    if (leaving.kind === "row") this.#dropRow(leaving.at);
    else this.#release(leaving.at);
    return "moving";
  }

  /** Puts the point back on the active rows, from which the updates have let it drift. */
  refine(): void {
    const math = this.#math;
    const corrections = this.#solve(this.#active.map((row) => this.#excess(row)));
    for (const [a, row] of this.#active.entries()) {
      row.multiplier = math.add(row.multiplier, corrections[a]);
      for (let k = 0; k < row.indices.length; k++) {
        const i = row.indices[k];
        if (!this.#side[i]) this.#x[i] = math.subtract(this.#x[i], math.multiply(corrections[a], row.weights[k]));
      }
    }
  }

  /** The point, with each coordinate that is within its rounding error of a bound put on it. */
  point(): Float64Array {
    const { lower, upper } = this.#region;
    return this.#travel.map((travel, i) => {
      const value = this.#math.toNumber(this.#x[i]);
      const error = this.#math.drift * travel;
      if (this.#side[i] < 0 || value <= lower[i] + error) return lower[i];
      return this.#side[i] > 0 || value >= upper[i] - error ? upper[i] : value;
    });
  }

  /** The rows' multipliers or, once blocked, a mix of the rows that the box cannot meet. */
  prices(): Float64Array {
    return this.#ray ?? this.#toPrices(this.#active, this.#active.map((row) => row.multiplier));
  }

  #toPrices(constraints: Constraint<T>[], values: T[]): Float64Array {
    const prices = new Float64Array(this.#units.length);
    for (const [a, { row }] of constraints.entries()) {
      if (row !== undefined) prices[row] = Math.max(0, this.#math.toNumber(values[a])) / this.#units[row];
    }
    return prices;
  }

  #signed(i: number, value: T): T {
    return this.#side[i] < 0 ? this.#math.negate(value) : value;
  }

  /** Taking the farthest constraint first, bound or row, spares most of the steps that a later one would undo. */
  #mostViolated(): Constraint<T> | undefined {
    const bound = this.#violatedBound();
    const row = this.#violatedRow();
    if (!bound || !row) return bound ?? row;
    const length = Math.sqrt(this.#math.toNumber(this.#inner(row.weights, row.weights)));
    const excessOf = (constraint: Constraint<T>): number => this.#math.toNumber(this.#excess(constraint));
    return excessOf(row) / length > excessOf(bound) ? row : bound;
  }

  #violatedBound(): Constraint<T> | undefined {
    const { lower, upper } = this.#region;
    const math = this.#math;
    let worst = { excess: 0, at: -1, sign: 0 };
    for (let i = 0; i < upper.length; i++) {
      if (this.#side[i]) continue;
      const value = math.toNumber(this.#x[i]);
      const excess = Math.max(value - upper[i], lower[i] - value) - math.drift * this.#travel[i];
      if (excess > worst.excess) worst = { excess, at: i, sign: value > upper[i] ? 1 : -1 };
    }
    const { at, sign } = worst;
    if (at < 0) return undefined;
    const limit = math.from(sign > 0 ? upper[at] : -lower[at]);
    return { indices: [at], weights: [math.from(sign)], limit, multiplier: this.#zero };
  }

  #violatedRow(): Constraint<T> | undefined {
    const { rows } = this.#region;
    const math = this.#math;
    const x = this.#travel.map((_, i) => math.toNumber(this.#x[i]));
    const error = x.map((value, i) => VIOLATION * Math.abs(value) + math.drift * this.#travel[i]);
    const active = new Set(this.#active.map(({ row }) => row));
    let worst = { excess: 0, at: -1 };
    for (const [r, { indices, weights, limit }] of rows.entries()) {
      if (active.has(r)) continue;
      let excess = -limit;
      for (let k = 0; k < indices.length; k++) {
        excess += weights[k] * x[indices[k]] - Math.abs(weights[k]) * error[indices[k]];
      }
      excess /= this.#units[r];
      if (excess > worst.excess) worst = { excess, at: r };
    }
    if (worst.at < 0) return undefined;
    const { indices, weights, limit } = rows[worst.at];
    const convert = (value: number): T => math.from(value / this.#units[worst.at]);
    const converted = Array.from(weights, convert);
    return { indices, weights: converted, limit: convert(limit), row: worst.at, multiplier: this.#zero };
  }

  #dot({ indices, weights }: Constraint<T>, vector: T[]): T {
    const math = this.#math;
    let total = this.#zero;
    for (let k = 0; k < indices.length; k++) {
      const value = vector[indices[k]];
      if (value) total = math.add(total, math.multiply(weights[k], value));
    }
    return total;
  }

  #excess(constraint: Constraint<T>): T {
    return this.#math.subtract(this.#dot(constraint, this.#x), constraint.limit);
  }

  /** The inverse Gram matrix times a vector. */
  #solve(vector: T[]): T[] {
    return this.#inverse.map((line) => this.#inner(line, vector));
  }

  #inner(a: T[], b: T[]): T {
    let total = this.#zero;
    for (let k = 0; k < a.length; k++) if (b[k]) total = this.#math.add(total, this.#math.multiply(a[k], b[k]));
    return total;
  }

  /** Splits the entering normal into a mix of the active constraints and a part that they leave free. */
  #direction({ indices, weights }: Constraint<T>): Direction<T> {
    const math = this.#math;
    const columns = this.#x.map(() => this.#zero);
    const free = columns.slice();
    for (let k = 0; k < indices.length; k++) {
      columns[indices[k]] = weights[k];
      if (!this.#side[indices[k]]) free[indices[k]] = weights[k];
    }
    const rows = this.#solve(this.#active.map((row) => this.#dot(row, free)));
    for (const [a, row] of this.#active.entries()) {
      for (let k = 0; k < row.indices.length; k++) {
        const i = row.indices[k];
        columns[i] = math.subtract(columns[i], math.multiply(rows[a], row.weights[k]));
      }
      this.operations += row.indices.length + 2 * rows.length;
    }
    this.operations += 2 * columns.length;
    const floor = math.negate(math.negligible);
    let curvature = this.#zero;
    for (let i = 0; i < columns.length; i++) {
      if (columns[i] > floor && columns[i] < math.negligible) columns[i] = this.#zero;
      else if (!this.#side[i]) curvature = math.add(curvature, math.multiply(columns[i], columns[i]));
    }
    return { rows, columns, curvature };
  }

  /** The active constraint whose multiplier reaches 0 first. */
  #firstToLeave(direction: Direction<T>): { kind: "row" | "bound"; at: number; length: T } | undefined {
    const { lower, upper } = this.#region;
    const math = this.#math;
    let first: { kind: "row" | "bound"; at: number; length: T } | undefined;
    const consider = (kind: "row" | "bound", at: number, multiplier: T, rate: T): void => {
      if (!(rate > math.negligible) || (first && multiplier >= math.multiply(first.length, rate))) return;
      first = { kind, at, length: multiplier > this.#zero ? math.divide(multiplier, rate) : this.#zero };
    };
    for (const [a, row] of this.#active.entries()) consider("row", a, row.multiplier, direction.rows[a]);
    for (let i = 0; i < upper.length; i++) {
      if (!this.#side[i] || lower[i] === upper[i]) continue;
      consider("bound", i, this.#boundMultipliers[i], this.#signed(i, direction.columns[i]));
    }
    return first;
  }

  #move(entering: Constraint<T>, { rows, columns }: Direction<T>, length: T): void {
    const math = this.#math;
    entering.multiplier = math.add(entering.multiplier, length);
    for (const [a, row] of this.#active.entries()) {
      row.multiplier = math.subtract(row.multiplier, math.multiply(length, rows[a]));
    }
    for (let i = 0; i < columns.length; i++) {
      if (!columns[i]) continue;
      const change = math.multiply(length, columns[i]);
      if (this.#side[i]) {
        this.#boundMultipliers[i] = math.subtract(this.#boundMultipliers[i], this.#signed(i, change));
      } else {
        this.#x[i] = math.subtract(this.#x[i], change);
        this.#travel[i] += Math.abs(math.toNumber(change));
      }
    }
  }

  /** Adds vector · vectorᵀ / divisor to the inverse: each change to the active set has this form. */
  #update(vector: T[], divisor: T): void {
    const math = this.#math;
    for (const [a, line] of this.#inverse.entries()) {
      if (!vector[a]) continue;
      const factor = math.divide(vector[a], divisor);
      for (let b = 0; b < line.length; b++) line[b] = math.add(line[b], math.multiply(factor, vector[b]));
    }
  }

  #admit(entering: Constraint<T>, { rows, curvature }: Direction<T>): void {
    this.#entering = undefined;
    if (entering.row === undefined) {
      const i = entering.indices[0];
      this.#side[i] = entering.weights[0] > this.#zero ? 1 : -1;
      this.#x[i] = this.#signed(i, entering.limit);
      this.#boundMultipliers[i] = entering.multiplier;
      this.#update(rows, curvature);
      return;
    }
    this.#active.push(entering);
    for (const line of this.#inverse) line.push(this.#zero);
    this.#inverse.push(this.#active.map(() => this.#zero));
    this.#update([...rows, this.#math.negate(this.#one)], curvature);
  }

  #dropRow(at: number): void {
    const line = this.#inverse[at].slice();
    if (line[at]) this.#update(line, this.#math.negate(line[at]));
    this.#active.splice(at, 1);
    this.#inverse.splice(at, 1);
    for (const other of this.#inverse) other.splice(at, 1);
  }

  #release(i: number): void {
    const math = this.#math;
    const column = this.#active.map((row) => row.weights[Array.prototype.indexOf.call(row.indices, i)] ?? this.#zero);
    const solved = this.#solve(column);
    this.#update(solved, math.negate(math.add(this.#one, this.#inner(column, solved))));
    this.#side[i] = 0;
  }
}
