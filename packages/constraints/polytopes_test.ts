import assert from "node:assert/strict";
import { DeltaError, DimensionError, InfeasibleError, type Polytope, Random, UnboundedError } from "@submax/core";
import { dot } from "@submax/core/internal";
import { assertClose, times } from "../../tests/support.ts";
import { box, budgetPolytope, linearPolytope, partitionPolytope, shrink } from "./mod.ts";

function assertAgree(closed: Polytope, general: Polytope, random: Random) {
  const a = new Float64Array(closed.dimension), b = a.slice();
  for (let trial = 0; trial < 6; trial++) {
    // Whole numbers make ties.
    const direction = a.map(() => trial % 2 ? random.integer(4) - 1 : 2 * random.normal() + 1);
    closed.maximizeLinear(direction, a);
    general.maximizeLinear(direction, b);
    assertClose(dot(a, direction), dot(b, direction), 1e-7);
    closed.project!(direction, a);
    general.project!(direction, b);
    a.forEach((value, i) => assertClose(value, b[i], 1e-5));
  }
}

Deno.test("closed-form oracles and projections agree with HiGHS, on K and on K′", async () => {
  for (let seed = 0; seed < 25; seed++) {
    const random = new Random(seed), d = 1 + random.integer(12), upper = times(d, () => 0.5 + 2 * random.uniform());
    const costs = times(d, () => random.integer(4) * random.uniform()), groups = times(d, () => random.integer(3));
    const capacities = times(3, () => random.integer(3) * (0.5 + random.uniform()));
    const cases = [
      { closed: box({ upper }), A: [times(d, () => 0)], b: [0] },
      { closed: budgetPolytope({ costs, budget: 2, upper }), A: [costs], b: [2] },
      {
        closed: partitionPolytope({ groups, capacities, upper }),
        A: times(3, (g) => groups.map((h) => +(g === h))),
        b: capacities,
      },
    ];
    for (const { closed, A, b } of cases) {
      const general = await linearPolytope({ A, b, upper });
      assertAgree(closed, general, random);
      assertAgree(shrink(closed, { delta: 0.03, upper }), shrink(general, { delta: 0.03, upper }), random);
      general.dispose();
    }
  }
});

Deno.test("a δ that is too large is refused with the largest that fits", async () => {
  const karate = partitionPolytope({ sizes: [10, 14, 10], capacities: 2 });
  assert.throws(
    () => shrink(karate, { delta: 0.2 }),
    (error) => error instanceof DeltaError && error.maxDelta === 1 / 7,
  );
  const atLeast = await linearPolytope({ A: [[-1, -1]], b: [-1.6] });
  assert.throws(() => shrink(atLeast, { delta: 0.3 }), (error: DeltaError) => Math.abs(error.maxDelta - 0.2) < 1e-6);
  atLeast.dispose();
});

Deno.test("a group of capacity 0 is left out of K′", () => {
  const { free, origin } = shrink(partitionPolytope({ sizes: [1, 2], capacities: [0, 1] }), { delta: 0.1 });
  assert.deepEqual([[...free], [...origin]], [[1, 2], [0, 0.1, 0.1]]);
});

Deno.test("bad polytopes get typed errors", async () => {
  await assert.rejects(linearPolytope({ A: [[1, 1], [-1, -1]], b: [1, -1.5] }), InfeasibleError);
  await assert.rejects(linearPolytope({ A: [[1, -1]], b: [1], upper: Infinity }), UnboundedError);
  await assert.rejects(linearPolytope({ A: [[1, 1], [1]], b: [1, 1] }), DimensionError);
  assert.throws(() => box({ upper: [1, Infinity] }), UnboundedError);
  assert.throws(() => budgetPolytope({ dimension: 2, budget: -1 }), InfeasibleError);
  assert.throws(() => partitionPolytope({ sizes: [1, 2], capacities: [1] }), /capacities must have 2 entries, found 1/);
});
