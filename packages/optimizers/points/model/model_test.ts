import { budgetPolytope, linearPolytope } from "@submax/constraints";
import { Random } from "@submax/core";
import { dot, range, sum } from "@submax/core/internal";
import { continuousFunction } from "@submax/oracles";
import assert from "node:assert/strict";
import { maximize } from "../../maximize.ts";
import { Region } from "./region.ts";
import { Surrogate } from "./surrogate.ts";

/** Σ aᵢ·√xᵢ under one budget B, whose best value is √(B·Σ aᵢ²). */
function roots(dimension: number, budget: number, random: Random) {
  const gains = new Float64Array(dimension).map(() => 0.2 + random.uniform());
  return {
    value: (x: Float64Array) => dot(gains, x.map(Math.sqrt)),
    best: Math.sqrt(budget * dot(gains, gains)),
    constraint: budgetPolytope({ dimension, budget }),
  };
}

Deno.test("the quick projection agrees with the polytope's own", async () => {
  const random = new Random(1);
  for (let round = 0; round < 20; round++) {
    const A = range(3).map(() => range(8).map(() => 0.5 + (round % 2 || 0.01) * random.uniform()));
    const polytope = await linearPolytope({ A, b: [1, 1, 1] });
    const ones = new Float64Array(8).fill(1);
    const z = ones.map(() => 0.5 + random.normal());
    const expected = new Float64Array(8);
    polytope.project!(z, expected);
    const found = new Region(polytope.rows!, range(8), ones, ones).project(z.slice());
    for (const i of range(8)) {
      assert.ok(Math.abs(found[i] - expected[i]) < 1e-7, `round ${round}: ${found[i]}, not ${expected[i]}`);
    }
  }
});

Deno.test("the mean and its draws pass through exact answers, and their gradients match differences", () => {
  const random = new Random(2);
  const upper = new Float64Array(4).fill(1);
  const f = (z: Float64Array) => Math.log1p(3 * z[0] + z[1]) + Math.sqrt(0.1 + z[2]) - z[2] * z[3];
  const surrogate = new Surrogate(upper, upper.map(() => 0.3), false);
  const points = range(40).map(() => upper.map(() => random.uniform()));
  for (const z of points) surrogate.add({ z, value: f(z), count: 1 });
  Array.from(surrogate.fit());
  for (const surface of [surrogate.mean(), surrogate.draw(random, 1)]) {
    const gradient = new Float64Array(4);
    const rise = (k: number) => surface(points[k], gradient) - surface(points[0], gradient);
    const scale = Math.max(...points.map((z) => Math.abs(f(z) - f(points[0]))));
    for (const k of range(40)) assert.ok(Math.abs(scale * rise(k) - f(points[k]) + f(points[0])) < 1e-3);
    const z = upper.map(() => 0.4);
    const differences = z.map((at, i) =>
      surface(z.with(i, at + 1e-4), gradient) - surface(z.with(i, at - 1e-4), gradient)
    );
    surface(z, gradient);
    for (const i of range(4)) assert.ok(Math.abs(differences[i] / 2e-4 - gradient[i]) < 1e-4);
  }
});

Deno.test("four queries a coordinate come close to the closed form, where an even split does not", async () => {
  for (const seed of [1, 2, 3]) {
    const { value, best, constraint } = roots(12, 30, new Random(seed));
    assert.ok(value(new Float64Array(12).fill(2.5)) < 0.96 * best);
    const objective = continuousFunction(12, value, { upper: 30 });
    const result = await maximize({ objective, constraint, maxQueries: 48, seed });
    assert.ok(result.value > 0.997 * best, `${result.value / best}`);
  }
});

Deno.test("a budget of several gradients also buys a bound from the slopes", async () => {
  const { value, best, constraint } = roots(10, 3, new Random(4));
  const { upperBound } = await maximize({ objective: continuousFunction(10, value), constraint, maxQueries: 90 });
  assert.ok(upperBound! >= best && upperBound! < 1.6 * best);
});

