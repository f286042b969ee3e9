import { Random } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import assert from "node:assert/strict";
import { assignRows, facilityLocation, featureBased, graphCut, logDet, medoids, saturatedCoverage } from "./mod.ts";

const random = new Random(3);
// Enough rows for the screen to take part.
const features = range(700).map(() => range(4).map(() => random.uniform() - 0.5));
const weights = features.map(() => random.integer(3));
const selected = [650, 3, 77];

const dot = (a: number[], b: number[]): number => sum(a.map((x, c) => x * b[c]));
const euclidean = (a: number[], b: number[]): number => Math.hypot(...a.map((x, c) => x - b[c]));
const manhattan = (a: number[], b: number[]): number => sum(a.map((x, c) => Math.abs(x - b[c])));
const cosine = (a: number[], b: number[]): number => 1 - dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));

Deno.test("assignRows finds the nearest chosen row, even where weight or similarity is 0", () => {
  const cases = [
    [medoids({ features, weights }), euclidean],
    [medoids({ features, weights, metric: "manhattan" }), manhattan],
    [medoids({ features, metric: "cosine" }), cosine],
    [facilityLocation({ features }), cosine],
    [facilityLocation({ features, similarity: "rbf", gamma: 1e4 }), euclidean],
    [logDet({ features, similarity: "euclidean" }), euclidean],
    [logDet({ features, maxMemory: 1000 }), cosine],
    [graphCut({ features }), cosine],
    [saturatedCoverage({ features, similarity: "rbf" }), euclidean],
  ] as const;
  for (const [objective, between] of cases) {
    const { representative, distance, counts } = assignRows(objective, selected);
    for (const [j, row] of features.entries()) {
      const apart = selected.map((i) => between(features[i], row));
      assert.equal(representative[j], selected[apart.indexOf(Math.min(...apart))]);
      assert.ok(Math.abs(distance![j] - Math.min(...apart)) < 1e-12);
    }
    assert.deepEqual(counts, selected.map((i) => representative.filter((owner) => owner === i).length));
  }
});

Deno.test("assignRows adds up weights, and lets equal rows stand for themselves", () => {
  const { counts, totals } = assignRows(medoids({ features: [[0], [0], [9], [8]], weights: [1, 2, 3, 4] }), [2, 1, 0]);
  assert.deepEqual([counts, totals], [[2, 1, 1], [7, 2, 1]]);
});

Deno.test("assignRows serves customers, and leaves out what a kernel does not reach", () => {
  const sites = assignRows(medoids({ distances: [[1, 5, 4], [6, 2, 3]] }), [0, 1]);
  assert.deepEqual([[...sites.representative], [...sites.distance!], sites.square], [[0, 1, 1], [1, 2, 3], false]);
  const kernel = assignRows(facilityLocation({ kernel: [[1, 0.5, 0], [0.5, 1, 0], [0, 0, 1]] }), [0]);
  assert.deepEqual([[...kernel.representative], [...kernel.similarity!], kernel.counts], [[0, 0, -1], [1, 0.5, 0], [
    2,
  ]]);
  assert.throws(() => assignRows(featureBased({ features: [[1]] }), [0]), /does not compare rows/);
});

Deno.test("assignRows gives no representative to a row without a place", () => {
  const depots = medoids({ features: [[50, 10], [51, null], [50, 11]], metric: "great-circle" });
  const people = medoids({ features: [[1, "a"], [null, null], [2, null]], metric: "mixed" });
  for (const objective of [depots, people]) {
    const { representative, distance, counts } = assignRows(objective, [0]);
    assert.deepEqual([[...representative], distance![1], counts], [[0, -1, 0], NaN, [2]]);
  }
});
