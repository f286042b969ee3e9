import { uniformMatroid } from "@submax/constraints";
import { InputError, Random } from "@submax/core";
import { range } from "@submax/core/internal";
import { maximize } from "@submax/optimizers";
import { facilityLocation, graphCut, logDet } from "@submax/oracles";
import assert from "node:assert/strict";

const constraint = uniformMatroid({ k: 10 });

Deno.test("no hits give an empty answer, but an empty table without a search is an error", async () => {
  for (const make of [logDet, facilityLocation, graphCut]) {
    for (const search of [{ query: [[1, 2]] }, { relevance: [] }]) {
      const { selected, value } = await maximize({ objective: make({ features: [], ...search }), constraint });
      assert.deepEqual([selected, value], [[], 0]);
    }
    assert.throws(() => make({ features: [] }), InputError);
    assert.throws(() => make({ features: [], relevance: [1] }), InputError);
  }
});

Deno.test("re-ranking is no worse than greedy, for a few times its queries", async () => {
  const random = new Random(1);
  const [query, ...features] = range(201).map(() => range(384).map(() => 0.5 + random.normal()));
  for (const make of [logDet, facilityLocation, graphCut]) {
    const objective = make({ features, query: [query], diversity: 0.5 });
    const greedy = await maximize({ objective, constraint, algorithm: "lazy-greedy" });
    const { value, queries } = await maximize({ objective, constraint });
    assert.ok(value >= greedy.value - 1e-9);
    assert.ok(queries < 10 * greedy.queries, `${queries} queries`);
  }
});
