import { intersection, knapsack, partitionMatroid, uniformMatroid } from "@submax/constraints";
import { Random } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import { maximize } from "@submax/optimizers";
import { maxMin, maxSum } from "@submax/oracles";
import assert from "node:assert/strict";

const line = range(9).map((x) => [x]);
const three = uniformMatroid({ k: 3 });

function points(rows: number, columns: number): number[][] {
  const random = new Random(rows);
  return range(rows).map(() => range(columns).map(() => random.uniform()));
}

function closestPair(rows: readonly number[][]): number {
  const apart = (a: number[], b: number[]): number => Math.hypot(...a.map((entry, c) => entry - b[c]));
  return Math.min(...rows.map((a, i) => Math.min(...rows.slice(0, i).map((b) => apart(a, b)))));
}

Deno.test("one row, no row and duplicates give a value of 0, and all the rows asked for", async () => {
  for (const objective of [maxMin, maxSum]) {
    for (const [features, k] of [[line, 1], [line, 0], [range(4000).map(() => [7, 7]), 5]] as const) {
      const result = await maximize({ objective: objective({ features }), constraint: uniformMatroid({ k }) });
      const { selected, value, upperBound, stopReason } = result;
      assert.deepEqual([selected.length, value, upperBound, stopReason], [k, 0, 0, "optimal"]);
    }
  }
  const twice = await maximize({ objective: maxMin({ features: [[1], [1], [1], [2]] }), constraint: three });
  assert.ok(twice.selected.includes(3));
});

Deno.test("a row is not chosen for the cells that it lacks", async () => {
  const features = [[0, 0], [null, null], [0, 10], [0, 1], [10, 0]];
  for (const objective of [maxMin, maxSum]) {
    for (const metric of ["great-circle", "mixed"] as const) {
      const { selected } = await maximize({ objective: objective({ features, metric }), constraint: three });
      assert.ok(!selected.includes(1));
    }
  }
});

Deno.test("what has no meaning is refused by name", async () => {
  const objective = maxMin({ features: line });
  assert.throws(() => maxMin({ features: line, weights: 2 }), /weights does not go with max-min/);
  assert.throws(() => maxSum({ features: line, candidates: line }), /candidates does not go with max-sum/);
  assert.throws(() => maxMin({ distances: [[0, 1], [2, 0]] }), /symmetric.*\[1\]\[0\] is 2/);
  assert.throws(() => maxSum({ distances: [[0, 1]] }), /square/);
  await assert.rejects(maximize({ objective, constraint: three, target: 2 }), /target does not go with max-min/);
  await assert.rejects(maximize({ objective, constraint: three, target: "all" }), /target does not go with max-min/);
  await assert.rejects(maximize({ objective, constraint: three, minimize: true }), /minimize does not go with/);
  await assert.rejects(maximize({ objective, constraint: three, algorithm: "lazy-greedy" }), /lazy-greedy cannot/);
  const budget = knapsack({ costs: range(9).map((i) => i + 1), budget: 11 });
  await assert.rejects(maximize({ objective, constraint: budget }), /set k to 4 or less/);
  const both = intersection([three, budget]);
  await assert.rejects(maximize({ objective, constraint: both, frontier: true }), /does not go with costs/);
});

Deno.test("max-sum reaches a target with the fewest rows", async () => {
  const constraint = uniformMatroid({ k: 9 });
  const { selected, spentBound } = await maximize({ objective: maxSum({ features: line }), constraint, target: 17 });
  assert.deepEqual([selected.length, spentBound], [4, 4]);
});

Deno.test("swaps beat the traversal on a larger table, with and without an index", async () => {
  for (const [rows, columns, k] of [[4000, 2, 320], [4000, 12, 60]]) {
    const features = points(rows, columns);
    const values: number[] = [];
    const { selected, value } = await maximize({
      objective: maxMin({ features }),
      constraint: uniformMatroid({ k }),
      onProgress: (progress) => void values.push(progress.value),
    });
    assert.equal(selected.length, k);
    assert.ok(Math.abs(value - closestPair(selected.map((i) => features[i]))) < 1e-12);
    assert.ok(value > 1.02 * values[0], `${value} after ${values[0]}`);
  }
});

Deno.test("a tight budget and a small group leave max-min far ahead of a random answer", async () => {
  const features = points(4000, 2);
  const costs = range(4000).map((i) => 1 + (7 * i) % 10);
  const groups = range(4000).map((i) => i < 40 ? 0 : 1);
  const problem = {
    objective: maxMin({ features }),
    constraint: intersection([partitionMatroid({ groups, capacities: [5, 25] }), knapsack({ costs, budget: 50 })]),
  };
  const { selected, value } = await maximize(problem);
  assert.equal(selected.length, 30);
  assert.ok(sum(selected.map((i) => costs[i])) <= 50);
  // Thirty points of the unit square can be 0.224 apart at best, and random ones are about 0.02 apart.
  assert.ok(value > 0.13, `${value}`);
});

Deno.test("a run that is stopped at once still gives a full set, with its true value", async () => {
  const features = points(20_000, 12);
  for (const objective of [maxMin({ features }), maxSum({ features })]) {
    const constraint = uniformMatroid({ k: 300 });
    for (const limit of [{ signal: AbortSignal.abort() }, { maxSeconds: 0.02 }]) {
      const { selected, value } = await maximize({ objective, constraint, ...limit });
      assert.equal(new Set(selected).size, 300);
      assert.ok(Math.abs(value - objective.value(selected)) <= 1e-12 * value);
    }
  }
});
