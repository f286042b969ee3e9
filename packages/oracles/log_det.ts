import { type Immediate, type IndexSet, InputError, type Matrix, type SetFunction } from "@submax/core";
import { checkSquare, describe, toDense } from "@submax/core/internal";
import { CholeskyDecomposition } from "ml-matrix";

/**
 * f(S) = log det(I + K[S, S]), the information that S carries in a Gaussian process.
 *
 * @example
 * ```ts
 * import { logDet } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * assert.ok(Math.abs(logDet({ kernel: [[1, 1], [1, 1]] }).value([0, 1]) - Math.log(3)) < 1e-12);
 * ```
 *
 * @param options A symmetric, positive semidefinite kernel.
 */
export function logDet(options: { readonly kernel: Matrix }): Immediate<SetFunction> {
  const kernel = toDense("kernel", options.kernel), { rows: n, data } = kernel;
  checkSquare("kernel", kernel);
  return {
    domain: "set",
    dimension: n,
    borrows: true,
    value(set: IndexSet): number {
      if (!set.length) return 0;
      const factor = new CholeskyDecomposition(set.map((i) => set.map((j) => data[i * n + j] + +(i === j))));
      if (!factor.isPositiveDefinite()) throw new InputError(`kernel is not positive semidefinite on ${describe(set)}`);
      return factor.lowerTriangularMatrix.diag().reduce((total, pivot) => total + 2 * Math.log(pivot), 0);
    },
  };
}
