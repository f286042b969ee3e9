// A table of the distances or similarities between its own rows, in the form that an objective needs.
import type { DenseMatrix } from "@submax/core";
import { entriesOf, squareOf, traitsOf } from "@submax/core/internal";
import type { Table } from "@submax/formats";

/** Similarities become 1 − s, or its like for another diagonal. Distances are taken from the greatest of them. */
export function heldAs(wanted: Table["pairwise"], { matrix, pairwise }: Table): DenseMatrix {
  const given = matrix as DenseMatrix;
  if (pairwise === wanted) return given;
  const at = entriesOf(given);
  const { greatest, ownGreatest } = traitsOf(given.rows, at);
  if (wanted === "similarities" || !ownGreatest) {
    return squareOf(given.rows, (i, j) => i === j && wanted === "distances" ? 0 : greatest - at(i, j));
  }
  return squareOf(given.rows, (i, j) => Math.max(0, (at(i, i) + at(j, j)) / 2 - at(i, j)));
}

export function meanOfBothWays(matrix: DenseMatrix): DenseMatrix {
  const at = entriesOf(matrix);
  return squareOf(matrix.rows, (i, j) => (at(i, j) + at(j, i)) / 2);
}
