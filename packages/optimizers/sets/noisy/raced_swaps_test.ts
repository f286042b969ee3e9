import assert from "node:assert/strict";
import * as c from "@submax/constraints";
import { type IndexSet, Random, type SetConstraint, type SetFunction } from "@submax/core";
import { allows } from "@submax/core/internal";
import { setFunction, withNoise } from "@submax/oracles";
import { assertClose, randomCover, randomMatroids, subsets, times, total } from "../../../../tests/support.ts";
import { maximize } from "../../maximize.ts";

const N = 8;

function constraints(random: Random): SetConstraint[] {
  const row = (): number[] => times(N, () => random.integer(5));
  const matroids = randomMatroids(N, random);
  return [
    ...matroids,
    ...[0, 1, N + 1].map((k) => c.uniformMatroid({ k })),
    c.transversalMatroid({ slots: times(N, () => times(random.integer(3), () => random.integer(4))) }),
    c.knapsack({ costs: row(), budget: 5 }),
    c.linearConstraint({ A: [row(), row()], b: [6, 5] }),
    c.linearConstraint({ A: [times(N, () => 1), times(N, (i) => i < 3 ? -1 : 0)], b: [3, -2] }),
    c.intersection([matroids[1], matroids[3]]),
    c.intersection([matroids[4], c.knapsack({ costs: row(), budget: 6 })]),
  ];
}

function noisy(f: (set: IndexSet) => number, dimension: number, sigma: number, seed: number): SetFunction {
  return withNoise(setFunction(dimension, f), { sigma, seed });
}

Deno.test("a noisy run finds a good set and reports an honest error", async () => {
  const f = randomCover(N, new Random(4));
  const optimum = Math.max(...subsets(N).filter((set) => set.length <= 3).map(f));
  const constraint = c.uniformMatroid({ k: 3 });
  const errors = await Promise.all(times(20, async (seed) => {
    const result = await maximize({ objective: noisy(f, N, 0.5, seed), constraint, maxQueries: 2000, seed });
    assert.ok(f(result.selected) >= 0.95 * optimum && result.upperBound === null && result.queries <= 2000);
    assert.deepEqual(result.stages, ["model search", "successive halving"]);
    return (result.value - f(result.selected)) / result.standardError!;
  }));
  assertClose(total(errors) / 20, 0, 0.7);
  assertClose(total(errors.map((z) => z * z)) / 20, 1.1, 0.7);
});

Deno.test("a noisy run ends feasible, valued and within any budget, under every kind of constraint", async () => {
  const random = new Random(9);
  const f = randomCover(N, random);
  for (const constraint of constraints(random)) {
    for (const maxQueries of [1, 7, 60, 900]) {
      const { selected, queries, value } = await maximize({ objective: noisy(f, N, 0.5, 0), constraint, maxQueries });
      assert.ok(allows(constraint, selected) && queries <= maxQueries && Number.isFinite(value));
    }
  }
});

Deno.test("under slight noise, races come close to the optimum under every kind of constraint", async () => {
  const random = new Random(3);
  const f = randomCover(N, random);
  for (const constraint of constraints(random)) {
    const optimum = Math.max(...subsets(N).filter((set) => allows(constraint, set)).map(f));
    const { selected, queries } = await maximize({ objective: noisy(f, N, 0.01, 0), constraint });
    assert.ok(f(selected) >= 0.95 * optimum && queries <= 5000, `${f(selected)} of ${optimum}`);
  }
});

Deno.test("a kick leaves an optimum that no single swap improves", async () => {
  // Greedy takes 0 and 1, worth 11. Any swap loses, but 2 and 3 together are worth 12.
  const covers = [[0, 1, 2, 6, 7, 8, 12], [3, 4, 9, 10], [0, 1, 2, 3, 4, 5], [6, 7, 8, 9, 10, 11]];
  const f = (set: IndexSet): number => new Set(set.flatMap((i) => covers[i])).size;
  const constraint = c.uniformMatroid({ k: 2 });
  for (let seed = 0; seed < 5; seed++) {
    const { selected } = await maximize({ objective: noisy(f, 4, 0.1, seed), constraint, maxQueries: 1000, seed });
    assert.deepEqual(selected, [2, 3]);
  }
});
