import assert from "node:assert/strict";
import * as c from "@submax/constraints";
import { type ContinuousFunction, type Polytope, Random } from "@submax/core";
import { continuousFunction, type ContinuousFunctionOptions, withNoise } from "@submax/oracles";
import { times, total } from "../../../tests/support.ts";
import { type ContinuousResult, maximize, type MaximizeOptions, RunError } from "../mod.ts";

const labels = ["tv", "radio", "web"];
const logs = (x: ArrayLike<number>): number => Math.log(x[0]) + 2 * Math.log(x[1]) + 3 * Math.log(x[2]);
const roots = (x: ArrayLike<number>): number => total(Array.from(x, (amount, i) => (i + 1) * Math.sqrt(amount)));
const budget = (limit: number, exact?: boolean): Polytope => c.budgetPolytope({ dimension: 3, budget: limit, exact });

function near(found: number | null | undefined, expected: number, share: number = 1e-3): void {
  assert.ok(Math.abs((found ?? NaN) - expected) <= share * Math.abs(expected), `${found} is not ${expected}`);
}

function solve(
  f: (x: Float64Array) => number,
  options: ContinuousFunctionOptions,
  constraint: Polytope,
  rest: Partial<MaximizeOptions<ContinuousFunction>> = {},
): Promise<ContinuousResult> {
  return maximize({ objective: continuousFunction(constraint.dimension, f, options), constraint, ...rest });
}

Deno.test("no query, progress or answer leaves the box, under any algorithm", async () => {
  const lower = [0.1, 0.7, 0.3];
  const upper = [0.3, 0.7, 1.9];
  const check = (x: Float64Array): void => assert.ok(x.every((v, i) => v >= lower[i] && v <= upper[i]), `${x}`);
  const f = (x: Float64Array): number => {
    check(x);
    return logs(x);
  };
  const gradient = (x: Float64Array, out: Float64Array): void => {
    check(x);
    out.set(x.map((amount, i) => (i + 1) / amount));
  };
  for (const algorithm of ["auto", "bcg", "scg", "ga", "zga", "continuous-greedy", "random"] as const) {
    for (const noisy of [false, true]) {
      const { x, value } = await solve(f, { lower, upper, gradient, noisy }, budget(2.3), {
        algorithm,
        maxQueries: 120,
        onProgress: (progress) => check(progress.answer()),
      });
      near(value, f(x), 1e-12);
      assert.ok(total(x) <= 2.3 + 1e-12);
      if (algorithm === "auto") near(value, logs([0.3, 0.7, 1.3]), noisy ? 0.2 : 1e-4);
    }
  }
});

Deno.test("floors may take the whole budget, up to rounding", async () => {
  for (const exact of [false, true]) {
    const { x } = await solve(roots, { lower: [0.1, 0.2, 0] }, budget(0.3, exact));
    assert.deepEqual([...x], [0.1, 0.2, 0]);
  }
});

