import { InfeasibleError, type Matrix, type Polytope, UnboundedError } from "@submax/core";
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
  const factory = await loadSolver();
  const disposers: (() => void)[] = [];
  const make = (sides: Float64Array): Polytope => {
    const one = rowsPolytope(factory, rows, sides);
    disposers.push(one.dispose.bind(one));
    return one;
  };
  let polytope: Polytope;
  try {
    polytope = bounded(options.upper, dimension, make);
  } catch (error) {
    if (options.upper !== undefined || !(error instanceof InfeasibleError)) throw error;
    polytope = beyondUnitCube(dimension, rows, make);
  }
  return Object.assign(polytope, { dispose: () => disposers.splice(0).forEach((dispose) => dispose()) });
}

/** Rows that no point of the unit cube keeps may still be kept in an objective's larger domain. */
function beyondUnitCube(dimension: number, rows: Polytope["rows"], make: (sides: Float64Array) => Polytope): Polytope {
  try {
    make(new Float64Array(dimension).fill(Infinity));
  } catch (error) {
    if (!(error instanceof UnboundedError)) throw error;
  }
  const refuse = (): never => {
    throw new InfeasibleError("The polytope is empty: no x up to the default upper of 1 has Ax ≤ b; set upper");
  };
  const upper = new Float64Array(dimension).fill(1);
  return { dimension, rows, upper, maximizeLinear: refuse, project: refuse, within: refuse, withUpper: make };
}
