import assert from "node:assert/strict";
import { budgetPolytope, uniformMatroid } from "@submax/constraints";
import * as core from "@submax/core";
import { onePointEstimator } from "@submax/estimators";
import * as optimizers from "@submax/optimizers";
import { continuousFunction, probabilisticCoverage, setFunction, withNoise } from "@submax/oracles";
import { BEST_RESPONSE, checkOutcome, checkPoint, checkSet, covered, near, optimum, response } from "./support.ts";
import { SETS, sorted, sum } from "./support.ts";

const { maximize } = optimizers;
const cover = { objective: setFunction(6, covered), constraint: uniformMatroid({ k: 2 }) };
const spending = {
  objective: continuousFunction(3, response, {
    upper: 1,
    gradient: (x, out) => out.set([1.75, 1.5, 1.25].map((weight, i) => weight / (1 + x[i]))),
  }),
  constraint: budgetPolytope({ dimension: 3, budget: 1.5 }),
};

function checkCover(result: optimizers.SetResult) {
  checkOutcome(result, 8);
  checkSet(result.selected, 6);
  assert.ok(result.selected.length <= 2);
  assert.equal(result.value, covered(result.selected));
  if (result.gains) near(sum(result.gains), result.value);
}

function checkSpending(result: optimizers.ContinuousResult) {
  checkOutcome(result, BEST_RESPONSE);
  assert.ok(result.x instanceof Float64Array);
  checkPoint(result.x, 3, 1.5);
  near(result.value, response(result.x));
}

Deno.test("auto finds a tiny optimum that greedy misses, and a seed fixes its answer", async () => {
  const result = await maximize({ ...cover, seed: 3, width: 2 });
  checkCover(result);
  assert.deepEqual(sorted(result.selected), [1, 2]);
  assert.deepEqual([result.algorithm, result.seed, result.width], ["auto", 3, 2]);
  assert.notEqual(result.upperBound, null);
  assert.deepEqual((await maximize({ ...cover, seed: 3, width: 2 })).selected, result.selected);
});

Deno.test("auto spends a budget well, with a gradient and without", async () => {
  for (const objective of [spending.objective, continuousFunction(3, response)]) {
    const result = await maximize({ ...spending, objective, maxQueries: 300 });
    checkSpending(result);
    near(result.value, BEST_RESPONSE, 0.01);
    assert.notEqual(result.upperBound, null);
  }
});

Deno.test("every algorithm for sets runs by name", async () => {
  const greedy = ["lazy-greedy", "naive-greedy", "stochastic-greedy", "threshold-greedy", "random-greedy"] as const;
  for (const algorithm of [...greedy, "sieve-streaming", "dbg", "scg", "zga", "random"] as const) {
    assert.ok(optimizers.ALGORITHMS.includes(algorithm));
    const result = await maximize({ ...cover, algorithm, epsilon: 0.1, iterations: 20 });
    checkCover(result);
    assert.equal(result.algorithm, algorithm);
  }
  const { selected, gains } = await maximize({ ...cover, algorithm: "lazy-greedy" });
  assert.deepEqual(gains, [covered(selected.slice(0, 1)), covered(selected) - covered(selected.slice(0, 1))]);
});

Deno.test("every algorithm for points runs by name", async () => {
  for (const algorithm of ["bcg", "continuous-greedy", "scg", "ga", "zga", "random"] as const) {
    assert.ok(optimizers.ALGORITHMS.includes(algorithm));
    const result = await maximize({ ...spending, algorithm, iterations: 20 });
    checkSpending(result);
    assert.equal(result.algorithm, algorithm);
  }
});

Deno.test("the paper's algorithms take their options", async () => {
  const { bcg, continuousGreedy, dbg, ga, paperParameters, randomFeasible, scg, zga } = optimizers;
  const rho = (t: number) => 1 / (t + 1);
  const options: optimizers.PaperOptions = { iterations: 20, batchSize: (t) => 1 + t % 2, delta: 0.01, fill: true };
  checkSpending(await bcg({ ...spending, ...options, rho, estimator: onePointEstimator }));
  checkSpending(await scg({ ...spending, iterations: 20, rho }));
  checkSpending(await ga({ ...spending, iterations: 20, stepSize: 0.1 }));
  checkSpending(await zga({ ...spending, iterations: 20, batchSize: 2, stepSize: (t) => 0.1 / t }));
  checkSpending(await randomFeasible(spending));
  checkCover(await dbg({ ...cover, ...options, samples: 2, coupled: true }));
  const objective = probabilisticCoverage({ probabilities: [[0.9, 0], [0, 0.8], [0.1, 0.1]] });
  assert.ok((await continuousGreedy({ ...cover, objective, iterations: 20 })).selected.length <= 2);
  for (const setting of ["exact", "noisy", "discrete"] as const) {
    const { iterations, batchSize, delta, samples, queries } = paperParameters({ setting, dimension: 3, epsilon: 0.5 });
    assert.ok([iterations, batchSize, delta, samples, queries].every((figure) => figure > 0));
  }
});

Deno.test("noisy runs give a feasible answer with a standard error", async () => {
  const set = await maximize({ ...cover, objective: withNoise(cover.objective, { sigma: 0.05 }), maxQueries: 600 });
  assert.ok(set.selected.length <= 2 && covered(set.selected) >= 6);
  near(set.value, covered(set.selected), 0.05);
  const objective = withNoise(continuousFunction(3, response), { sigma: 0.01, seed: 1 });
  const point = await maximize({ ...spending, objective, maxQueries: 600 });
  checkPoint(point.x, 3, 1.5);
  near(response(point.x), BEST_RESPONSE, 0.15);
  for (const result of [set, point]) assert.ok(result.standardError! > 0 && result.queries <= 600);
  checkOutcome(set, 8);
  checkOutcome(point, BEST_RESPONSE);
});

