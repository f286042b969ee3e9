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

Deno.test("a slow problem of medoids is searched among near rows, and still finds each cluster's best row", async () => {
  const random = new Random(2);
  const clusters = 30;
  // The first rows are the clusters' centres, which in so many dimensions are far better than any other row.
  const features = range(1500).map((i) =>
    range(48).map(() => 10 * (i % clusters) + (i < clusters ? 0 : random.normal()))
  );
  const objective = medoids({ features, metric: "manhattan" });
  const { selected, stages } = await maximize({ objective, constraint: uniformMatroid({ k: clusters }) });
  assert.equal(stages[0], "swaps among near rows");
  assert.deepEqual(selected.toSorted((a, b) => a - b), range(clusters));
});
