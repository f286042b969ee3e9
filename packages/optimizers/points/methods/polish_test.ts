import assert from "node:assert/strict";
import * as c from "@submax/constraints";
import { Random } from "@submax/core";
import { continuousFunction } from "@submax/oracles";
import { assertClose, times, total } from "../../../../tests/support.ts";
import { maximize } from "../../mod.ts";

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

Deno.test("an oracle may overwrite its point", async () => {
  const { f, optimum, constraint } = waterFilling(6, 2, new Random(1));
  const value = (x: Float64Array) => [f(x), x.fill(NaN)][0] as number;
  const objective = { domain: "continuous", dimension: 6, value } as const;
  assertClose((await maximize({ objective, constraint })).value, optimum, 1e-4);
});

Deno.test("with many coordinates and ample queries, the first few gradients go to the answer", async () => {
  const d = 200;
  const { f, optimum, constraint } = waterFilling(d, 0.3 * d, new Random(2));
  let asked = 0;
  let early = 0;
  const objective = continuousFunction(d, (x) => {
    const value = f(x);
    if (asked++ < 4 * d && total(x) <= 0.3 * d + 1e-9) early = Math.max(early, value);
    return value;
  });
  await maximize({ objective, constraint, maxQueries: 50 * d });
  assertClose(early, optimum, 5e-5 * optimum);
});

Deno.test("one S-curve among many concave ones is found out", async () => {
  const d = 170;
  const f = (x: Float64Array) => total(x.map((at, i) => i === 7 ? 3 * at ** 2 / (0.1 + at ** 2) : Math.log1p(3 * at)));
  const constraint = c.budgetPolytope({ dimension: d, budget: 40 });
  const { warnings } = await maximize({ objective: continuousFunction(d, f), constraint, maxQueries: 20 * d });
  assert.match(warnings.join(), /not .*DR-submodular/);
});
