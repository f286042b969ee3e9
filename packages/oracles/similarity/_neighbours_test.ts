import assert from "node:assert/strict";
import { Random } from "@submax/core";
import { times } from "../../../tests/support.ts";
import { atOnce, neighboursAbove } from "./_neighbours.ts";
import { toSimilarity } from "./_similarity.ts";

Deno.test("neighbour lists hold exactly the pairs above the floors, best first", () => {
  const random = new Random(1);
  const features = times(300, () => times(12, () => random.normal()));
  const kernel = times(90, () => times(90, () => random.integer(9) / 8 - 0.2));
  const uncached = { features, similarity: "euclidean", maxMemory: 1.25e6 } as const;
  for (const options of [{ features }, uncached, { features, simd: false }, { kernel }]) {
    const similarity = toSimilarity(options);
    const n = similarity.rows;
    const floors = new Float64Array(n).map(() => 0.4 * random.uniform() - 0.05);
    const { starts, indices, values } = atOnce(neighboursAbove(similarity, floors))!.ofTarget;
    for (let j = 0; j < n; j++) {
      const expected = times(n, (i) => similarity.at(i, j)).filter((value) => value > Math.max(0, floors[j]));
      const listed = Array.from(indices.subarray(starts[j], starts[j + 1]), (i) => similarity.at(i, j));
      assert.deepEqual(listed, expected.sort((a, b) => b - a));
      assert.deepEqual([...values.subarray(starts[j], starts[j + 1])], listed);
    }
    assert.equal(atOnce(neighboursAbove(similarity, floors, { mostPairs: indices.length - 1 })), undefined);
  }
});
