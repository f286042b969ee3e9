import assert from "node:assert/strict";
import { DeltaError, InfeasibleError, Random } from "@submax/core";
import { dot, sparseRow } from "@submax/core/internal";
import { times } from "../../tests/support.ts";
import { isInside, nearestPoint, ROUNDS, vertices } from "../linear/_exact_test.ts";
import { budgetPolytope, linearConstraint, linearPolytope, shrink } from "./mod.ts";

Deno.test("a budget's oracle and projection agree with exact arithmetic at any scale", () => {
  for (let seed = 0; seed < ROUNDS; seed++) {
    const random = new Random(seed);
    const n = 1 + random.integer(4);
    const wild = () => 10 ** (random.integer(22) - 9);
    const draw = () => {
      const unit = random.integer(2) ? wild() : undefined;
      return Float64Array.from(times(n, () => (0.1 + random.uniform()) * (unit ?? wild())));
    };
    const [costs, upper, cost] = times(3, draw);
    const budget = costs[0] * upper[0] * 2 * random.uniform();
    const sample = { rows: [sparseRow(costs, budget)], upper, cost };
    const polytope = budgetPolytope({ costs, budget, upper });

    const x = new Float64Array(n);
    polytope.maximizeLinear(cost, x);
    const best = Math.max(...vertices(sample).map(({ value }) => value));
    assert.ok(isInside(sample, x) && dot(cost, x) >= best * (1 - 1e-12), `seed ${seed}`);

    const target = seed % 2 ? cost : upper.map((top) => top * (0.5 + random.normal()));
    x.set(target);
    polytope.project!(x, x);
    const nearest = nearestPoint(sample, target)!;
    const close = nearest.every((value, i) => Math.abs(x[i] - value) <= 1e-9 * polytope.upper![i]);
    assert.ok(isInside(sample, x) && close, `seed ${seed}: ${x} for ${nearest}`);
  }
});

Deno.test("a projection does not depend on the unit of length", async () => {
  for (const unit of [1e-9, 1e-4, 1, 1e12]) {
    const polytope = await linearPolytope({ A: [[1, 1, 1], [0, 0, -1]], b: [3 * unit, -unit], upper: 2 * unit });
    const x = Float64Array.of(3 * unit, 2 * unit, 0);
    polytope.project!(x, x);
    polytope.dispose();
    assert.ok([1.5, 0.5, 1].every((value, i) => Math.abs(x[i] / unit - value) < 1e-12), `${x}`);
  }
});

Deno.test("lower bounds that spend a budget exactly leave one point", () => {
  const polytope = budgetPolytope({ costs: [0.1, 0.2, 0.1 + 0.2], budget: 0.3 });
  const ones = Float64Array.of(1, 1, 1);
  const x = new Float64Array(3);
  for (const lower of [Float64Array.of(1, 1, 0), Float64Array.of(0, 0, 1)]) {
    const inner = polytope.within!(lower, ones);
    inner.maximizeLinear(ones, x);
    assert.deepEqual(x, lower);
    inner.project!(ones, x);
    assert.deepEqual(x, lower);
  }
  assert.throws(() => polytope.within!(Float64Array.of(1, 1, 1e-9), ones), InfeasibleError);
});

Deno.test("a huge weight excuses nothing in a set that leaves it out", () => {
  const atLeast = linearConstraint({ A: [[-1e12, -1e-3, -1e-3]], b: [-2e-3] });
  assert.deepEqual([[], [1], [1, 2], [0]].map(atLeast.isFeasible), [false, false, true, true]);
  const mixed = linearConstraint({ A: [[1e12, 1e-3, 0.1, 0.2, -0.3]], b: [0] });
  assert.deepEqual([[], [1], [2, 3, 4]].map(mixed.isFeasible), [true, false, true]);
});

Deno.test("K′ is found under a minimum whose limits are far smaller than the domain", async () => {
  for (const unit of [1e-12, 1e-4, 0.1]) {
    const polytope = await linearPolytope({ A: [[1, 1], [-1, -1]], b: [2 * unit, -unit] });
    assert.deepEqual([...shrink(polytope, { delta: unit / 2 }).free], [0, 1]);
    assert.throws(() => shrink(polytope, { delta: 0.4 }), (error: DeltaError) => {
      return error instanceof DeltaError && Math.abs(error.maxDelta / unit - 1) < 1e-6;
    });
    polytope.dispose();
  }
});
