import assert from "node:assert/strict";
import { Random } from "@submax/core";
import { dot, sparseRow } from "@submax/core/internal";
import { times, total } from "../../tests/support.ts";
import { isInside } from "./_exact_test.ts";
import { loadSolver, solveInterruptibly, solveOnce } from "./internal.ts";

function knapsacks(count: number, n: number) {
  const random = new Random(n);
  const weights = times(count, () => times(n, () => 1 + random.integer(1000)));
  const cost = Float64Array.from(times(n, (i) => total(weights.map((row) => row[i])) / count + random.integer(500)));
  return { cost, rows: weights.map((row) => sparseRow(row, total(row) / 4)), upper: cost.map(() => 1) };
}

Deno.test("the result is that of a blocking solve, in place or on a thread", async () => {
  const factory = await loadSolver();
  for (const spec of [knapsacks(3, 10), { ...knapsacks(3, 10), integers: 10 }, knapsacks(30, 2000)]) {
    assert.deepEqual(await solveInterruptibly(spec), solveOnce(factory, spec));
  }
});

Deno.test("an abort ends an integer program that would take hours, with a checked answer", async () => {
  const spec = { ...knapsacks(30, 250), integers: 250 };
  const controller = new AbortController();
  // A timer can fire only if the event loop is free.
  setTimeout(() => controller.abort(), 500);
  const start = new Float64Array(250).with(0, 1);
  const { status, feasible, x, bound } = await solveInterruptibly(spec, { start, signal: controller.signal });
  assert.deepEqual([status, feasible, isInside(spec, x)], ["unfinished", true, true]);
  assert.ok(bound >= dot(spec.cost, x) && dot(spec.cost, x) >= spec.cost[0]);
});

Deno.test("a limit on time or nodes ends a blocking solve", async () => {
  const factory = await loadSolver();
  const spec = { ...knapsacks(30, 250), integers: 250 };
  assert.equal(solveOnce(factory, spec, { seconds: 0.05 }).status, "unfinished");
  const { status, work } = solveOnce(factory, { ...knapsacks(5, 25), integers: 25, options: { mip_max_nodes: 1 } });
  assert.ok(status === "unfinished" && work.nodes === 1 && work.iterations > 0);
});
