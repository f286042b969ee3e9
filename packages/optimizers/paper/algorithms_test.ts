import assert from "node:assert/strict";
import { box, budgetPolytope, linearPolytope, partitionMatroid, partitionPolytope } from "@submax/constraints";
import { DeltaError, DimensionError, Random } from "@submax/core";
import { coordinateEstimator, residualEstimator } from "@submax/estimators";
import { continuousFunction, setFunction, withNoise } from "@submax/oracles";
import { assertClose, binaryMatroid, randomCover, randomMatroids, times, total } from "../../../tests/support.ts";
import { bcg, continuousGreedy, dbg, ga, paperParameters, randomFeasible, RunError, scg, zga } from "../mod.ts";

const GUARANTEE = 1 - 1 / Math.E;
const weights = [1, 1, ...times(10, () => 0.02)];
const reach = (x: Float64Array) => total(x.map((share, i) => weights[i] * (1 - Math.exp(-share))));
const continuous = {
  objective: continuousFunction(12, reach),
  constraint: budgetPolytope({ dimension: 12, budget: 2 }),
};
const continuousOptimum = 2 * (1 - Math.exp(-1));
const worth = (set: readonly number[]) => Math.sqrt(total(set.map((i) => weights[i] ** 2)));

async function meanOverSeeds(run: (seed: number) => Promise<number>, seeds = 10) {
  return total(await Promise.all(times(seeds, run))) / seeds;
}

Deno.test("BCG, exact and noisy, passes (1 − 1/e)·OPT where a random vertex does not", async () => {
  const bar = GUARANTEE * continuousOptimum;
  assert.ok(await meanOverSeeds(async (seed) => (await randomFeasible({ ...continuous, seed })).value, 40) < bar / 2);
  assert.ok((await bcg({ ...continuous, maxQueries: 4000 })).value > 0.95 * continuousOptimum);
  const noisy = await bcg({
    ...continuous,
    objective: withNoise(continuous.objective, { sigma: 0.02 }),
    maxQueries: 20_000,
  });
  assert.ok(reach(noisy.x) > bar);
  assertClose(noisy.value, reach(noisy.x), 4 * noisy.standardError!);
});

Deno.test("DBG passes (1 − 1/e)·OPT where a random base does not, also on a matroid defined in the test", async () => {
  const objective = setFunction(12, worth), bar = GUARANTEE * Math.SQRT2;
  const partition = partitionMatroid({ groups: times(12, (i) => i % 2), capacities: 1 });
  for (const constraint of [partition, binaryMatroid(times(12, (i) => 1 + i % 3))]) {
    assert.ok(
      await meanOverSeeds(async (seed) => (await randomFeasible({ objective, constraint, seed })).value, 40) < bar / 2,
    );
    const value = await meanOverSeeds(async (seed) => {
      const result = await dbg({
        objective,
        constraint,
        seed,
        iterations: 150,
        batchSize: 10,
        samples: 20,
        delta: 0.04,
      });
      assert.ok(constraint.isIndependent(result.selected));
      return result.value;
    });
    assert.ok(value > bar, `${value}`);
  }
});

Deno.test("the baselines and the other estimators solve a concave problem", async () => {
  const results = await Promise.all([
    ...[scg, continuousGreedy, ga, zga].map((algorithm) => algorithm(continuous)),
    ...[coordinateEstimator, residualEstimator].map((estimator) => bcg({ ...continuous, estimator, fill: true })),
  ]);
  for (const { value, algorithm } of results) assert.ok(value > 0.97 * continuousOptimum, `${algorithm}: ${value}`);
});

