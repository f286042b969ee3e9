import type { LinearRow, Matrix } from "@submax/core";
import { checkNumber, sparseRow, toDense, toVector } from "@submax/core/internal";

/** Checks Ax ≤ b and turns it into sparse rows. */
export function readRows(A: Matrix, b: ArrayLike<number>): { rows: LinearRow[]; dimension: number } {
  const { rows, columns, data } = toDense("A", A);
  checkNumber("The number of columns of A", columns, "positive count");
  const limits = toVector("b", b, rows, "finite");
  return {
    rows: Array.from(limits, (limit, r) => sparseRow(data.subarray(r * columns, (r + 1) * columns), limit)),
    dimension: columns,
  };
}
