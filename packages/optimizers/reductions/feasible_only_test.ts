import * as c from "@submax/constraints";
import { type IndexSet, InfeasibleError, InputError, Random } from "@submax/core";
import * as o from "@submax/oracles";
import assert from "node:assert/strict";
import { times, total } from "../../../tests/support.ts";
import { solverOf } from "../runs.ts";
import { solve } from "../solve.ts";
import { maximize } from "../mod.ts";

function never(): number {
  throw new Error("asked");
}

for (const exact of [false, true]) {
  for (const [d, lower] of [[5, 0], [5, 0.1], [200, 0], [200, 0.1]]) {
    Deno.test(`feasibleOnly finds the best split of ${d} over floors of ${lower}, exact: ${exact}`, async () => {
      const weights = times(d, (i) => 1 + i / d);
      const budget = 0.3 * d;
      const value = (x: ArrayLike<number>): number => total(weights.map((weight, i) => weight * Math.sqrt(x[i])));
      const objective = o.continuousFunction(d, (x) => {
        const excess = total(x) - budget;
        assert.ok(x.every((at) => at >= lower) && (exact ? Math.abs(excess) <= 1e-9 * budget : excess <= 0));
        return value(x);
      }, { lower, feasibleOnly: true });
      const constraint = c.budgetPolytope({ dimension: d, budget, exact });
      // By Cauchy–Schwarz. No floor or cap binds there.
      const best = Math.sqrt(budget * total(weights.map((weight) => weight ** 2)));
      const result = await maximize({ objective, constraint, maxQueries: 15 * d, width: d === 5 ? 1 : 8 });
      assert.ok(result.value > (1 - 1e-3) * best, `${result.value} of ${best}`);
      assert.deepEqual([result.upperBound, result.warnings], [null, []]);
      const noisy = await maximize({
        objective: o.withNoise(objective, { sigma: 0.01 }),
        constraint,
        maxQueries: 20 * d,
      });
      assert.ok(value(noisy.x) > 0.99 * best, `${value(noisy.x)} of ${best} under noise`);
      assert.deepEqual(noisy.warnings, []);
    });
  }
}

Deno.test("rounding takes no query past a budget that floors nearly use up", async () => {
  for (const lower of [0.333, 0.3333, 0.33331, 0.333333]) {
    const objective = o.continuousFunction(3, ([a, b, c]) => {
      assert.ok(a + b + c <= 1 && c + b + a <= 1);
      return Math.sqrt(a) + 2 * Math.sqrt(b) + 2 * Math.sqrt(c);
    }, { lower, feasibleOnly: true });
    const { warnings } = await maximize({
      objective,
      constraint: c.budgetPolytope({ dimension: 3, budget: 1 }),
      maxQueries: 200,
    });
    assert.deepEqual(warnings, []);
  }
});

Deno.test("the guard keeps a method's slip from the function", async () => {
  const objective = o.setFunction(3, (set) => set.length > 1 ? never() : 1, { feasibleOnly: true });
  function* slip(): Generator<IndexSet[], void, Float64Array> {
    yield [[0], [0, 1]];
  }
  const solver = solverOf({ name: "slip", objection: () => undefined }, (run) => run.drive(slip()));
  const result = await solve(solver, { objective, constraint: c.uniformMatroid({ k: 1 }) });
  assert.match(result.warnings[0], /feasibleOnly kept it from asking about \[0, 1\]/);
});

Deno.test("algorithms that cannot honour feasibleOnly refuse before any query", async () => {
  const refusal = (error: unknown): boolean => error instanceof InputError && /feasibleOnly/.test(error.message);
  const points = o.continuousFunction(3, never, { feasibleOnly: true });
  const sets = o.setFunction(3, never, { feasibleOnly: true });
  for (const algorithm of ["bcg", "zga", "ga", "scg", "continuous-greedy"] as const) {
    const constraint = c.budgetPolytope({ dimension: 3, budget: 1 });
    await assert.rejects(maximize({ objective: points, constraint, algorithm }), refusal);
  }
  for (const [algorithm, exact] of [["dbg", false], ["lazy-greedy", true]] as const) {
    await assert.rejects(
      maximize({ objective: sets, constraint: c.uniformMatroid({ k: 2, exact }), algorithm }),
      refusal,
    );
  }
  assert.throws(() => o.multilinearExtension(sets), refusal);
});

Deno.test("an exact size is met where fewer elements are worth more, however the run ends", async () => {
  const random = new Random(1);
  const cut = o.graphCut({ features: times(30, () => times(4, () => random.normal())), penalty: 1 });
  const constraint = c.uniformMatroid({ k: 28, exact: true });
  const all = times(30, (i) => i);
  const best = Math.max(
    ...all.flatMap((a) => all.slice(0, a).map((b) => cut.value(all.filter((i) => i !== a && i !== b)))),
  );
  const onProgress = ({ answer }: { answer(): number[] }): void => assert.equal(answer().length, 28);
  const { value, stopReason } = await maximize({ objective: cut, constraint, onProgress });
  assert.ok(Math.abs(value - best) < 1e-9 && stopReason === "optimal", `${value} of ${best}, ${stopReason}`);
  for (const objective of [cut, o.withNoise(cut, { sigma: 0.1 })]) {
    for (const limit of [{ maxSeconds: 0 }, { maxQueries: 0 }, { maxQueries: 40 }, { signal: AbortSignal.abort() }]) {
      assert.equal((await maximize({ objective, constraint, ...limit })).selected.length, 28);
    }
  }
});

Deno.test("an exact size that include or exclude rules out is refused before any query", async () => {
  const problem = { objective: o.setFunction(4, never), constraint: c.uniformMatroid({ k: 3, exact: true }) };
  await assert.rejects(maximize({ ...problem, exclude: [0, 1] }), /3 elements, but exclude leaves only 2/);
  await assert.rejects(maximize({ ...problem, include: [0, 1, 2, 3] }), InfeasibleError);
  await assert.rejects(maximize({ ...problem, constraint: c.uniformMatroid({ k: 5, exact: true }) }), /only 4/);
  await assert.rejects(maximize({ ...problem, algorithm: "dbg" }), InputError);
});