Deno.test("include and exclude hold", async () => {
  const result = await maximize({ ...cover, include: [3], exclude: [2] });
  assert.deepEqual(sorted(result.selected), [0, 3]);
  checkOutcome(result, 6);
});

Deno.test("a user's matroid and a user's incremental objective work together", async () => {
  let gains = 0;
  const objective: core.SetFunction = {
    domain: "set",
    dimension: SETS.length,
    monotone: true,
    value: covered,
    incremental(): core.GainState {
      const held: number[] = [];
      return {
        gain(element) {
          gains++;
          return covered([...held, element]) - covered(held);
        },
        add: (element) => void held.push(element),
      };
    },
  };
  const constraint: core.Matroid = { isIndependent: (set) => new Set(set.map((i) => i % 2)).size === set.length };
  const result = await maximize({ objective, constraint });
  checkCover(result);
  assert.ok(constraint.isIndependent(result.selected));
  assert.equal(result.value, optimum(6, covered, constraint.isIndependent));
  await maximize({ objective, constraint, algorithm: "lazy-greedy" });
  assert.ok(gains > 0);
});

Deno.test("a user's set system and a user's polytope need one method each", async () => {
  const system: core.SetSystem = { isFeasible: (set) => sum(set) + set.length <= 5 };
  const { selected } = await maximize({ ...cover, constraint: system });
  assert.ok(selected.length > 0 && system.isFeasible(selected));
  const simplex: core.Polytope = {
    dimension: 3,
    maximizeLinear(direction, out) {
      const steepest = Math.max(...direction);
      out.fill(0);
      if (steepest > 0) out[direction.indexOf(steepest)] = 1;
    },
  };
  const objective: core.ContinuousFunction = { domain: "continuous", dimension: 3, value: response };
  const result = await maximize({ objective, constraint: simplex, maxQueries: 200 });
  checkPoint(result.x, 3, 1);
  checkOutcome(result, response([0.6, 0.3, 0.1]));
  near(result.value, response([0.6, 0.3, 0.1]), 0.1);
});

Deno.test("limits stop a run, which says why", async () => {
  let calls = 0;
  const objective = setFunction(200, (set) => {
    calls++;
    return Math.sqrt(sum(set) + set.length);
  });
  const problem = { objective, constraint: uniformMatroid({ k: 20 }) };
  const spent = await maximize({ ...problem, algorithm: "naive-greedy", maxQueries: 50 });
  assert.deepEqual([spent.stopReason, spent.queries], ["query-budget", calls]);
  calls = 0;
  assert.equal((await maximize({ ...problem, maxQueries: 50 })).queries, calls);
  assert.ok(calls <= 50 && spent.queries <= 50);
  assert.equal((await maximize({ ...problem, maxSeconds: 0 })).stopReason, "time-limit");
  assert.equal((await maximize({ ...problem, signal: AbortSignal.abort() })).stopReason, "aborted");
});

Deno.test("progress shows feasible answers", async () => {
  const answers: number[][] = [];
  await maximize({
    ...cover,
    onProgress(progress: optimizers.Progress<core.SetFunction>) {
      assert.ok(Number.isInteger(progress.iteration) && Number.isInteger(progress.queries));
      assert.ok(Number.isNaN(progress.value) || progress.value === covered(progress.answer()));
      answers.push(progress.answer());
    },
  });
  assert.ok(answers.length > 0 && answers.every((answer) => answer.length <= 2));
});

Deno.test("errors keep their classes, and a failed run keeps its best answer", async () => {
  const objective = setFunction(6, (set) => set.length < 2 ? covered(set) : Promise.reject(new Error("down")));
  const failure = await maximize({ ...cover, objective }).catch((error) => error);
  assert.ok(failure instanceof optimizers.RunError && failure instanceof core.OracleError);
  assert.deepEqual([failure.name, failure.best.stopReason], ["RunError", "failed"]);
  await assert.rejects(maximize({ ...cover, include: [0, 1, 2] }), core.InfeasibleError);
  await assert.rejects(maximize({ ...cover, maxQueries: -1 }), core.InputError);
  const constraint = budgetPolytope({ dimension: 4, budget: 1 });
  await assert.rejects(maximize({ ...spending, constraint }), core.DimensionError);
  await assert.rejects(optimizers.bcg({ ...spending, delta: 5 }), core.DeltaError);
  assert.equal(new core.DeltaError(2, 1).maxDelta, 1);
  for (const kind of [core.MemoryError, core.UnboundedError]) assert.ok(new kind("") instanceof core.InputError);
  for (const kind of [core.InputError, core.OracleError]) assert.ok(new kind("") instanceof core.SubmaxError);
});

Deno.test("selectFromStream gives items, places and gains", async () => {
  const value = (items: number[][]) => new Set(items.flat()).size;
  const result = await optimizers.selectFromStream({ items: SETS, k: 2, epsilon: 0.1, value });
  assert.deepEqual(result.items, result.selected.map((i) => SETS[i]));
  assert.deepEqual([result.value, sum(result.gains)], [value(result.items), value(result.items)]);
  assert.ok(result.items.length <= 2 && result.value >= 0.4 * 8 && result.queries > 0);
});
