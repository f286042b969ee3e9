import { type DenseMatrix, Random } from "@submax/core";
import { Matrix, SingularValueDecomposition } from "ml-matrix";
import assert from "node:assert/strict";
import { assertClose, times, toSparse, total } from "../../tests/support.ts";
import { principalComponents } from "./projection.ts";

function dense(rows: number[][]): DenseMatrix {
  return { rows: rows.length, columns: rows[0].length, data: Float64Array.from(rows.flat()) };
}

Deno.test("dense, sparse and categorical rows get the components that a singular value decomposition gives", () => {
  const random = new Random(3);
  const kinds = times(60, () => random.integer(3));
  const numbers = kinds.map((kind) => [100 + kind + random.normal(), random.integer(2) * 8, 0.3 * random.normal()]);
  const rows = numbers.map((row, i) => [...row, ...times(3, (kind) => +(kinds[i] === kind))]);
  const { diagonal, leftSingularVectors } = new SingularValueDecomposition(new Matrix(rows).center("column"));
  const mixed = { matrix: dense(numbers), categories: [{ cells: kinds.map(String) }] };
  for (const features of [{ matrix: dense(rows) }, { matrix: toSparse(rows) }, mixed]) {
    for (const [c, { scores, share }] of principalComponents(features, times(60, (i) => i), [7], "none").entries()) {
      assertClose(share, diagonal[c] ** 2 / total(diagonal.map((size) => size ** 2)), 1e-6);
      for (const i of rows.keys()) {
        assertClose(Math.abs(scores[i]), Math.abs(diagonal[c] * leftSingularVectors.get(i, c)), 1e-3);
      }
      assert.equal(scores[60], scores[7]);
    }
  }
});

Deno.test("rows on a line have no second component, and equal rows none at all", () => {
  const shares = (rows: number[][]): number[] =>
    principalComponents({ matrix: dense(rows) }, [0, 1, 2], [], "columns").map(({ share }) => +share.toFixed(9));
  assert.deepEqual(shares([[1, 2, NaN], [2, 4, NaN], [4, 8, NaN]]), [1, 0]);
  assert.deepEqual(shares([[1, 2, 3], [1, NaN, 3], [1, 2, 3]]), [0, 0]);
});
