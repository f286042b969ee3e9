import assert from "node:assert/strict";
import { Random, SubmaxError } from "@submax/core";
import { dot, sparseRow } from "@submax/core/internal";
import { times, total } from "../../tests/support.ts";
import { isInside, randomProgram, ROUNDS, vertices } from "./_exact_test.ts";
import { boundFromPrices, loadSolver, solveOnce } from "./internal.ts";

const factory = await loadSolver();

Deno.test("LPs of any scale agree with exact vertex enumeration", () => {
  let loose = 0;
  for (let seed = 0; seed < ROUNDS; seed++) {
    const random = new Random(seed);
    const sample = randomProgram(random, 1 + random.integer(4), false);
    const { rows, upper, cost } = sample;
    const corners = vertices(sample);
    const { status, feasible, x, bound, prices } = solveOnce(factory, sample);
    assert.ok(feasible ? isInside(sample, x) : status === "infeasible" && !corners.length, `seed ${seed}: ${status}`);
    if (!corners.length) continue;
    assert.equal(status, "optimal", `seed ${seed}`);
    const anyPrices = prices.map((price) => [price * random.normal(), NaN, Infinity, 1, price][random.integer(5)]);
    const others = [prices, anyPrices].map((given) => boundFromPrices(rows, undefined, upper, cost, given));
    for (const claim of [bound, ...others]) {
      assert.ok(corners.every((corner) => corner.isAtMost(claim)), `seed ${seed}: false bound ${claim}`);
    }
    // Unless rows are nearly dependent, rounding is all that stands between the value and the bounds.
    const best = corners.reduce((a, b) => b.value > a.value ? b : a);
    const priced = rows.map((row, r) =>
      prices[r] * total([row.limit, ...Array.from(row.indices, (i, k) => row.weights[k] * upper[i])].map(Math.abs))
    );
    const slack = 1e-7 * total(best.x.map((value, i) => Math.abs(cost[i]) * (value + x[i]))) + 1e-12 * total(priced);
    assert.ok(dot(cost, x) >= best.value - slack, `seed ${seed}: ${dot(cost, x)} is short of ${best.value}`);
    if (Math.max(bound, others[0]) > best.value + slack) loose++;
  }
  assert.ok(loose <= ROUNDS / 300, `${loose} bounds are loose`);
});

Deno.test("a program follows its changes of cost and box", () => {
  const program = factory({ cost: Float64Array.of(1, 1), upper: Float64Array.of(1, 1), rows: [sparseRow([1, 2], 2)] });
  assert.deepEqual([...program.solve().x], [1, 0.5]);
  program.setCost(Float64Array.of(1, 3));
  assert.equal(program.provenBound(), Infinity);
  assert.deepEqual([...program.solve().x], [0, 1]);
  program.setBounds(Float64Array.of(1, 0), Float64Array.of(1e12, 1e-9));
  assert.ok(Math.abs(program.solve().bound - (2 + 1e-9)) < 1e-12);
  program.setBounds(Float64Array.of(3, 0), Float64Array.of(4, 1));
  assert.equal(program.solve().status, "infeasible");
  program.dispose();
  assert.throws(() => program.solve(), /disposed/);
});

Deno.test("an endless box is unbounded only if the rows leave it so", () => {
  const spec = { cost: Float64Array.of(1, 1), upper: Float64Array.of(Infinity, Infinity) };
  assert.equal(solveOnce(factory, { ...spec, rows: [sparseRow([1, -1], 1)] }).status, "unbounded");
  const { status, x } = solveOnce(factory, { ...spec, rows: [sparseRow([1, -1e12], 0), sparseRow([-1e-12, 2], 1)] });
  assert.equal(status, "optimal");
  assert.ok(Math.abs(x[0] / 1e12 - 1) < 1e-9 && Math.abs(x[1] - 1) < 1e-9);
});

Deno.test("bad input gets our own errors", () => {
  const spec = { cost: Float64Array.of(1, 1), upper: Float64Array.of(1, 1), rows: [sparseRow([1, 1], 1)] };
  assert.throws(() => solveOnce(factory, { ...spec, cost: Float64Array.of(1, NaN) }), /cost\[1\]/);
  assert.throws(() => solveOnce(factory, { ...spec, options: { no_such_option: 1 } }), SubmaxError);
});

Deno.test("an LP that is cut short has a bound that still holds", () => {
  const random = new Random(1);
  const draw = () => times(120, () => random.uniform());
  const rows = times(60, () => sparseRow(draw(), 10));
  const spec = { rows, cost: Float64Array.from(draw()), upper: new Float64Array(120).fill(1) };
  const full = solveOnce(factory, spec);
  let calls = 0;
  for (
    const short of [
      solveOnce(factory, { ...spec, options: { simplex_iteration_limit: 3 } }),
      solveOnce(factory, spec, { seconds: 0 }),
      solveOnce(factory, spec, { interrupted: () => ++calls > 4 }),
    ]
  ) {
    assert.equal(short.status, "unfinished");
    assert.ok(short.work.iterations < full.work.iterations);
    assert.ok(short.bound > full.bound && short.bound < Infinity);
    assert.ok(!short.feasible || isInside(spec, short.x));
  }
});
