import { budgetPolytope, linearPolytope } from "@submax/constraints";
import { InfeasibleError, Random } from "@submax/core";
import { dot, range, sum } from "@submax/core/internal";
import { continuousFunction } from "@submax/oracles";
import assert from "node:assert/strict";
import { maximize } from "../maximize.ts";
import { TargetError } from "../result.ts";

const ROUNDS = Number(Deno.env.get("ROUNDS") ?? 40);
const roots = (x: Float64Array): number => x.reduce((total, amount, i) => total + (i + 1) * Math.sqrt(amount), 0);

/** A small problem in tenths, with every feasible point. One in four has rising returns, and one in four falls. */
async function smallProblem(seed: number) {
  const random = new Random(seed);
  const dimension = 2 + random.integer(3);
  const each = (draw: () => number): Float64Array => Float64Array.from(range(dimension), draw);
  const tenths = each(() => [1, 3, 10][random.integer(3)]);
  const least = each(() => seed % 3 ? 0 : random.integer(2));
  const most = least.map((count) => count + 1 + random.integer(5));
  const at = (units: Float64Array): Float64Array => units.map((count, i) => count * tenths[i] / 10);
  const costs = each(() => 1 + random.integer(3));
  const inside = at(most.map((top, i) => least[i] + random.integer(top - least[i] + 1)));
  const exact = seed % 5 === 0;
  const A = [costs, exact ? costs.map((cost) => -cost) : each(() => random.integer(2))];
  const b = A.map((row) => Number(dot(row, inside).toFixed(1)));
  const weights = each(() => 0.2 + random.uniform());
  const shapes = [
    (x: Float64Array) => sum(x.map((amount, i) => weights[i] * Math.sqrt(amount))),
    (x: Float64Array) => Math.log1p(dot(weights, x)) + Math.min(x[0], 0.5),
    (x: Float64Array) => sum(x.map((amount, i) => weights[i] * amount ** 2 / (1 + amount ** 2))) + x[0] * x[1],
    (x: Float64Array) => sum(x.map((amount, i) => amount * (weights[i] - amount / 2))),
  ];
  const f = shapes[seed % 4];
  const isFeasible = (x: Float64Array): boolean => A.every((row, r) => dot(row, x) <= b[r] + 1e-9);
  let box = [least];
  for (const i of range(dimension)) {
    box = box.flatMap((units) => range(most[i] - least[i] + 1).map((more) => units.with(i, least[i] + more)));
  }
  const allowed = new Set(box.map((units) => at(units).join()));
  const asked = new Set<string>();
  const feasibleOnly = seed % 7 < 3;
  const objective = continuousFunction(dimension, (x) => {
    assert.ok(allowed.has(x.join()), `${x} is no clean multiple within the bounds`);
    assert.ok(!asked.has(x.join()), `${x} was asked twice`);
    assert.ok(!feasibleOnly || isFeasible(x), `${x} is not feasible`);
    asked.add(x.join());
    return f(x);
  }, { step: tenths.map((n) => n / 10), lower: at(least), upper: at(most), monotone: seed % 4 < 3, feasibleOnly });
  const constraint = await linearPolytope({ A, b, upper: at(most) });
  return { problem: { objective, constraint, seed }, f, asked, exact, points: box.map(at).filter(isFeasible) };
}

Deno.test("small lattices are solved, on clean multiples that are each asked once", async () => {
  for (const seed of range(ROUNDS)) {
    const { problem, f, asked, points } = await smallProblem(seed);
    const optimum = Math.max(...points.map(f));
    const result = await maximize(problem);
    assert.ok(points.some((x) => x.join() === result.x.join()), `seed ${seed}`);
    assert.ok(Math.abs(result.value - optimum) < 1e-12, `seed ${seed}: ${result.value} against ${optimum}`);
    assert.ok(result.upperBound! >= optimum, `seed ${seed}`);
    assert.equal(result.queries, asked.size);
  }
});

Deno.test("the bound from unit differences holds on a budget too small to try every point", async () => {
  for (const seed of range(Math.ceil(ROUNDS / 16))) {
    const random = new Random(seed);
    const weights = Float64Array.from(range(4), () => random.uniform());
    const f = (x: Float64Array): number => Math.log1p(dot(weights, x)) + Math.min(x[0], 9) / 50 + roots(x) / 40;
    let optimum = 0;
    for (const a of range(41)) {
      for (const b of range(41 - a)) {
        for (const c of range(41 - a - b)) optimum = Math.max(optimum, f(Float64Array.of(a, b, c, 40 - a - b - c)));
      }
    }
    const objective = continuousFunction(4, f, { upper: 40, step: 1 });
    const result = await maximize({ objective, constraint: budgetPolytope({ dimension: 4, budget: 40 }), seed });
    assert.ok(result.upperBound! >= optimum && result.value >= optimum - 1e-12, `seed ${seed}`);
    assert.ok(result.queries < 200);
  }
});