Deno.test("no query leaves the domain, answers are feasible, and every query is counted", async () => {
  const upper = [0.3, 2, 5, 0],
    general = await linearPolytope({ A: [[1, 1, 1, 1], [0, -1, 0, 0]], b: [3, -0.5], upper: 9 });
  const closed = [box({ upper }), partitionPolytope({ sizes: [1, 3], capacities: [0, 3], upper: 9 })];
  for (const constraint of [...closed, general]) {
    for (const algorithm of [bcg, zga, scg, ga]) {
      let calls = 0;
      const objective = continuousFunction(4, (x) => {
        calls++;
        assert.ok(x.every((value, i) => value >= 0 && value <= upper[i]));
        return total(x.map(Math.sqrt));
      }, { upper });
      const { x, queries } = await algorithm({ objective, constraint, maxQueries: 301 });
      assert.ok(queries === calls && calls <= 301 && calls > 290);
      const nearest = x.slice();
      constraint.project!(x, nearest);
      x.forEach((value, i) => assertClose(value, nearest[i], 1e-5));
    }
  }
  general.dispose();
});

Deno.test("DBG and SCG give independent sets on every matroid, whether or not anyone watches", async () => {
  for (let seed = 0; seed < 6; seed++) {
    const random = new Random(seed), objective = setFunction(7, randomCover(7, random));
    for (const constraint of randomMatroids(7, random)) {
      for (const algorithm of [dbg, scg]) {
        const problem = { objective, constraint, seed, iterations: 20, coupled: seed % 2 === 0 };
        const watched = await algorithm({
          ...problem,
          onProgress: ({ answer }) => assert.ok(constraint.isIndependent(answer())),
        });
        assert.deepEqual(watched.selected, (await algorithm(problem)).selected);
      }
    }
  }
});

Deno.test("the answer is the same however the queries are scheduled", async () => {
  const random = new Random(1), options = { ...continuous, iterations: 5, batchSize: (t: number) => t };
  const late = (x: Float64Array) => new Promise<number>((resolve) => setTimeout(resolve, random.integer(3), reach(x)));
  const scheduled = await bcg({ ...options, objective: continuousFunction(12, late, { concurrency: 4 }) });
  assert.deepEqual([scheduled.x, scheduled.queries], [(await bcg(options)).x, 31]);
});

Deno.test("a run can be aborted, even while a query hangs", async () => {
  const controller = new AbortController();
  const result = await bcg({
    ...continuous,
    signal: controller.signal,
    onProgress: ({ iteration }) => iteration === 7 && controller.abort(),
  });
  assert.deepEqual([result.stopReason, result.queries, result.value], ["aborted", 15, reach(result.x)]);
  const hanging = continuousFunction(12, () => new Promise(() => {})), later = new AbortController();
  setTimeout(() => later.abort(), 5);
  assert.equal((await bcg({ ...continuous, objective: hanging, signal: later.signal })).value, NaN);
});

Deno.test("bad input gets typed errors", async () => {
  const failing = (value: () => number) => bcg({ ...continuous, objective: continuousFunction(12, value) });
  await assert.rejects(failing(() => NaN), { name: "RunError", message: /returned NaN at \[/ });
  await assert.rejects(
    failing(() => JSON.parse("{")),
    (error) => error instanceof RunError && error.cause instanceof SyntaxError,
  );
  await assert.rejects(bcg({ ...continuous, delta: 0.2 }), DeltaError);
  await assert.rejects(bcg({ ...continuous, constraint: box({ upper: [1] }) }), DimensionError);
  await assert.rejects(
    zga({ objective: setFunction(2, worth), constraint: binaryMatroid([1, 2]) }),
    /need a projection/,
  );
});

Deno.test("paperParameters follows the remarks and predicts the queries", async () => {
  const noisy = paperParameters({ setting: "noisy", dimension: 4, epsilon: 0.1 });
  assert.deepEqual(noisy, { iterations: 1000, batchSize: 6400, delta: 0.05, samples: 1, queries: 12_800_000 });
  const settings = paperParameters({ setting: "discrete", dimension: 2, epsilon: 0.5 });
  const { queries } = await dbg({ objective: setFunction(2, worth), constraint: binaryMatroid([1, 2]), ...settings });
  assert.deepEqual([settings.queries, queries], [2 * 64 * 16, 2 * 64 * 16 + 1]);
});
