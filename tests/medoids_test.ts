import { uniformMatroid } from "@submax/constraints";
import { Random } from "@submax/core";
import { range } from "@submax/core/internal";
import { maximize } from "@submax/optimizers";
import { medoids } from "@submax/oracles";
import assert from "node:assert/strict";

Deno.test("the gap of medoids is a share of the distance, however large the value", async () => {
  const random = new Random(1);
  // The outlier makes the constant so large that any answer is within the gap by value.
  const features = [...range(200).map(() => [random.normal(), random.normal()]), [1e4, 0]];
  const problem = { objective: medoids({ features }), constraint: uniformMatroid({ k: 8 }), gap: 0.01 };
  const { distance, distanceBound, stopReason } = await maximize(problem);
  assert.ok(stopReason === "gap" || stopReason === "optimal");
  assert.ok(distance! <= 1.01 * distanceBound!);
  const greedy = await maximize({ ...problem, algorithm: "lazy-greedy" });
  assert.match(greedy.warnings.join(), /gap of 1% was not reached/);
});

Deno.test("a large problem of medoids starts from a pool, and still finds the clusters and proves it", async () => {
  const random = new Random(2);
  const features = range(12_000).map((i) => [10 * (i % 50) + random.normal(), random.normal()]);
  const problem = { objective: medoids({ features, threads: 1 }), constraint: uniformMatroid({ k: 50 }), gap: 0.02 };
  const { distance, distanceBound, stages } = await maximize(problem);
  assert.equal(stages[0], "lazy greedy on a sample");
  const toCentres = features.reduce((total, [x, y], i) => total + Math.hypot(x - 10 * (i % 50), y), 0);
  assert.ok(distance! < 1.01 * toCentres);
  assert.ok(distanceBound! <= distance! && distance! < 1.02 * distanceBound!);
});