Deno.test("regression finds the split through noise as large as what there is to gain", async () => {
  const losses = [];
  for (const seed of [1, 2, 3]) {
    const random = new Random(seed);
    const { value, best, constraint } = roots(6, 6, random);
    const noisy = (x: Float64Array) => value(x) + 0.02 * best * random.normal();
    const objective = continuousFunction(6, noisy, { upper: 6, noisy: true });
    losses.push(1 - value((await maximize({ objective, constraint, maxQueries: 300, seed })).x) / best);
  }
  assert.ok(sum(losses) / 3 < 0.01, `${losses}`);
});

Deno.test("a wide run asks for that many points at once, and does about as well", async () => {
  const { value, best, constraint } = roots(7, 7, new Random(5));
  let pending = 0;
  let rounds = 0;
  async function slow(x: Float64Array) {
    if (pending++ === 0) rounds++;
    await new Promise((resolve) => setTimeout(resolve));
    pending--;
    return value(x);
  }
  const objective = continuousFunction(7, slow, { upper: 7, concurrency: 8 });
  const result = await maximize({ objective, constraint, maxQueries: 42 });
  assert.ok(rounds <= 10 && result.value > 0.995 * best, `${rounds} rounds, ${result.value / best}`);
});

Deno.test("S-curves that are flat at the even split are still tried", async () => {
  const d = 10;
  const steps = 150;
  const losses = [];
  for (let seed = 0; seed < 8; seed++) {
    const random = new Random(seed);
    const curves = Array.from({ length: d }, () => {
      const top = Math.exp(0.6 * random.normal());
      const half = 0.1 + 0.6 * random.uniform();
      return (at: number) => top * at ** 3 / (at ** 3 + half ** 3);
    });
    // The best split of each budget on a grid, one channel more at a time.
    let best = new Float64Array(2 * steps + 1);
    for (const curve of curves) {
      best = best.map((_, all, without) =>
        Math.max(...range(Math.min(all, steps) + 1).map((own) => without[all - own] + curve(own / steps)))
      );
    }
    const objective = continuousFunction(d, (x) => sum(x.map((at, i) => curves[i](at))));
    const constraint = budgetPolytope({ dimension: d, budget: 2 });
    losses.push(1 - (await maximize({ objective, constraint, maxQueries: 10 * d, seed })).value / best[2 * steps]);
  }
  assert.ok(sum(losses) / losses.length < 0.004, `${losses}`);
});

Deno.test("under noise, marginal returns lie as far from the true slopes as their errors say", async () => {
  const d = 5;
  const misses: number[] = [];
  const shares = [];
  for (let seed = 0; seed < 16; seed++) {
    const random = new Random(seed);
    const rates = Array.from({ length: d }, () => 0.02 + 0.04 * random.uniform());
    const value = (x: Float64Array) => sum(x.map((at, i) => 100 * (1 - Math.exp(-rates[i] * at))));
    const objective = continuousFunction(d, (x) => value(x) + 2 * random.normal(), { upper: 60, noisy: true });
    const constraint = budgetPolytope({ dimension: d, budget: 100 });
    const { x, margins } = await maximize({ objective, constraint, maxQueries: 120, seed });
    for (const [i, rate] of rates.entries()) {
      const slope = 100 * rate * Math.exp(-rate * x[i]);
      misses.push(Math.abs(margins!.returns![i]! - slope) / margins!.returnErrors![i]!);
      shares.push(margins!.returnErrors![i]! / slope);
    }
  }
  const within = [1, 2].map((errors) => misses.filter((miss) => miss < errors).length / misses.length);
  assert.ok(within[0] > 0.55 && within[0] < 0.9 && within[1] > 0.87, `${within}`);
  assert.ok(sum(shares) / shares.length < 0.4);
});

Deno.test("answers that state a large error count for little", async () => {
  const losses = [0, 0];
  for (let seed = 0; seed < 4; seed++) {
    for (const stated of [0, 1]) {
      const random = new Random(seed);
      const { value, best, constraint } = roots(5, 5, random);
      const objective = continuousFunction(5, (x) => {
        const stderr = best * (random.uniform() < 0.3 ? 0.3 : 0.01);
        const sample = value(x) + stderr * random.normal();
        return stated ? { value: sample, stderr } : sample;
      }, { upper: 5, noisy: true });
      losses[stated] += (1 - value((await maximize({ objective, constraint, maxQueries: 100, seed })).x) / best) / 4;
    }
  }
  assert.ok(losses[1] < 0.01 && losses[1] < losses[0] / 3, `${losses}`);
});
