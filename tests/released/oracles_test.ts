import assert from "node:assert/strict";
import { budgetPolytope, uniformMatroid } from "@submax/constraints";
import type { Immediate, SetFunction } from "@submax/core";
import { maximize } from "@submax/optimizers";
import * as oracles from "@submax/oracles";
import { checkOutcome, checkPoint, covered, near, optimum, SETS } from "./support.ts";

const features = [[1, 0], [0, 2], [3, 4], [4, 3]];
const kernel = [[1, 0.5, 0, 0], [0.5, 1, 0.25, 0], [0, 0.25, 1, 0], [0, 0, 0, 1]];
const probabilities = [[0.5, 0], [0.5, 0.2], [0, 0.9], [0.1, 0.1]];
const graph = { nodeCount: 4, sources: [0, 1, 2], targets: [1, 2, 3], weights: [1, 2, 3] };
const dense = { rows: 4, columns: 2, data: Float64Array.from(features.flat()) };
const sparse = {
  rows: 4,
  columns: 2,
  starts: Int32Array.of(0, 1, 2, 4, 6),
  indices: Int32Array.of(0, 1, 0, 1, 0, 1),
  values: Float64Array.of(1, 2, 3, 4, 4, 3),
};

/** Each objective, and its value on {0, 1} as worked out by hand. */
const OBJECTIVES: Record<string, [() => Immediate<SetFunction>, number]> = {
  "facility location": [() => oracles.facilityLocation({ features }), 3.6],
  "facility location with options": [
    () => oracles.facilityLocation({ features: dense, similarity: "cosine", threads: 1, simd: false, maxMemory: 1e9 }),
    3.6,
  ],
  "facility location by rbf": [
    () => oracles.facilityLocation({ features, similarity: "rbf", gamma: 0.1 }),
    2 + Math.exp(-1.3) + Math.exp(-1.7),
  ],
  "facility location of other rows": [() => oracles.facilityLocation({ features, represent: [[3, 4]] }), 0.8],
  "facility location by kernel": [() => oracles.facilityLocation({ kernel }), 2.25],
  "log-det": [() => oracles.logDet({ kernel }), Math.log(3.75)],
  "saturated coverage": [() => oracles.saturatedCoverage({ kernel, saturation: 0.5 }), 0.75 + 0.875 + 0.25],
  "graph cut": [() => oracles.graphCut({ graph, penalty: 1 }), 2],
  "feature-based": [() => oracles.featureBased({ features: sparse }), 1 + Math.SQRT2],
  "feature-based by log": [() => oracles.featureBased({ features, concave: "log" }), Math.log(6)],
  "feature-based with a cap": [() => oracles.featureBased({ features, concave: "saturating", cap: 1.5 }), 2.5],
  "set cover": [() => oracles.setCover({ sets: SETS, weights: 2 }), 12],
  "set cover by matrix": [() => oracles.setCover({ covers: [[1, 0], [1, 0], [0, 1]], weights: [3, 4] }), 3],
  "probabilistic coverage": [() => oracles.probabilisticCoverage({ probabilities, weights: [1, 2] }), 1.15],
  "one-hop influence": [() => oracles.oneHopInfluence({ graph }), 3],
  "mixture": [
    () =>
      oracles.mixture({
        parts: [{ objective: oracles.oneHopInfluence({ graph }), weight: 2 }, {
          objective: oracles.logDet({ kernel }),
        }],
      }),
    6 + Math.log(3.75),
  ],
};

for (const [name, [build, expected]] of Object.entries(OBJECTIVES)) {
  Deno.test(`${name} keeps its meaning and is solved`, async () => {
    const objective = build();
    near(objective.value([0, 1]), expected);
    const best = optimum(objective.dimension, (set) => objective.value(set), (set) => set.length <= 2);
    const result = await maximize({ objective, constraint: uniformMatroid({ k: 2 }) });
    checkOutcome(result, best);
    assert.ok(result.selected.length <= 2);
    near(result.value, best);
    near(objective.value(result.selected), best);
  });
}

Deno.test("cascades give a bound with its confidence", async () => {
  const star = { nodeCount: 5, sources: [2, 2, 2, 2], targets: [0, 1, 3, 4], directed: true };
  for (const model of ["independent-cascade", "linear-threshold"] as const) {
    const options = { graph: star, model, probability: 0.5, samples: 4000, confidence: 0.99, seed: 1 };
    const result = await maximize({
      objective: oracles.cascadeInfluence(options),
      constraint: uniformMatroid({ k: 1 }),
    });
    assert.deepEqual(result.selected, [2]);
    near(result.value, 3, 0.1);
    near(result.confidence!, 0.99);
    assert.ok(result.upperBound! >= 2.9 && result.standardError! > 0);
  }
});

Deno.test("continuous objectives keep their meaning and are solved", async () => {
  const cases = [
    [oracles.quadratic({ H: [[-1, 0], [0, -1]], b: [2, 2], upper: 1 }), 1.75],
    [oracles.budgetAllocation({ probabilities: [[0.75, 0], [0, 0.75]], weights: 1, upper: 1 }), 1],
    [oracles.dOptimal({ features: [[1, 0], [0, 1]], ridge: 1, upper: 1 }), 2 * Math.log(1.5)],
  ] as const;
  // Each is concave and symmetric, so the even split is best.
  for (const [objective, best] of cases) {
    near(objective.value(Float64Array.of(0.5, 0.5)), best);
    const result = await maximize({ objective, constraint: budgetPolytope({ dimension: 2, budget: 1 }) });
    checkOutcome(result, best);
    checkPoint(result.x, 2, 1);
    near(result.value, best, 0.01);
  }
});

Deno.test("extensions and the check for submodularity", async () => {
  const cover = oracles.setFunction(6, covered, { monotone: true, noisy: false, concurrency: 1 });
  const x = Float64Array.of(0.5, 1, 0, 0, 0, 0);
  near(await oracles.exactMultilinearExtension(cover).value(x), 5);
  near(await oracles.multilinearExtension(cover, { samples: 1000, seed: 1 }).value(x), 5, 0.05);
  near(
    oracles.probabilisticCoverage({ probabilities, weights: 1 }).extension.value(Float64Array.of(0.5, 0, 0, 0)),
    0.25,
  );
  assert.ok((await oracles.checkSubmodular(cover, { trials: 50, seed: 1, tolerance: 1e-9 })).ok);
  const { ok, witness } = await oracles.checkSubmodular(oracles.setFunction(6, (set) => set.length ** 2));
  assert.deepEqual([ok, typeof witness], [false, "string"]);
});
