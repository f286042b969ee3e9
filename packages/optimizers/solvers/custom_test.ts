import { budgetPolytope, knapsack, partitionMatroid, uniformMatroid } from "@submax/constraints";
import { InputError, Random } from "@submax/core";
import { allows, range, sum } from "@submax/core/internal";
import { continuousFunction, setFunction, withNoise } from "@submax/oracles";
import assert from "node:assert/strict";
import { AlgorithmError, type CustomAlgorithm, objectionTo } from "../extend.ts";
import { maximize } from "../maximize.ts";

const random = new Random(3);
const sets = range(12).map(() => range(5).map(() => random.integer(30)));
const covered = (set: readonly number[]): number => new Set(set.flatMap((i) => sets[i])).size;
const problem = { objective: setFunction(12, covered), constraint: uniformMatroid({ k: 3 }) };
const logs = (x: Float64Array): number => sum(x.map((amount, i) => (i + 1) * Math.log1p(amount)));
const mine = (search: CustomAlgorithm["search"]): CustomAlgorithm => ({ name: "mine", search });

Deno.test("the answer is the best feasible query, until the algorithm recommends one", async () => {
  const queries = [[0], [1, 2, 3], range(12), [3, 2, 1]];
  const asking = await maximize({
    ...problem,
    algorithm: mine(function* () {
      assert.deepEqual(yield queries, queries.map(covered));
    }),
  });
  assert.deepEqual([asking.selected, asking.queries, asking.algorithm], [[1, 2, 3], 3, "mine"]);
  const recommending = await maximize({
    ...problem,
    algorithm: mine(function* () {
      yield Promise.resolve();
      yield queries;
      return [5];
    }),
  });
  assert.deepEqual([recommending.selected, recommending.value, recommending.upperBound], [[5], covered([5]), null]);
});

Deno.test("each fault of an algorithm is named", async () => {
  const faults: [RegExp, unknown][] = [
    [/failed: oops/, function* () {
      yield [];
      throw new Error("oops");
    }],
    [/failed: later/, function* () {
      yield Promise.reject(new Error("later"));
    }],
    [/asked for 12 more queries, with 5 left/, function* () {
      yield range(12).map((i) => [i]);
    }],
    [/answered \[0, 1, 2, 3\], which is not feasible/, function* () {
      yield [];
      return [0, 1, 2, 3];
    }],
    [/12 is no element/, function* () {
      yield [[12]];
    }],
    [/repeats an element/, function* () {
      yield [[1, 1]];
    }],
    [/no list of numbers/, function* () {
      yield [0, 1];
    }],
    [/no generator/, async function* () {}],
    [/no generator/, () => [0]],
  ];
  for (const [message, search] of faults) {
    const algorithm = mine(search as CustomAlgorithm["search"]);
    await assert.rejects(maximize({ ...problem, algorithm, maxQueries: 5 }), (error: Error) => {
      assert.ok(error instanceof AlgorithmError);
      assert.match(error.message, /^The algorithm "mine" /);
      assert.match(error.message, message);
      return true;
    });
  }
  await assert.rejects(maximize({ ...problem, algorithm: { name: "x" } as CustomAlgorithm }), InputError);
});

Deno.test("an algorithm that goes in circles is ended, and one that never ends meets the time limit", async () => {
  const circling = mine(function* () {
    while (true) yield [[0]];
  });
  assert.equal((await maximize({ ...problem, algorithm: circling })).queries, 1);
  const noisy = withNoise(problem.objective, { sigma: 1 });
  const result = await maximize({ ...problem, objective: noisy, algorithm: circling, maxSeconds: 0.05 });
  assert.deepEqual([result.stopReason, result.selected[0]], ["time-limit", 0]);
});

Deno.test("both baselines find the optimum of small problems, with forced elements too", async () => {
  const all = range(2 ** 12).map((mask) => range(12).filter((i) => mask >> i & 1));
  const constraints = [
    uniformMatroid({ k: 3 }),
    partitionMatroid({ sizes: [4, 4, 4], capacities: 1 }),
    knapsack({ costs: range(12).map((i) => 1 + i % 3), budget: 5 }),
  ];
  for (const algorithm of ["random-search", "gsemo"] as const) {
    for (const constraint of constraints) {
      for (const include of [[], [7]]) {
        const feasible = all.filter((set) => allows(constraint, set) && include.every((i) => set.includes(i)));
        const { selected, value } = await maximize({ ...problem, constraint, algorithm, include });
        assert.ok(allows(constraint, selected) && include.every((i) => selected.includes(i)));
        assert.deepEqual([value, covered(selected)], new Array(2).fill(Math.max(...feasible.map(covered))), algorithm);
      }
    }
  }
});

Deno.test("random search spends its budget on feasible points, with floors, steps and noise", async () => {
  const constraint = budgetPolytope({ dimension: 4, budget: 10 });
  for (const options of [{}, { lower: [3, 0, 0, 0] }, { step: 0.25 }, { noisy: true }]) {
    const asked: Float64Array[] = [];
    const objective = continuousFunction(4, (x) => (asked.push(x.slice()), logs(x)), { upper: 10, ...options });
    const result = await maximize({ objective, constraint, algorithm: "random-search", maxQueries: 80, width: 7 });
    assert.deepEqual([result.queries, asked.length, result.stopReason], [80, 80, "query-budget"]);
    assert.ok(Math.abs(result.value - Math.max(...asked.map(logs))) < 1e-12);
    for (const x of asked) {
      assert.ok(sum(x) <= 10 + 1e-9 && x[0] >= (options.lower?.[0] ?? 0));
      assert.ok(!options.step || x.every((amount) => amount % 0.25 === 0));
    }
  }
});

Deno.test("an algorithm reaches a target through the same reduction as the default", async () => {
  const constraint = uniformMatroid({ k: 12 });
  const least = await maximize({ ...problem, constraint, target: 12 });
  const found = await maximize({ ...problem, constraint, target: 12, algorithm: "gsemo" });
  assert.ok(found.value >= 12 && found.spent === least.spent && found.algorithm === "gsemo");
});

Deno.test("each algorithm says what it cannot take, before any query", () => {
  const points = {
    objective: continuousFunction(2, () => assert.fail()),
    constraint: budgetPolytope({ dimension: 2, budget: 1 }),
  };
  assert.match(objectionTo({ ...points, algorithm: "gsemo" })!, /gsemo cannot take this problem: it needs a set/);
  assert.match(objectionTo({ ...points, algorithm: "bcg", target: 1 })!, /target/);
  assert.equal(objectionTo({ ...points, target: 1 }), undefined);
  const rule = { isIndependent: (set: readonly number[]): boolean => set.length < 3 };
  assert.match(objectionTo({ ...problem, constraint: rule, algorithm: "zga" })!, /projection/);
  const objective = setFunction(12, covered, { feasibleOnly: true });
  const constraint = uniformMatroid({ k: 3, exact: true });
  assert.match(objectionTo({ objective, constraint, algorithm: "lazy-greedy" })!, /feasibleOnly/);
});
