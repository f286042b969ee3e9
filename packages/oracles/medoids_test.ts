import { Random } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import assert from "node:assert/strict";
import { checkAgainst } from "./_medoids_check_test.ts";
import { medoids } from "./medoids.ts";

type Between = (a: number[], b: number[]) => number;

const radians = (degrees: number): number => degrees * Math.PI / 180;
const haversine = (degrees: number): number => Math.sin(radians(degrees) / 2) ** 2;

const PLAIN: Record<"euclidean" | "manhattan" | "cosine" | "great-circle", Between> = {
  euclidean: (a, b) => Math.hypot(...a.map((x, c) => x - b[c])),
  manhattan: (a, b) => sum(a.map((x, c) => Math.abs(x - b[c]))),
  cosine: (a, b) => 1 - sum(a.map((x, c) => x * b[c])) / Math.hypot(...a) / Math.hypot(...b),
  "great-circle": (a, b) => {
    const across = Math.cos(radians(a[0])) * Math.cos(radians(b[0])) * haversine(a[1] - b[1]);
    return 2 * 6371.0088 * Math.asin(Math.sqrt(haversine(a[0] - b[0]) + across));
  },
};

Deno.test("medoids of features follow the definition, in each metric, with and without the screen", () => {
  const random = new Random(2);
  for (const metric of ["euclidean", "manhattan", "cosine", "great-circle"] as const) {
    for (const [rows, spread, simd] of [[12, 1, true], [801, 1, true], [801, 1e-3, true], [801, 1, false]] as const) {
      const features = range(rows).map(
        () => [80 - 170 * spread * random.uniform(), 170 - 350 * spread * random.uniform()],
      );
      const weights = range(rows).map((j) => j % 5 ? 3 * random.uniform() : 0);
      checkAgainst({ features, metric, simd }, weights, (i, j) => PLAIN[metric](features[i], features[j]));
    }
  }
});

Deno.test("medoids of distances follow the definition, square or sites by customers", () => {
  const random = new Random(3);
  for (const customers of [4, 10, 25]) {
    const distances = range(10).map(() => range(customers).map(() => 50 * random.uniform()));
    checkAgainst({ distances }, range(customers).map((j) => j % 3), (i, j) => distances[i][j]);
  }
});

Deno.test("medoids refuse what has no distance", () => {
  assert.throws(() => medoids({}), /either features or distances/);
  assert.throws(() => medoids({ distances: [[1, -1]] }), /distances/);
  assert.throws(() => medoids({ distances: [[1]], metric: "cosine" }), /metric goes with features/);
  assert.throws(() => medoids({ features: [[1], [2]], weights: 0 }), /all 0/);
  assert.throws(() => medoids({ features: [[1], [0]], metric: "cosine" }), /row 1 is all zeros/);
  assert.throws(() => medoids({ features: [[1, 2, 3]], metric: "great-circle" }), /two columns/);
  assert.throws(() => medoids({ features: [[0, 0], [151, -33]], metric: "great-circle" }), /row 1 must be a latitude/);
});

Deno.test("under great-circle, a row with no place adds no distance and is the worst of sites", () => {
  const random = new Random(6);
  const placed = (i: number): boolean => i % 10 > 0;
  const features = range(801).map((i) => [placed(i) ? 50 + random.normal() : NaN, 10 + random.normal()]);
  const f = medoids({ features, metric: "great-circle" });
  const farthest = f.distance!([0]) / range(801).filter(placed).length;
  const between = (i: number, j: number): number => PLAIN["great-circle"](features[i], features[j]);
  assert.ok(range(801).every((j) => !placed(j) || between(2, j) < farthest));
  const at = (i: number, j: number): number => !placed(j) ? 0 : placed(i) ? between(i, j) : farthest;
  checkAgainst({ features, metric: "great-circle" }, range(801).fill(1), at);
});
