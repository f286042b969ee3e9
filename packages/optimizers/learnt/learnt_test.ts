import { budgetPolytope, uniformMatroid } from "@submax/constraints";
import { type IndexSet, Random } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import { continuousFunction, setFunction } from "@submax/oracles";
import assert from "node:assert/strict";
import { type Change, maximize, RunError, TargetError } from "../mod.ts";

/** The weight of the items that a set covers. */
function cover(dimension: number, random: Random): (set: IndexSet) => number {
  const weights = range(80).map(() => 100 * random.uniform());
  const covers = range(dimension).map(() => 0.03 + 0.15 * random.uniform())
    .map((chance) => weights.map(() => random.uniform() < chance));
  return (set) => sum(weights.filter((_, item) => set.some((i) => covers[i][item])));
}

/** Holds measured changes to the truth, and estimates to being neither too sure nor too vague. */
function checkAgainstTruth(pairs: readonly (readonly [Change, number])[]): void {
  const misses: number[] = [];
  for (const [{ change, standardError }, truth] of pairs) {
    if (standardError === undefined) assert.ok(Math.abs(change - truth) < 1e-9);
    else if (standardError) misses.push(Math.abs(change - truth) / standardError);
  }
  const within = (errors: number): number => misses.filter((miss) => miss <= errors).length / misses.length;
  assert.ok(misses.length > 50 && within(2) > 0.85 && within(0.1) < 0.5, `${within(2)}, ${within(0.1)}`);
}

for (const noisy of [false, true]) {
  Deno.test(`worths and alternatives of ${noisy ? "noisy" : "exact"} sets are as sure as they say`, async () => {
    const pairs: [Change, number][] = [];
    for (const seed of range(6)) {
      const random = new Random(seed);
      const minimize = seed % 2 === 1;
      const covered = cover(30, random);
      const f = (set: IndexSet): number => minimize ? 5000 - covered(set) : covered(set);
      const objective = setFunction(30, (set) => f(set) + (noisy ? 40 * random.normal() : 0), { noisy });
      const limits = { constraint: uniformMatroid({ k: 6 }), include: [3], exclude: [4], maxQueries: 70 };
      const { selected, learnt } = await maximize({ objective, ...limits, minimize, seed, learn: true });
      for (const worth of learnt!.worths!) {
        const { element, against } = worth;
        const rest = selected.filter((i) => i !== element && i !== against);
        pairs.push([worth, f([...rest, element]) - f(against === undefined ? rest : [...rest, against])]);
      }
      assert.ok(learnt!.alternatives.length >= 3);
      for (const other of learnt!.alternatives) {
        const set = other.selected!;
        assert.ok(set.length <= 6 && set.includes(3) && !set.includes(4));
        assert.equal(other.standardError === undefined, !noisy && other.runs > 0);
        pairs.push([other, f(set) - f(selected)]);
      }
    }
    checkAgainstTruth(pairs);
  });
}

Deno.test("response curves are in the user's amounts and sign, above floors and in steps", async () => {
  const pairs: [Change, number][] = [];
  for (const [seed, options] of [{}, { lower: 300 }, { step: 50 }].entries()) {
    const f = (x: Float64Array): number => 90 - sum(x.map((amount, i) => (i + 2) * Math.log1p(amount / 700)));
    const { x, learnt } = await maximize({
      objective: continuousFunction(4, f, { upper: 4000, ...options }),
      constraint: budgetPolytope({ costs: [1, 1, 1, 1], budget: 4000 }),
      ...{ minimize: true, maxQueries: 25, seed, learn: true },
    });
    assert.equal(learnt!.curves!.length, 4);
    for (const { coordinate, traded, points } of learnt!.curves!) {
      if (!traded) pairs.push(...points.map((at): [Change, number] => [at, f(x.with(coordinate, at.amount)) - f(x)]));
    }
    for (const other of learnt!.alternatives) pairs.push([other, f(Float64Array.from(other.x!)) - f(x)]);
  }
  checkAgainstTruth(pairs);
});

Deno.test("past runs that all spend the budget give curves at that spending, without a query", async () => {
  const random = new Random(1);
  const f = (a: number, b: number): number => 30 * Math.sqrt(a) + 20 * Math.sqrt(b);
  const history = range(40).map(() => 1 + random.integer(99))
    .map((a) => ({ x: [a, 100 - a], value: f(a, 100 - a) + 3 * random.normal() }));
  const { x, learnt } = await maximize({
    objective: continuousFunction(2, () => assert.fail("asked"), { upper: 100, noisy: true }),
    constraint: budgetPolytope({ costs: [1, 1], budget: 100 }),
    ...{ history, maxQueries: 0, learn: true },
  });
  assert.deepEqual([learnt!.count, learnt!.past, learnt!.records], [40, 40, []]);
  const { traded, points } = learnt!.curves!.find(({ coordinate }) => coordinate === 0)!;
  assert.ok(traded && points.length > 10);
  for (const { amount, change } of points) assert.ok(Math.abs(change - f(amount, 100 - amount) + f(x[0], x[1])) < 12);
});

Deno.test("learning changes no result, lists the runs as they came, and survives an error", async () => {
  const f = cover(20, new Random(1));
  const values: number[] = [];
  const problem = { objective: setFunction(20, f), constraint: uniformMatroid({ k: 4 }), maxQueries: 60 };
  const watched = setFunction(20, (set) => values[values.push(f(set)) - 1]);
  const { learnt, ...result } = await maximize({ ...problem, objective: watched, learn: true });
  assert.deepEqual({ ...result, seconds: 0 }, { ...await maximize(problem), seconds: 0 });
  assert.deepEqual(learnt!.runs.map(({ value }) => value), values);
  assert.equal(learnt!.records.at(-1)!.value, result.value);

  let asked = 0;
  const failing = setFunction(20, (set) => ++asked > 30 ? NaN : f(set));
  const failure = await maximize({ ...problem, objective: failing, learn: true }).catch((error) => error);
  assert.ok(failure instanceof RunError && failure.best.learnt!.count === 30);
  const miss = await maximize({ ...problem, target: 1e9, learn: true }).catch((error) => error);
  assert.ok(miss instanceof TargetError && miss.best.learnt!.count > 0);
});

Deno.test("nothing is estimated from no runs, or from values that are all alike", async () => {
  for (const maxQueries of [0, 30]) {
    const problem = { objective: setFunction(20, () => 1), constraint: uniformMatroid({ k: 4 }) };
    const { learnt } = await maximize({ ...problem, maxQueries, learn: true });
    assert.equal(learnt!.modelled, 0);
    assert.ok([...learnt!.worths!, ...learnt!.alternatives].every((known) => known.standardError === undefined));
  }
});
