import type { Matrix, SetSystem } from "@submax/core";
import { rowSystem } from "@submax/core/internal";
import { readRows } from "./_linear_rows.ts";

/**
 * The sets whose 0/1 vector x has Ax ≤ b. Negative entries express minimums and implications.
 *
 * @example
 * ```ts
 * import { linearConstraint } from "@submax/constraints";
 * import assert from "node:assert/strict";
 *
 * const oneOrTwo = linearConstraint({ A: [[1, 1, 1], [-1, -1, -1]], b: [2, -1] });
 * assert.deepEqual([[], [0], [0, 1, 2]].map(oneOrTwo.isFeasible), [false, true, false]);
 * ```
 *
 * @param options One row of coefficients and one right-hand side for each inequality.
 */
export function linearConstraint(options: { readonly A: Matrix; readonly b: ArrayLike<number> }): SetSystem {
  const { rows, dimension } = readRows(options.A, options.b);
  return rowSystem(rows, dimension);
}
