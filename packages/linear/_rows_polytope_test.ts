import assert from "node:assert/strict";
import { InfeasibleError, Random } from "@submax/core";
import { dot, sparseRow } from "@submax/core/internal";
import { isInside, nearestPoint, randomProgram, ROUNDS, vertices } from "./_exact_test.ts";
import { loadSolver, rowsPolytope } from "./internal.ts";

const factory = await loadSolver();

Deno.test("projections of any scale meet the exact optimality conditions, and bounds hold", () => {
  for (let seed = 0; seed < ROUNDS; seed++) {
    const random = new Random(seed);
    const sample = randomProgram(random, 1 + random.integer(4), false);
    const { rows, upper, cost } = sample;
    const target = seed % 2 ? cost : upper.map((top) => top * (0.5 + random.normal()));
    const nearest = nearestPoint(sample, target);
    let polytope;
    try {
      polytope = rowsPolytope(factory, rows, upper);
    } catch (error) {
      assert.ok(error instanceof InfeasibleError && !nearest, `seed ${seed}: ${error}`);
      continue;
    }
    const x = target.slice();
    polytope.project!(x, x);
    assert.ok(isInside(sample, x), `seed ${seed}`);
    if (nearest) {
      // Where rows are nearly parallel, a point that is inside but for rounding can be nearer than the exact one.
      const close = nearest.every((value, i) => Math.abs(x[i] - value) <= 1e-7 * value + 1e-9 * upper[i]);
      const farther = dot(
        x.map((value, i) => value - nearest[i]),
        x.map((value, i) => value + nearest[i] - 2 * target[i]),
      );
      const rounding = 1e-9 * dot(x, x.map((value, i) => Math.abs(value - target[i])));
      assert.ok(close || farther <= rounding, `seed ${seed}: ${x} for ${nearest}`);
    }
    const bound = polytope.boundLinear!(cost);
    assert.ok(bound < Infinity && vertices(sample).every((corner) => corner.isAtMost(bound)), `seed ${seed}`);
    polytope.maximizeLinear(cost, x);
    assert.ok(isInside(sample, x), `seed ${seed}`);
    polytope.dispose();
  }
});

Deno.test("rows that only limit each other give a finite bound", () => {
  const rows = [sparseRow([3, -1], 1), sparseRow([-1, 3], 1)];
  const polytope = rowsPolytope(factory, rows, Float64Array.of(Infinity, Infinity));
  const bound = polytope.boundLinear!(Float64Array.of(1, 1));
  const inner = polytope.within!(Float64Array.of(0, 0), Float64Array.of(1, 0)).boundLinear!(Float64Array.of(3, 1));
  assert.ok(bound >= 1 && bound < 1 + 1e-12 && inner >= 1 && inner < 1 + 1e-12);
  polytope.dispose();
});
