import { type DenseMatrix, Random } from "@submax/core";
import { range } from "@submax/core/internal";
import assert from "node:assert/strict";
import { atOnce } from "../similarity/_neighbours.ts";
import { squaredDistance } from "../similarity/_similarity.ts";
import { Space } from "./_space.ts";

function cloud(rows: number, columns: number): DenseMatrix {
  const random = new Random(rows);
  return { rows, columns, data: new Float64Array(rows * columns).map(() => 1000 + random.normal()) };
}

/** The share of the true nearest that were found, over the first hundred queries. */
function recall(points: DenseMatrix, queries: Int32Array, among: Int32Array, found: Int32Array): number {
  const count = found.length / queries.length;
  let hits = 0;
  for (const [q, query] of queries.subarray(0, 100).entries()) {
    const distances = Float64Array.from(among, (row) => squaredDistance(points, query, points, row)).sort();
    const listed = [...new Set(found.subarray(q * count, (q + 1) * count))].filter((row) => among.includes(row));
    hits += listed.filter((row) => squaredDistance(points, query, points, row) <= distances[count - 1]).length;
  }
  return hits / (100 * count);
}

Deno.test("a space finds nearly all nearest rows, beside an outlier, and alike however it computes", () => {
  const points = cloud(4001, 5);
  points.data[7000] = 1e9;
  const queries = Int32Array.from(range(points.rows));
  const among = queries.filter((row) => row % 3 > 0);
  const found = atOnce(new Space(points, { threads: 1 }).nearest(queries, among, 7));
  assert.ok(recall(points, queries, among, found) > 0.95);
  assert.deepEqual(atOnce(new Space(points, { simd: false }).nearest(queries, among, 7)), found);
  const exact = atOnce(new Space(points, { threads: 2 }).nearest(queries, among, 7, Infinity));
  assert.ok(recall(points, queries, among, exact) > 0.995);
});

Deno.test("a space pads short lists, and finds rows near means", () => {
  const space = new Space({ rows: 4, columns: 1, data: Float64Array.of(0, 4, 10, 30) }, {});
  assert.deepEqual([...atOnce(space.nearest(Int32Array.of(3), Int32Array.of(0, 2), 3))], [2, 0, -1]);
  const means = space.means(Int32Array.of(0, 3), Int32Array.of(0, 2), Int32Array.of(0, 0));
  assert.deepEqual([...atOnce(space.nearest(means, Int32Array.of(0, 1, 2, 3), 1))], [1, 3]);
});
