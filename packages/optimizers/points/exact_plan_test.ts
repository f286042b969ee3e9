import assert from "node:assert/strict";
import * as c from "@submax/constraints";
import { Random } from "@submax/core";
import { continuousFunction } from "@submax/oracles";
import { assertClose, times, total } from "../../../tests/support.ts";
import { maximize } from "../mod.ts";

Deno.test("under every polytope the answer is feasible and the bound holds, whatever the budget", async () => {
  const grid = times(6 ** 4, (k) => Float64Array.from(times(4, (i) => Math.floor(k / 6 ** i) % 6 / 5)));
  for (let seed = 0; seed < 5; seed++) {
    const random = new Random(seed), p = times(6, () => times(4, () => random.uniform() ** 2)), power = 1 + seed % 2;
    const f = (x: Float64Array) => total(p.map((row) => 1 - row.reduce((q, v, i) => q * (1 - v * x[i]) ** power, 1)));
    const general = await c.linearPolytope({ A: [[1, 2, 0, 1], [0, 1, 3, 1], [-1, 0, 0, -1]], b: [2, 2, -0.4] });
    const cases = [
      [c.box({ upper: [1, 0.4, 0, 1] }), (x) => Math.max(x[1] - 0.4, x[2])],
      [c.budgetPolytope({ costs: [1, 2, 0, 3], budget: 2 }), (x) => x[0] + 2 * x[1] + 3 * x[3] - 2],
      [c.partitionPolytope({ sizes: [2, 0, 2], capacities: [1, 1, 0] }), (x) => Math.max(x[0] + x[1] - 1, x[2], x[3])],
      [c.matroidPolytope({ isIndependent: (set) => set.length < 3 }, { dimension: 4 }), (x) => total(x) - 2],
      [general, (x) => Math.max(x[0] + 2 * x[1] + x[3] - 2, x[1] + 3 * x[2] + x[3] - 2, 0.4 - x[0] - x[3])],
    ] satisfies [unknown, (x: Float64Array) => number][];
    const objective = continuousFunction(4, (x) => (assert.ok(x.every((v) => v >= 0 && v <= 1)), f(x)));
    for (const [constraint, excess] of cases) {
      const best = Math.max(...grid.filter((x) => excess(x) <= 1e-12).map(f));
      for (const maxQueries of [2, 4, 12, 300]) {
        const result = await maximize({ objective, constraint, maxQueries, seed });
        assert.ok(excess(result.x) <= 1e-7 && result.queries <= maxQueries);
        // With the fewest queries, a bound that meets the answer cannot be challenged, and is not given.
        assert.ok(result.upperBound === null ? maxQueries <= 4 : result.upperBound >= best - 1e-12);
        assertClose(result.value, f(result.x));
        if (maxQueries === 300) assert.ok(result.value >= 0.99 * best, `seed ${seed}: ${result.x} under ${excess}`);
      }
    }
    general.dispose();
  }
});
