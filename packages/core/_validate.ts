import { DimensionError, InputError } from "./errors.ts";
import type { DenseMatrix, Matrix } from "./matrix.ts";

/** A short rendering of any value for an error message. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (Array.isArray(value) || value instanceof Float64Array) {
    const shown = Array.from(value.slice(0, 12), (item) => typeof item === "object" ? "…" : String(item));
    return `[${shown.join(", ")}${value.length > 12 ? `, … ${value.length} in all` : ""}]`;
  }
  if (typeof value === "function") return "a function";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The kinds of number that options take. */
export type NumberKind = "finite" | "non-negative" | "positive" | "probability" | "count" | "positive count" | "limit";

const KINDS: Record<NumberKind, [expected: string, holds: (value: number) => boolean]> = {
  "finite": ["a finite number", Number.isFinite],
  "non-negative": ["a finite number of at least 0", (value) => value >= 0 && value < Infinity],
  "positive": ["a finite number above 0", (value) => value > 0 && value < Infinity],
  "probability": ["a number from 0 to 1", (value) => value >= 0 && value <= 1],
  "count": ["a whole number of at least 0", (value) => Number.isSafeInteger(value) && value >= 0],
  "positive count": ["a whole number of at least 1", (value) => Number.isSafeInteger(value) && value >= 1],
  "limit": ["a number of at least 0", (value) => value >= 0],
};

export function checkNumber(name: string, value: unknown, kind: NumberKind): number {
  const [expected, holds] = KINDS[kind];
  if (typeof value === "number" && holds(value)) return value;
  throw new InputError(`${name} must be ${expected}, found ${describe(value)}`);
}

export function checkLength(name: string, found: number, expected: number): void {
  if (found !== expected) throw new DimensionError(`${name} must have ${expected} entries, found ${found}`);
}

export function checkList<T>(name: string, list: ArrayLike<T>): ArrayLike<T> {
  if (typeof list === "object" && typeof list?.length === "number") return list;
  throw new InputError(`${name} must be an array, found ${describe(list)}`);
}

/** A checked copy of `values`; one number stands for `length` equal entries. */
export function toVector(
  name: string,
  values: number | ArrayLike<number>,
  length: number,
  kind: NumberKind,
): Float64Array {
  if (typeof values === "number") return new Float64Array(length).fill(checkNumber(name, values, kind));
  checkLength(name, checkList(name, values).length, length);
  const vector = new Float64Array(length), holds = KINDS[kind][1];
  for (let i = 0; i < length; i++) {
    const value = values[i];
    vector[i] = typeof value === "number" && holds(value) ? value : checkNumber(`${name}[${i}]`, value, kind);
  }
  return vector;
}

/** A checked matrix in one array. A `DenseMatrix` is not copied. */
export function toDense(name: string, matrix: Matrix, kind: NumberKind = "finite"): DenseMatrix {
  if (typeof matrix === "object" && matrix !== null && "data" in matrix) {
    const { rows, columns, data } = matrix, holds = KINDS[kind][1];
    checkLength(`${name}.data`, data.length, rows * columns);
    for (let k = 0; k < data.length; k++) {
      if (!holds(data[k])) checkNumber(`${name}[${Math.floor(k / columns)}][${k % columns}]`, data[k], kind);
    }
    return matrix;
  }
  const rows = checkList(name, matrix).length, columns = rows ? checkList(`${name}[0]`, matrix[0]).length : 0;
  const data = new Float64Array(rows * columns);
  for (let i = 0; i < rows; i++) {
    data.set(toVector(`${name}[${i}]`, checkList(`${name}[${i}]`, matrix[i]), columns, kind), i * columns);
  }
  return { rows, columns, data };
}

/** Checks a function's `features`, where it has any: a row of finite numbers for each element, all of one length. */
export function checkFeatures(
  { domain, dimension, features }: { domain: string; dimension: number; features?: ArrayLike<ArrayLike<number>> },
): void {
  if (features === undefined) return;
  if (domain !== "set") throw new InputError("features are only for set functions");
  if (checkList("features", features).length !== dimension) {
    throw new DimensionError(
      `features must have a row for each of the ${dimension} elements, found ${features.length}`,
    );
  }
  const columns = checkList("features[0]", features[0]).length;
  if (!columns) throw new InputError("features[0] is empty; expected at least one number in each row");
  for (let i = 0; i < dimension; i++) {
    toVector(`features[${i}]`, checkList(`features[${i}]`, features[i]), columns, "finite");
  }
}

export function checkSquare(name: string, { rows, columns }: { rows: number; columns: number }): void {
  if (rows !== columns) throw new DimensionError(`${name} is not square: it has ${rows} rows and ${columns} columns`);
}

/** The distinct elements of `set`, each checked to be below `dimension`. */
export function checkElements(name: string, set: ArrayLike<number>, dimension: number): number[] {
  return [
    ...new Set(Array.from(checkList(name, set), (element, k) => {
      if (Number.isInteger(element) && element >= 0 && element < dimension) return element;
      throw new InputError(`${name}[${k}] must be an element from 0 to ${dimension - 1}, found ${describe(element)}`);
    })),
  ];
}

export function checkChoice<T extends string>(name: string, value: T, choices: readonly T[]): T {
  if (choices.includes(value)) return value;
  throw new InputError(`${name} must be one of ${choices.join(", ")}; found ${describe(value)}`);
}