Deno.test("a million units take few queries", async () => {
  const result = await maximize({
    objective: continuousFunction(3, roots, { upper: 14e5, step: 1 }),
    constraint: budgetPolytope({ dimension: 3, budget: 14e5 }),
  });
  assert.deepEqual([...result.x], [1e5, 4e5, 9e5]);
  assert.ok(result.queries < 250, `${result.queries}`);
});

Deno.test("under noise, queries and the answer are whole", async () => {
  for (const dimension of [3, 70]) {
    const random = new Random(1);
    const noisy = (x: Float64Array): number => x.every(Number.isInteger) ? roots(x) + 0.1 * random.normal() : NaN;
    const budget = 14 * dimension / 3;
    const { x } = await maximize({
      objective: continuousFunction(dimension, noisy, { upper: 14, step: 1, noisy: true }),
      constraint: budgetPolytope({ dimension, budget }),
      maxQueries: 60 * dimension,
    });
    const gains = range(dimension).flatMap((i) => range(14).map((n) => (i + 1) * (Math.sqrt(n + 1) - Math.sqrt(n))));
    const optimum = sum(gains.sort((a, b) => b - a).slice(0, budget));
    assert.ok(x.every(Number.isInteger) && sum(x) <= budget && roots(x) > 0.97 * optimum, `${roots(x) / optimum}`);
  }
});

Deno.test("a step that cannot be kept is refused before any query", async () => {
  const never = (): number => assert.fail("asked");
  const labels = ["radio", "print"];
  const constraint = budgetPolytope({ dimension: 2, budget: 7 });
  const between = continuousFunction(2, never, { lower: [0, 3], upper: [9, 4], step: 5 });
  await assert.rejects(maximize({ objective: between, constraint, labels }), /No multiple of step.*print/);
  const objective = continuousFunction(2, never, { upper: 8, step: 2 });
  const exact = budgetPolytope({ dimension: 2, budget: 7, exact: true });
  await assert.rejects(
    maximize({ objective, constraint: exact, labels }),
    (error) => error instanceof InfeasibleError && /step.*radio.*print/.test(error.message),
  );
  await assert.rejects(maximize({ objective, constraint, algorithm: "bcg" }), /bcg cannot keep to a step/);
});

Deno.test("a start is moved to the lattice, and compared with", async () => {
  const { start, warnings, value } = await maximize({
    objective: continuousFunction(2, roots, { lower: 0.1, upper: 1, step: 0.1 }),
    constraint: budgetPolytope({ dimension: 2, budget: 1 }),
    start: [0.68, 0.3],
  });
  assert.deepEqual([start?.x, start?.gain], [[0.7, 0.3], value - roots(Float64Array.of(0.7, 0.3))]);
  assert.match(warnings.join(), /0.68 to 0.7/);
});

Deno.test("a target on a small lattice is reached with the least spending", async () => {
  for (const seed of range(ROUNDS)) {
    const { problem, f, asked, exact, points } = await smallProblem(seed);
    const optimum = Math.max(...points.map(f));
    const target = seed % 9 ? f(points[new Random(seed).integer(points.length)]) : optimum + 1;
    const result = await maximize({ ...problem, target }).catch((error: Error) => error);
    if (result instanceof Error) {
      if (exact) assert.match(result.message, /give only one/);
      else assert.ok(result instanceof TargetError && target > optimum && result.best.value === optimum, result);
      continue;
    }
    const { indices, weights } = problem.constraint.rows![0];
    const least = Math.min(
      ...points.filter((x) => f(x) >= target).map((x) => sum(Array.from(indices, (i, k) => weights[k] * x[i]))),
    );
    assert.ok(f(result.x) >= target && Math.abs(result.spent! - least) < 1e-9, `seed ${seed}: ${result.spent}`);
    assert.ok((result.spentBound ?? 0) <= least + 1e-9, `seed ${seed}`);
    assert.equal(result.queries, asked.size);
  }
});
