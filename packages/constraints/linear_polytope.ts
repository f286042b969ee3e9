import type { Matrix, Polytope } from "@submax/core";
import { loadSolver, rowsPolytope } from "@submax/linear/internal";
import { bounded } from "./_bounded.ts";
import { readRows } from "./_linear_rows.ts";

/** Options for {@linkcode linearPolytope}. */
export interface LinearPolytopeOptions {
  /** One row of coefficients, of either sign, for each inequality. */
  readonly A: Matrix;
  /** The right-hand sides. */
  readonly b: ArrayLike<number>;
  /** The bound on each coordinate, which may be `Infinity` where the rows limit it. The default is 1, or in a run the objective's. */
  readonly upper?: number | ArrayLike<number>;
}

/** A polytope that holds memory outside the garbage collector's reach. */
export interface LinearPolytope extends Polytope {
  /** Frees the HiGHS model. The polytope cannot be used afterwards. */
  dispose(): void;
}

/**
 * The points of a box with Ax ≤ b. The linear oracle re-solves a persistent HiGHS model, and every answer is tested
 * against the rows.
 *
 * @example
 * ```ts
 * import { linearPolytope } from "@submax/constraints";
 * import assert from "node:assert/strict";
 *
 * const polytope = await linearPolytope({ A: [[1, 2]], b: [2] });
 * const vertex = new Float64Array(2);
 * polytope.maximizeLinear(Float64Array.of(1, 1), vertex);
 * polytope.dispose();
 * assert.deepEqual([...vertex], [1, 0.5]);
 * ```
 *
 * @param options The rows and bounds.
 * @throws {InfeasibleError} If the polytope is empty.
 * @throws {UnboundedError} If it is unbounded.
 */
export async function linearPolytope(options: LinearPolytopeOptions): Promise<LinearPolytope> {
  const { rows, dimension } = readRows(options.A, options.b);
  const factory = await loadSolver(), disposers: (() => void)[] = [];
  const polytope = bounded(options.upper, dimension, (sides) => {
    const one = rowsPolytope(factory, rows, sides);
    return disposers.push(one.dispose.bind(one)), one;
  });
  return Object.assign(polytope, { dispose: () => disposers.splice(0).forEach((dispose) => dispose()) });
}
