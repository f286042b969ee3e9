import assert from "node:assert/strict";
import * as c from "@submax/constraints";
import { Random } from "@submax/core";
import { continuousFunction, probabilisticCoverage, withNoise } from "@submax/oracles";
import { assertClose, times, total } from "../../tests/support.ts";
import { maximize } from "./mod.ts";

/** Σ wᵢ·log(1 + xᵢ) under Σ xᵢ ≤ budget, with its optimum by water filling. */
function waterFilling(d: number, budget: number, random: Random) {
  const w = times(d, () => 1 + random.uniform()),
    f = (x: ArrayLike<number>) => total(w.map((v, i) => v * Math.log1p(x[i])));
  const at = (price: number) => w.map((v) => Math.min(1, Math.max(0, v / price - 1)));
  let low = 0, high = 2;
  while (high - low > 1e-13) total(at((low + high) / 2)) > budget ? low = (low + high) / 2 : high = (low + high) / 2;
  return { f, optimum: f(at(high)), constraint: c.budgetPolytope({ dimension: d, budget }) };
}

Deno.test("it matches water filling and proves a bound, at any scale or offset", async () => {
  for (const [d, scale, offset] of [[1, 1, 0], [12, 1, 0], [12, 1e-12, 0], [12, 1e12, 0], [12, 1, -50]]) {
    const { f, optimum, constraint } = waterFilling(d, 0.3 * d, new Random(d));
    const objective = continuousFunction(d, (x) => offset + scale * f(x));
    const { x, upperBound, warnings } = await maximize({ objective, constraint, maxQueries: 600 });
    assertClose(f(x), optimum, 1e-5 * optimum);
    assert.ok((upperBound! - offset) / scale >= optimum && !warnings.length);
  }
});

Deno.test("a polytope without bounds of its own takes the objective's", async () => {
  const objective = continuousFunction(2, ([a, b]) => 2 * Math.log1p(a) + Math.log1p(b), { upper: 10 });
  const linear = await c.linearPolytope({ A: [[1, 1]], b: [7] });
  for (const constraint of [linear, c.partitionPolytope({ sizes: [2], capacities: 7 })]) {
    assertClose((await maximize({ objective, constraint })).value, Math.log(108), 1e-5);
  }
  linear.dispose();
  const capped = c.budgetPolytope({ dimension: 2, budget: 7, upper: 1 });
  assertClose((await maximize({ objective, constraint: capped })).value, Math.log(8));
});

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
        assert.ok(excess(result.x) <= 1e-7 && result.queries <= maxQueries && result.upperBound! >= best - 1e-12);
        assertClose(result.value, f(result.x));
        if (maxQueries === 300) assert.ok(result.value >= 0.99 * best, `seed ${seed}: ${result.x} under ${excess}`);
      }
    }
    general.dispose();
  }
});

Deno.test("a convex or falling function gets a witness and no bound", async () => {
  const constraint = c.budgetPolytope({ dimension: 3, budget: 2 });
  for (const f of [(x: Float64Array) => total(x) ** 2 + x[0], (x: Float64Array) => x[0] + x[1] - x[2]]) {
    const { upperBound, warnings } = await maximize({ objective: continuousFunction(3, f), constraint });
    assert.equal(upperBound, null);
    assert.match(warnings[0], /the function is not/);
  }
});

Deno.test("an oracle may overwrite its point, and noise is averaged out", async () => {
  const { f, optimum, constraint } = waterFilling(6, 2, new Random(1));
  const value = (x: Float64Array) => [f(x), x.fill(NaN)][0] as number;
  const objective = { domain: "continuous", dimension: 6, value } as const;
  assertClose((await maximize({ objective, constraint })).value, optimum, 1e-4);
  const noisy = await maximize({ objective: withNoise(objective, { sigma: 0.02 }), constraint, maxQueries: 4000 });
  assert.ok(f(noisy.x) >= 0.98 * optimum && Math.abs(noisy.value - f(noisy.x)) < 4 * noisy.standardError!);
});

Deno.test("under loud noise, a curved function is climbed and a multilinear one is searched in whole units", async () => {
  for (let seed = 0; seed < 5; seed++) {
    const random = new Random(seed), { f, optimum, constraint } = waterFilling(40, 5, random);
    const chances = times(40, () => times(6, () => random.uniform() ** 3));
    const cover = probabilisticCoverage({ probabilities: chances, weights: 1 }).extension.value;
    const stages = async (value: (x: Float64Array) => number, sigma: number) => {
      const objective = withNoise(continuousFunction(40, value), { sigma, seed });
      return (await maximize({ objective, constraint, maxQueries: 10_000, seed })).stages;
    };
    assert.ok((await stages(f, 0.1 * optimum)).includes("stochastic ascent"));
    assert.ok((await stages(cover, 0.1)).includes("successive halving"));
  }
});
