import type { ContinuousFunction, Immediate, Matrix } from "@submax/core";
import { checkLength, checkSquare, toDense, toVector } from "@submax/core/internal";
import { quadraticShape } from "./_quadratic_shape.ts";

/** Options for {@linkcode quadratic}. */
export interface QuadraticOptions {
  /** A square matrix. The function is DR-submodular when no entry of H + Hᵀ is positive. */
  readonly H: Matrix;
  /** The linear term. The default is the least that makes such a function monotone on its domain. */
  readonly b?: ArrayLike<number>;
  /** The far corner of the domain. The default is 1. */
  readonly upper?: number | ArrayLike<number>;
}

/**
 * F(x) = ½·xᵀHx + bᵀx, the objective of non-concave quadratic programming (NQP).
 *
 * @example
 * ```ts
 * import { quadratic } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * assert.equal(quadratic({ H: [[-2, -1], [-1, -2]] }).value(Float64Array.of(1, 0)), 2);
 * ```
 *
 * @param options The coefficients and the domain.
 */
export function quadratic(options: QuadraticOptions): Immediate<ContinuousFunction> {
  const given = toDense("H", options.H), d = given.rows;
  checkSquare("H", given);
  const H = Float64Array.from(given.data, (entry, k) => (entry + given.data[(k % d) * d + Math.floor(k / d)]) / 2);
  const upper = toVector("upper", options.upper ?? 1, d, "non-negative");
  const rowTimes = (i: number, x: Float64Array, columns: number): number => {
    let total = 0;
    for (let j = 0, start = i * d; j < columns; j++) total += H[start + j] * x[j];
    return total;
  };
  const b = options.b ? toVector("b", options.b, d, "finite") : upper.map((_, i) => -rowTimes(i, upper, d));
  return {
    domain: "continuous",
    dimension: d,
    upper,
    // The default b is made for the box, which is then no oversight.
    upperIsDefault: options.upper === undefined && options.b !== undefined,
    shape: quadraticShape(H, b, upper),
    borrows: true,
    value(x: Float64Array): number {
      checkLength("x", x.length, d);
      let total = 0;
      for (let i = 0; i < d; i++) if (x[i] !== 0) total += x[i] * (b[i] + rowTimes(i, x, i) + H[i * d + i] * x[i] / 2);
      return total;
    },
    gradient(x: Float64Array, out: Float64Array): void {
      for (let i = 0; i < d; i++) out[i] = b[i] + rowTimes(i, x, d);
    },
  };
}
