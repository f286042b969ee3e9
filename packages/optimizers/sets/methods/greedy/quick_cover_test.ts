import { partitionMatroid, uniformMatroid } from "@submax/constraints";
import { Random } from "@submax/core";
import { range } from "@submax/core/internal";
import { setCover } from "@submax/oracles";
import assert from "node:assert/strict";
import { byPlan } from "../../../../../tests/by_plan.ts";
import { openSets } from "../../workspace.ts";
import { quickCover } from "./quick_cover.ts";

Deno.test("the quick cover's bound is never under the best pair", async () => {
  for (const seed of range(20)) {
    const random = new Random(seed);
    const items = 20 + random.integer(200);
    const sets = range(220).map(() => [...new Set(range(1 + random.integer(20)).map(() => random.integer(items)))]);
    const objective = setCover({ sets, weights: range(items).map(() => random.uniform() ** 4) });
    const constraint = seed % 2 ? uniformMatroid({ k: 2 }) : partitionMatroid({ sizes: [10, 210], capacities: 1 });
    const exclude = seed % 3 ? [] : [0, 1, 50];
    const pairs = range(220).flatMap((a) => range(a).map((b) => [a, b]))
      .filter((pair) => constraint.isIndependent(pair) && !pair.some((i) => exclude.includes(i)));
    const best = Math.max(...pairs.map((pair) => objective.value(pair)));
    const solver = { open: openSets, start: [quickCover] };
    const result = await byPlan(solver, { objective, constraint, exclude, gap: 0.3 });
    assert.deepEqual(result.stages, ["quick cover"]);
    assert.ok(result.upperBound! >= best - 1e-12 && result.upperBound! <= 2 * best, `seed ${seed}`);
  }
});
