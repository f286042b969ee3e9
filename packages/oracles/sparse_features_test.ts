import assert from "node:assert/strict";
import { Random, type SparseMatrix } from "@submax/core";
import { assertClose, subsets, times, toSparse } from "../../tests/support.ts";
import { facilityLocation, graphCut, logDet, medoids, saturatedCoverage } from "./mod.ts";

const random = new Random(5);
const ROWS = times(5, (i) => times(30, (c) => c === i || random.uniform() < 0.15 ? random.normal() : 0));
// A near twin, whose distance cannot be had from dot products.
ROWS.push(ROWS[0].map((entry) => entry * (1 + 1e-8)));

Deno.test("sparse features give the values of dense ones", () => {
  for (const similarity of ["cosine", "rbf", "euclidean"] as const) {
    for (const objective of [facilityLocation, logDet, saturatedCoverage, graphCut]) {
      const rows = [...ROWS, times(30, () => 0)];
      const dense = objective({ features: rows, similarity });
      const sparse = objective({ features: toSparse(rows), similarity });
      for (const set of subsets(rows.length)) assertClose(sparse.value(set), dense.value(set), 1e-11);
    }
  }
  for (const metric of ["euclidean", "manhattan", "cosine", "mixed"] as const) {
    const dense = medoids({ features: ROWS, metric });
    const sparse = medoids({ features: toSparse(ROWS), metric });
    for (const set of subsets(ROWS.length).slice(1)) assertClose(sparse.distance!(set), dense.distance!(set), 1e-11);
  }
});

Deno.test("sparse features are not filled in", () => {
  // In full, this would take 320 GB.
  const [rows, columns] = [20_000, 2_000_000];
  const features: SparseMatrix = {
    rows,
    columns,
    starts: Int32Array.from(times(rows + 1, (i) => i)),
    indices: Int32Array.from(times(rows, (i) => i % 4 * 600_000)),
    values: new Float64Array(rows).fill(2),
  };
  assert.equal(facilityLocation({ features }).value([0, 1]), rows / 2);
  assert.equal(medoids({ features, metric: "manhattan" }).distance!([0, 1]), 2 * rows);
});
