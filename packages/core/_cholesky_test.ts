import { determinant, inverse, Matrix } from "ml-matrix";
import assert from "node:assert/strict";
import { Cholesky } from "./_cholesky.ts";
import { dot, range } from "./_vector.ts";
import { Random } from "./random.ts";

function lowerOf(matrix: number[][]): Float64Array[] {
  return matrix.map((row, r) => Float64Array.from(row.slice(0, r + 1)));
}

function near(found: number, wanted: number): void {
  assert.ok(Math.abs(found - wanted) < 1e-10, `${found}, not ${wanted}`);
}

Deno.test("a factor gives the determinant, inverse and solutions, however its rows came", () => {
  const random = new Random(1);
  for (const size of [1, 3, 4, 6, 13]) {
    const points = range(size).map(() => Float64Array.from(range(3), () => random.normal()));
    const matrix = points.map((a) => points.map((b) => dot(a, b) + Number(a === b)));
    const inverted = inverse(new Matrix(matrix));
    const grown = new Cholesky();
    const [first, ...rest] = lowerOf(matrix);
    grown.append(first);
    Array.from(grown.appendAll(rest));
    const single = new Cholesky();
    for (const row of lowerOf(matrix)) single.append(row);
    for (const factor of [Cholesky.of(lowerOf(matrix))!, grown, single]) {
      near(factor.logDeterminant, Math.log(determinant(matrix)));
      factor.inverse().forEach((row, r) => row.forEach((entry, c) => near(entry, inverted.get(r, c))));
      factor.solve(Float64Array.from(matrix[0])).forEach((entry, r) => near(entry, Number(r === 0)));
      const halfway = matrix.map((row) => Float64Array.from(row));
      factor.forwardAll(halfway);
      halfway.forEach((row, r) => near(dot(row, halfway[0]), matrix[r][0]));
    }
  }
});

Deno.test("a pivot that is not positive is refused, or raised if that is asked for", () => {
  const singular = [[4, 2], [2, 1]];
  assert.equal(Cholesky.of(lowerOf(singular)), undefined);
  assert.equal(Cholesky.of(lowerOf([[NaN]]), 0.25), undefined);
  assert.deepEqual(Cholesky.of(lowerOf(singular), 0.25)!.pivots, Float64Array.of(2, 0.5));
  const factor = Cholesky.of(lowerOf([[4]]))!;
  assert.deepEqual([factor.append(Float64Array.of(4, 1)), factor.size], [false, 1]);
  assert.deepEqual([factor.append(Float64Array.of(4, 1), 9), factor.pivots[1]], [true, 3]);
});
