import { type BitMatrix, Random, type SparseMatrix } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import assert from "node:assert/strict";
import { facilityLocation, logDet, medoids, type MedoidsOptions } from "../mod.ts";
import { distancesOf } from "../similarity/_distances_of.ts";
import { sparsePart } from "../similarity/_sparse_features.ts";

function hamming(a: number[], b: number[]): number {
  return sum(a.map((bit, c) => bit ^ b[c]));
}

function jaccard(a: number[], b: number[]): number {
  return hamming(a, b) / sum(a.map((bit, c) => bit | b[c])) || 0;
}

/** The first two rows are empty. */
function randomBits(rows: number, columns: number, share: number, seed: number): number[][] {
  const random = new Random(seed);
  return range(rows).map((i) => range(columns).map(() => +(i > 1 && random.uniform() < share)));
}

function inGroups(row: number[], size: number): number[] {
  return range(Math.ceil(row.length / size)).map((k) =>
    parseInt(row.slice(size * k, size * k + size).join("").padEnd(size, "1"), 2)
  );
}

/** The spare bits of each last byte are set, and must not count. */
function packed(rows: number[][]): BitMatrix {
  return {
    rows: rows.length,
    columns: rows[0].length,
    bytes: Uint8Array.from(rows.flatMap((row) => inGroups(row, 8))),
  };
}

function sparse(rows: number[][]): SparseMatrix {
  return sparsePart({ rows: rows.length, columns: rows[0].length, data: Float64Array.from(rows.flat()) });
}

const FORMS: ((rows: number[][]) => MedoidsOptions["features"])[] = [
  (rows) => rows,
  (rows) => rows.map((row) => row.map(Boolean)),
  (rows) => rows.map((row) => row.join("")),
  (rows) => rows.map((row) => `0x${inGroups(row, 4).map((digit) => digit.toString(16)).join("")}`),
  packed,
  sparse,
];

Deno.test("jaccard and hamming follow their definitions in every form, with and without WebAssembly", () => {
  for (const [columns, share] of [[12, 0.4], [1100, 0.5], [2048, 0.002]]) {
    const rows = randomBits(40, columns, share, columns);
    const sites = randomBits(5, columns, share, 1);
    for (const [k, form] of FORMS.entries()) {
      for (const [metric, plain] of [["jaccard", jaccard], ["hamming", hamming]] as const) {
        const options = { features: form(rows), metric, simd: k % 2 === 0 };
        const other = FORMS[(k + 1) % FORMS.length](sites);
        const own = distancesOf({ ...options, existing: other });
        const apart = distancesOf({ ...options, candidates: other });
        const some = own.toward!([7, 3, 9]).toward!([2]);
        for (const [j, row] of rows.entries()) {
          for (const i of [0, 1, 9, 39]) assert.equal(own.at(i, j), plain(rows[i], row));
          assert.equal(some.at(j, 0), plain(row, rows[9]));
          assert.equal(apart.at(4, j), plain(sites[4], row));
          assert.ok(apart.at(4, j) < apart.far);
          assert.equal(own.current![j], Math.min(...sites.map((site) => plain(site, row))));
        }
      }
    }
  }
});

Deno.test("packed rows get jaccard, and can be compared by another metric", () => {
  const features = packed([[1, 1, 0], [0, 1, 1]]);
  assert.equal(medoids({ features }).distance!([0]), 2 / 3);
  assert.equal(medoids({ features, metric: "euclidean" }).distance!([0]), Math.SQRT2);
});

Deno.test("the tanimoto similarity is that of the plain kernel, with existing rows and a query too", () => {
  const rows = randomBits(12, 70, 0.2, 3);
  const kernel = rows.map((a) => rows.map((b) => 1 - jaccard(a, b)));
  const features = packed(rows.slice(0, 9));
  const whole = logDet({ kernel });
  const given = logDet({ features, existing: packed(rows.slice(9)) });
  assert.ok(Math.abs(given.value([0, 1, 4]) - whole.value([0, 1, 4, 9, 10, 11]) + whole.value([9, 10, 11])) < 1e-12);
  const informed = logDet({ features, existing: packed([rows[9]]), query: packed(rows.slice(10)) });
  const mutual = whole.value([4, 9]) + whole.value([9, 10, 11]) - whole.value([4, 9, 10, 11]) - whole.value([9]);
  assert.ok(Math.abs(informed.value([4]) - mutual) < 1e-12);
  const covered = facilityLocation({ features: rows, similarity: "tanimoto" }).value([0, 5]);
  assert.ok(Math.abs(covered - facilityLocation({ kernel }).value([0, 5])) < 1e-12);
});

Deno.test("what is not bits is refused by its place", () => {
  const metric = "tanimoto";
  assert.throws(() => medoids({ features: [[0, 1], [3, 0]], metric }), /features\[1\]\[0\] is 3, but jaccard/);
  assert.throws(() => medoids({ features: sparse([[0, 2]]), metric }), /features\[0\]\[1\] is 2/);
  assert.throws(() => medoids({ features: ["01", "012"], metric }), /features\[1\] has 3 digits/);
  assert.throws(() => medoids({ features: ["01", "12"], metric }), /features\[1\] must be binary/);
  assert.throws(() => medoids({ features: ["01"], existing: ["011"], metric }), /existing has 3 bits/);
  assert.throws(() => medoids({ features: { rows: 2, columns: 9, bytes: new Uint8Array(2) } }), /features.bytes/);
});