Deno.test("errors and warnings speak of the user's coordinates", async () => {
  let calls = 0;
  const failing = solve((x) => ++calls > 1 ? NaN : total(x), { lower: 50, upper: 60 }, budget(165));
  const error = await failing.catch((error) => error);
  assert.ok(error instanceof RunError);
  assert.match(error.message, /NaN at \[\s*(5\d|60)[.,]/);
  assert.deepEqual([...(error.best as ContinuousResult).x], [55, 55, 55]);
  const falling = await solve((x) => x[0] - x[1] + x[2], { lower: 50, upper: 60 }, budget(165));
  assert.match(falling.warnings[0], /not monotone.* at \[(5\d|60)[.,]/);
  const forgotten = await solve(roots, { lower: 0.5 }, budget(50), { labels });
  assert.match(forgotten.warnings[0], /coordinate "tv" stops at 1/);
});

Deno.test("contradictions are refused before any query, by name", async () => {
  const refused = (
    message: RegExp,
    options: ContinuousFunctionOptions,
    constraint: Polytope,
    rest = {},
  ): Promise<void> =>
    assert.rejects(solve(() => assert.fail("asked"), options, constraint, { labels, ...rest }), message);
  await refused(/above upper for coordinate "radio" \(9 > 5\)/, { lower: [0, 9, 0], upper: 5 }, budget(20));
  await refused(/above upper.*Set upper/, { lower: 2 }, budget(20));
  await refused(/takes 7.*budget of 6.*"tv" \(3\), "web" \(4\)/, { lower: [3, 0, 4], upper: 5 }, budget(6));
  await refused(/16 must be spent.*only 15.*"tv" \(5\)/, { upper: 5 }, budget(16, true));
  assert.throws(() => continuousFunction(3, roots, { lower: [0, 0] }), /lower must have 3 entries/);
  await refused(/start must have 3 entries/, {}, budget(1), { start: [0] });
  await refused(/start\[1\] must be a finite/, {}, budget(1), { start: [0, NaN, 0] });
  await refused(/labels must have 3 entries/, {}, budget(1), { labels: ["a"] });
  await refused(/bcg cannot begin/, {}, budget(1), { start: [0, 0, 0], algorithm: "bcg" });
  const oracle = c.matroidPolytope({ isIndependent: (set) => set.length < 2 }, { dimension: 3 });
  await refused(/lower needs a constraint/, { lower: 0.1 }, oracle);
  const rows = await c.linearPolytope({ A: [[1, -1, 0], [0, 1, 1]], b: [0, 1] });
  await refused(/No point keeps.*"tv" \(0.6\)/, { lower: [0.6, 0, 0.6] }, rows);
  rows.dispose();
});

Deno.test("an exact budget's oracles agree with HiGHS on two opposite rows", async () => {
  const random = new Random(3);
  for (let round = 0; round < 30; round++) {
    const costs = times(5, (i) => i === round ? 0 : 0.2 + random.uniform());
    const upper = times(5, () => 0.5 + 2 * random.uniform());
    const limit = (round === 7 ? 1 : random.uniform()) * total(costs.map((cost, i) => cost * upper[i]));
    const closed = c.budgetPolytope({ costs, budget: limit, upper, exact: true });
    const general = await c.linearPolytope({ A: [costs, costs.map((cost) => -cost)], b: [limit, -limit], upper });
    const given = Float64Array.from(costs, () => 2 * random.normal());
    for (const oracle of ["maximizeLinear", "project"] as const) {
      const [found, expected] = [given.slice(), given.slice()];
      closed[oracle]!(given, found);
      general[oracle]!(given, expected);
      assert.ok(found.every((v, i) => Math.abs(v - expected[i]) < 1e-7), `${oracle}: ${found} against ${expected}`);
    }
    general.dispose();
  }
});

Deno.test("exact budgets begin at an even split, and are spent even at a loss", async () => {
  const wide = c.budgetPolytope({ dimension: 50, budget: 25, exact: true });
  assert.deepEqual([...(await solve(roots, { upper: 25 }, wide, { maxQueries: 1 })).x], times(50, () => 0.5));
  const peaks = (x: Float64Array): number => -total(x.map((amount, i) => (amount - i - 1) ** 2));
  const groups = c.partitionPolytope({ sizes: [2, 2], capacities: [9, 3], exact: true });
  const { x, margins } = await solve(peaks, { upper: 10, monotone: false }, groups);
  for (const [i, expected] of [4, 5, 1, 2].entries()) near(x[i], expected);
  assert.equal(margins!.budgets.length, 2);
  near(margins!.budgets[0].worth, -6);
  near(margins!.budgets[1].worth, 4);
});

Deno.test("a start is asked about first and to the last digit, and the answer is never worse", async () => {
  const start = [0.3, 0.9, 1.7];
  const spike = (x: Float64Array): number => x.every((amount, i) => amount === start[i]) ? 100 : roots(x);
  for (const maxQueries of [1, 2, 80]) {
    const result = await solve(spike, { lower: [0.1, 0.2, 0.6], upper: 3 }, budget(3), { start, maxQueries });
    assert.deepEqual([[...result.x], result.start], [start, { x: start, moved: false, value: 100, gain: 0 }]);
  }
});

Deno.test("an infeasible start moves to the nearest feasible point", async () => {
  const { start, value, warnings } = await solve(roots, { lower: 1, upper: 20 }, budget(14), {
    start: [0, 8, 9],
    labels,
  });
  assert.deepEqual(start, { x: [1, 6, 7], moved: true, value: roots([1, 6, 7]), gain: value - roots([1, 6, 7]) });
  assert.match(warnings[0], /moved.*"tv" \(0 to 1\), "radio" \(8 to 6\)/);
  near(value, 14);
});

Deno.test("a start at a vertex or at 0 does not hold the model back", async () => {
  const constraint = c.budgetPolytope({ dimension: 8, budget: 204 });
  for (const start of [times(8, () => 0), times(8, (i) => i ? 0 : 204)]) {
    near((await solve(roots, { upper: 204 }, constraint, { start, maxQueries: 40 })).value, 204, 5e-3);
  }
});

Deno.test("under noise the start's value has a standard error", async () => {
  const objective = withNoise(continuousFunction(3, roots, { lower: 0.5, upper: 14 }), { sigma: 0.1 });
  const { start, x, standardError } = await maximize({
    objective,
    constraint: budget(14),
    start: [12, 1, 1],
    maxQueries: 400,
  });
  assert.ok(Math.abs(start!.value - roots([12, 1, 1])) < 4 * start!.standardError!);
  const gain = roots(x) - roots([12, 1, 1]);
  assert.ok(Math.abs(start!.gain - gain) < 4 * Math.hypot(standardError!, start!.standardError!));
  near(roots(x), 14, 0.01);
});

Deno.test("earlier answers reach the search in its own coordinates", async () => {
  const best = Float64Array.of(20, 32, 48);
  const objective: ContinuousFunction = {
    ...continuousFunction(3, logs, { lower: 20, upper: 100 }),
    earlierAnswers() {
      return this === objective ? [{ x: best, value: logs(best) }, { x: Float64Array.of(1, 1, 1), value: 99 }] : [];
    },
  };
  assert.deepEqual((await maximize({ objective, constraint: budget(100), maxQueries: 2 })).x, best);
});

Deno.test("margins agree with closed forms", async () => {
  const { margins } = await solve(logs, { lower: 20, upper: [100, 100, 45] }, budget(100));
  for (const [i, expected] of [1 / 20, 2 / 35, 3 / 45].entries()) near(margins!.returns![i], expected);
  assert.deepEqual([margins!.atLower, margins!.atUpper, margins!.budgets[0].binds], [[0], [2], true]);
  near(margins!.budgets[0].worth, 2 / 35);

  // The top is (4, 8, 9), where the slopes are 1/4, 1/4 and 1/3.
  const rows = await c.linearPolytope({ A: [[1, 1, 1], [0, 0, 2], [1, 0, 0]], b: [21, 18, 15] });
  const { budgets } = (await solve(logs, { lower: 1, upper: 30 }, rows)).margins!;
  rows.dispose();
  near(budgets[0].worth, 1 / 4, 0.01);
  near(budgets[1].worth, 1 / 24, 0.03);
  assert.deepEqual([budgets[2].binds, budgets[2].worth], [false, 0]);
});

Deno.test("margins claim no slopes that the run does not know", async () => {
  const { margins } = await solve(logs, { lower: 20, upper: 100 }, budget(100), { maxQueries: 3 });
  assert.deepEqual([margins!.returns, margins!.budgets[0].worth], [undefined, undefined]);
});

Deno.test("where no gradient was taken, the model's slopes stand in", async () => {
  const f = (x: Float64Array): number => 500 * total(x.map((amount, i) => (i + 3) * Math.log1p(amount / 10)));
  const constraint = c.budgetPolytope({ dimension: 5, budget: 100 });
  const { x, margins } = await solve(f, { lower: 2, upper: 100 }, constraint, { maxQueries: 25 });
  for (const [i, amount] of x.entries()) near(margins!.returns![i], 500 * (i + 3) / (10 + amount), 0.05);
  near(margins!.budgets[0].worth, 500 * 25 / 150, 0.05);
});

Deno.test("with feasibleOnly, adding the floors back never rounds a query over the budget", async () => {
  const lower = [1000.1, 2000.7, 3000.3];
  const f = (x: Float64Array): number => total(x) > 6002.3 ? NaN : roots(x.map((amount, i) => amount - lower[i]));
  const start = [1000.5, 2001.1, 3000.7];
  const result = await solve(f, { lower, upper: 4000, feasibleOnly: true }, budget(6002.3), { start, maxQueries: 200 });
  near(result.value, Math.sqrt(14 * 1.2));
  near(result.start!.value, 6 * Math.sqrt(0.4));
});
