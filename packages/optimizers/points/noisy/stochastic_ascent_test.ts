import assert from "node:assert/strict";
import { budgetPolytope } from "@submax/constraints";
import { Random } from "@submax/core";
import { continuousFunction, probabilisticCoverage, withNoise } from "@submax/oracles";
import { times, total } from "../../../../tests/support.ts";
import { maximize } from "../../maximize.ts";

type Value = (x: ArrayLike<number>) => number;

/** Σ wᵢ·log(1 + xᵢ) under Σ xᵢ ≤ budget, with its optimum by water filling. */
function waterFilling(dimension: number, budget: number, random: Random): { f: Value; optimum: number } {
  const weights = times(dimension, () => 1 + random.uniform());
  const f: Value = (x) => total(weights.map((weight, i) => weight * Math.log1p(x[i])));
  const demand = (price: number): number[] => weights.map((weight) => Math.min(1, Math.max(0, weight / price - 1)));
  let price = 0;
  for (let step = 1; step > 1e-12; step /= 2) {
    if (total(demand(price + step)) > budget) price += step;
  }
  return { f, optimum: f(demand(price)) };
}

function solve(value: (x: Float64Array) => number, dimension: number, budget: number, sigma: number, seed: number) {
  const objective = withNoise(continuousFunction(dimension, value), { sigma, seed });
  const constraint = budgetPolytope({ dimension, budget });
  return (maxQueries: number) => maximize({ objective, constraint, maxQueries, seed });
}

Deno.test("noise is averaged out, even if the oracle overwrites its point", async () => {
  const { f, optimum } = waterFilling(6, 2, new Random(1));
  const overwriting = (x: Float64Array): number => [f(x), x.fill(NaN)][0] as number;
  const { x, value, standardError } = await solve(overwriting, 6, 2, 0.02, 0)(4000);
  assert.ok(f(x) >= 0.98 * optimum && Math.abs(value - f(x)) < 4 * standardError!);
});

Deno.test("under loud noise, a curved function is modelled and a multilinear one is raced in whole units", async () => {
  for (let seed = 0; seed < 2; seed++) {
    const random = new Random(seed);
    const { f, optimum } = waterFilling(40, 5, random);
    const probabilities = times(40, () => times(6, () => random.uniform() ** 3));
    const cover = probabilisticCoverage({ probabilities, weights: 1 }).extension.value;
    assert.deepEqual((await solve(f, 40, 5, 0.1 * optimum, seed)(10_000)).stages, ["model search"]);
    assert.deepEqual((await solve(cover, 40, 5, 0.1, seed)(10_000)).stages, ["successive halving"]);
  }
});

Deno.test("with too many coordinates for a model, ascent comes close", async () => {
  const { f, optimum } = waterFilling(80, 10, new Random(3));
  const { x, stages } = await solve(f, 80, 10, 0.02, 0)(20_000);
  assert.deepEqual(stages, ["stochastic ascent"]);
  assert.ok(f(x) >= 0.97 * optimum);
});

Deno.test("the room that whole units leave goes to the best coordinate that is left", async () => {
  const linear: Value = (x) => total(times(20, (i) => i * x[i]));
  const { x, stages } = await solve(linear, 20, 2.5, 0.1, 0)(5000);
  assert.deepEqual(stages, ["successive halving"]);
  assert.deepEqual([...x], [...times(17, () => 0), 0.5, 1, 1]);
});

Deno.test("a noisy point is feasible, valued and within any budget", async () => {
  const { f } = waterFilling(12, 2, new Random(2));
  for (const maxQueries of [1, 7, 60, 900]) {
    const { x, value, queries } = await solve(f, 12, 2, 0.1, 0)(maxQueries);
    assert.ok(total([...x]) <= 2 + 1e-9 && Math.min(...x) >= 0 && Number.isFinite(value) && queries <= maxQueries);
  }
});
