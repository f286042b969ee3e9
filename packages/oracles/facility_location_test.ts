import { type IndexSet, Random } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import assert from "node:assert/strict";
import { facilityLocation } from "./facility_location.ts";
import { mixture } from "./mixture.ts";
import { saturatedCoverage } from "./saturated_coverage.ts";

Deno.test("weighted facility location follows its definition, and its screen bounds the gains", () => {
  const random = new Random(5);
  for (const [rows, simd] of [[10, true], [701, true], [701, false]] as const) {
    const features = range(rows).map(() => range(3).map(() => random.normal()));
    const weights = range(rows).map((j) => j % 4 ? 50 * random.uniform() : 0);
    const cosine = (a: number[], b: number[]): number =>
      sum(a.map((x, c) => x * b[c])) / Math.hypot(...a) / Math.hypot(...b);
    const plain = (set: IndexSet): number =>
      sum(features.map((row, j) => weights[j] * Math.max(0, ...set.map((i) => cosine(features[i], row)))));
    const f = facilityLocation({ features, weights, simd });
    const state = f.incremental!();
    const bound = new Float64Array(1);
    assert.equal(!!state.screen, rows > 10);
    for (const next of range(8)) {
      const gain = plain(range(next + 1)) - plain(range(next));
      assert.ok(Math.abs(f.value(range(next)) - plain(range(next))) < 1e-8);
      state.screen?.bounds([next], bound);
      assert.ok(!state.screen || (bound[0] >= gain && bound[0] < gain + 0.01 * rows));
      state.add(next);
    }
  }
});

Deno.test("a kernel that looks like distances draws a warning, and no other does", () => {
  const distances = range(5).map((a) => range(5).map((b) => Math.abs(a - b)));
  const objective = facilityLocation({ kernel: distances });
  for (const f of [objective, saturatedCoverage({ kernel: distances }), mixture({ parts: [{ objective }] })]) {
    assert.match(f.warnings![0], /looks like distances/);
  }
  for (const entry of [(d: number) => 1 / (1 + d), (d: number) => -d, (d: number) => +(d === 1)]) {
    assert.equal(facilityLocation({ kernel: distances.map((row) => row.map(entry)) }).warnings, undefined);
  }
});
