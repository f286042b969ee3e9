import { InputError, MemoryError, Random } from "@submax/core";
import { range } from "@submax/core/internal";
import assert from "node:assert/strict";
import { kCenter } from "./k_center.ts";
import { medoids } from "./medoids.ts";
import { radiusCover } from "./radius_cover.ts";

const random = new Random(5);
const rows = (count: number, columns: number) => range(count).map(() => range(columns).map(() => random.integer(20)));
const PLAIN = {
  euclidean: (a: number[], b: number[]) => Math.sqrt(a.reduce((t, x, c) => t + (x - b[c]) ** 2, 0)),
  manhattan: (a: number[], b: number[]) => a.reduce((t, x, c) => t + Math.abs(x - b[c]), 0),
};

// Few columns go to the tree, many to the screen, and the rest to plain comparison.
for (const [count, columns, metric] of [[400, 2, "euclidean"], [700, 40, "euclidean"], [60, 3, "manhattan"]] as const) {
  Deno.test(`the objectives of reach follow their definitions on ${count} rows of ${columns}, by ${metric}`, () => {
    const features = rows(count, columns);
    const weights = features.map(() => random.integer(4));
    for (const [candidates, existing] of [[], [rows(count - 7, columns)], [undefined, rows(2, columns)]]) {
      const options = { features, metric, weights, candidates, existing };
      const set = [3, 41, 17];
      const open = [...set.map((i) => (candidates ?? features)[i]), ...existing ?? []];
      const nearest = features.map((row) => Math.min(...open.map((site) => PLAIN[metric](site, row))));
      const repeated = nearest.flatMap((distance, j) => Array(weights[j]).fill(distance)).sort((a, b) => b - a);
      for (const outliers of [0, 0.1]) {
        const f = kCenter({ ...options, outliers });
        const worst = repeated[Math.floor(outliers * repeated.length + 1e-9)];
        assert.equal(f.distance!(set), worst);
        assert.equal(f.value(set), f.ceiling! - worst);
        const state = f.incremental!();
        for (const site of set.slice(1)) state.add(site);
        assert.ok(Math.abs(state.gain(set[0]) - (f.value(set) - f.value(set.slice(1)))) < 1e-9);
      }
      for (const radius of [0, nearest[5], repeated[0], 1e6]) {
        assert.equal(radiusCover({ ...options, radius }).value(set), repeated.filter((d) => d <= radius).length);
      }
      assert.ok(Math.abs(medoids(options).distance!(set) - repeated.reduce((a, b) => a + b)) < 1e-6);
    }
  });
}

Deno.test("a radius holds the same rows as the distances say, also at its very edge and across the globe", () => {
  const features = range(300).map(() => [10 * random.integer(19) - 90, 10 * random.integer(36) - 180]);
  for (const metric of ["great-circle", "euclidean", "cosine"] as const) {
    const options = { features: features.filter((row) => row.some(Boolean)), metric };
    for (const site of range(8)) {
      const { at } = kCenter(options).reach!;
      const radius = at(site, 20 + site);
      const near = range(options.features.length).filter((j) => at(site, j) <= radius);
      assert.equal(radiusCover({ ...options, radius }).value([site]), near.length);
    }
  }
});

Deno.test("a row with no place needs no site, and is not counted as covered", () => {
  const options = { features: [[0, 0], [0, 1], [null, null]], metric: "great-circle" as const };
  assert.equal(Math.round(kCenter(options).distance!([0])), 111);
  assert.equal(radiusCover({ ...options, radius: 200 }).value([0]), 2);
});

Deno.test("bad options for reach are named", () => {
  const features = [[0, 1], [2, 3]];
  assert.throws(() => kCenter({ features, outliers: 5 }), /outliers must be a share/);
  assert.throws(() => radiusCover({ features, radius: -1 }), InputError);
  assert.throws(() => radiusCover({ features, radius: 9, maxMemory: 10 }), MemoryError);
  assert.throws(() => kCenter({ features, candidates: [[1]] }), /candidates has 1 columns/);
  assert.throws(() => kCenter({ distances: features, candidates: features }), /candidates goes with features/);
  assert.throws(() => kCenter({ features, metric: "great-circle", candidates: [[1, null]] }), /candidates row 0/);
});
