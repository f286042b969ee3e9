import assert from "node:assert/strict";
import { budgetPolytope } from "@submax/constraints";
import { Random } from "@submax/core";
import { continuousFunction, probabilisticCoverage } from "@submax/oracles";
import { times } from "../../../../tests/support.ts";
import { maximize } from "../../mod.ts";

Deno.test("a multilinear function is searched in whole units, and comes near the best vertex", async () => {
  const dimension = 16;
  for (let seed = 0; seed < 5; seed++) {
    const random = new Random(seed);
    const probabilities = times(dimension, () => times(8, () => random.uniform()));
    const { value } = probabilisticCoverage({ probabilities, weights: 1 }).extension;
    const objective = continuousFunction(dimension, value);
    const triples = times(dimension ** 3, (k) => [k % 16, (k >> 4) % 16, k >> 8]);
    const vertices = triples.map((set) => Float64Array.from(times(dimension, (i) => Number(set.includes(i)))));
    const optimum = Math.max(...vertices.map((x) => value(x) as number));
    const result = await maximize({ objective, constraint: budgetPolytope({ dimension, budget: 3 }), seed });
    assert.ok(result.stages.includes("unit-step search"));
    assert.ok(result.value >= 0.99 * optimum && result.upperBound! >= optimum, `seed ${seed}`);
  }
});
