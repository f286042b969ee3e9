import { partitionMatroid } from "@submax/constraints";
import { Random } from "@submax/core";
import { pipageRound } from "@submax/rounding";
import assert from "node:assert/strict";
import { folder } from "../../tests/cli.ts";
import { assertClose, times } from "../../tests/support.ts";
import { onsets } from "./claims.ts";
import { fitRate } from "./gradient_error.ts";
import { remarkWithin, studies } from "./problems.ts";
import type { ProblemRecord } from "./record.ts";
import { convergenceFigures } from "./figures.ts";
import { convergenceReport } from "./report.ts";
import { budgetsUpTo, runConvergence } from "./run.ts";
import { runOnce, solve } from "./run_once.ts";
import { onsetTable } from "./tables.ts";

const study = (name: string) => studies().find(({ experiment }) => experiment.name === name)!;

Deno.test("a small run keeps its budgets, has the known optima, and makes a report", async () => {
  const record = await runConvergence({ maxQueries: 3000, seeds: 1, iterations: 20 }, () => {});
  const named = (name: string) => record.problems.find((problem) => problem.name === name)!;
  assertClose(named("active-set").reference, 3.449154, 5e-7);
  assert.deepEqual([named("influence").reference, named("influence").referenceIs], [34, "optimum"]);
  assert.equal(named("nqp").referenceIs, "best known");
  for (const runs of record.problems.flatMap(({ series }) => series.flatMap(({ budgets }) => budgets))) {
    assert.ok(runs.queries <= runs.budget && runs.queries > 0.75 * runs.budget && runs.high <= 1);
  }
  const [batchOne, remark] = named("nqp").series;
  assert.deepEqual(remark.budgets.map(({ iterations }) => iterations), [4, 14]);
  assert.ok(batchOne.budgets[1].mean > batchOne.budgets[0].mean);
  assert.doesNotMatch(convergenceReport(record, convergenceFigures(record)), /<script|NaN|undefined/);
});

Deno.test("watching a run does not change it, and sees the point that it rounds", async () => {
  const { experiment, series } = study("influence");
  const partition = partitionMatroid({ sizes: [10, 14, 10], capacities: 2 }).partition!(34);
  for (const seed of [1, 2, 3]) {
    // With so few iterations, a point that lacked the last step would round to another set.
    const { point, result } = await runOnce(experiment, series[0], 25, seed);
    const plain = await solve(experiment, { algorithm: "dbg", seed, maxQueries: 25 });
    assert.ok("selected" in plain && "selected" in result);
    assert.deepEqual(result.selected, plain.selected);
    assert.deepEqual(pipageRound({ x: point, partition, random: new Random(seed, 1) }), plain.selected);
  }
  const nqp = study("nqp");
  const { point, result } = await runOnce(nqp.experiment, nqp.series[0], 25, 1);
  assert.ok("x" in result);
  for (const [i, value] of result.x.entries()) assertClose(point[i], value);
});

Deno.test("on a linear function the gradient's error is what its variance predicts", async () => {
  const d = 50;
  const objective = {
    domain: "continuous" as const,
    dimension: d,
    value: (x: Float64Array) => x.reduce((a, b) => a + b),
    gradient: (_: Float64Array, out: Float64Array) => void out.fill(1),
  };
  const experiment = { name: "", description: "", inPaper: false, objective, sizes: [d], capacities: [5] };
  const { errors } = await runOnce(experiment, study("nqp").series[0], 40_000, 1);
  const { rate, scale } = fitRate(errors)!;
  assertClose(rate, -2 / 3, 0.06);
  // One estimate has variance (d − 1)·‖∇F‖², of which averaging leaves ρ/2 = t^(−2/3).
  assertClose(scale * 1000 ** rate / ((d - 1) * d * 1000 ** (-2 / 3)), 1, 0.15);
});

Deno.test("the fit recovers a power law", () => {
  const { rate, scale } = fitRate(times(10, (k) => ({ iteration: 2 ** k, error: 5 / 8 ** k, squaredNorm: 1 })))!;
  assertClose(rate, -3);
  assertClose(scale, 5);
});

Deno.test("budgets and the remarks' settings fit the limit", () => {
  assert.deepEqual(budgetsUpTo(1000), [1000]);
  assert.deepEqual(budgetsUpTo(20_000), [1000, 3000, 10_000, 20_000]);
  // 2·(d/ε)⁵ queries make a million at d/ε = 13.8.
  const { iterations, samples, delta, queries } = remarkWithin("discrete", 34, 1e6)!;
  assert.ok(queries < 1e6 && queries > 0.98e6);
  assertClose(Math.cbrt(iterations), 13.8, 0.05);
  assertClose(Math.sqrt(samples), 13.8, 0.05);
  assertClose(1 / delta, 13.8, 0.05);
});

Deno.test("a claim starts to hold only after its last failure", () => {
  const cell = (means: number[]) => {
    const budgets = means.map((mean, k) => (
      { budget: 10 ** k, queries: 0, iterations: 0, delta: 0, seeds: 1, mean, low: mean, high: mean }
    ));
    const problem: ProblemRecord = {
      name: "other",
      description: "",
      reference: 1,
      referenceIs: "optimum",
      baselines: { random: 0.5, scg: 1, ga: 1 },
      series: [{ name: "batch 1", budgets }],
    };
    return onsetTable({ problems: [problem], claims: onsets([problem]), predictedRate: 0 })[1][0][2];
  };
  assert.equal(cell([0.7, 0.63, 0.64, 0.9]), "from 100");
  assert.equal(cell([0.7, 0.8]), "already at 1");
  assert.match(cell([0.7, 0.6]), /^not at 10 /);
  assert.equal(cell([]), "no run fits");
});

Deno.test("the command refuses what it cannot honour before it runs", async () => {
  using dir = folder();
  const cases: [string, RegExp][] = [
    ["convergence nqp", /run it alone/],
    ["--algorithms bcg convergence", /takes no --algorithms/],
    ["convergence --max-queries 999", /at least 1000, found 999/],
  ];
  for (const [args, message] of cases) {
    const { code, err } = await dir.run("experiment", ...args.split(" "));
    assert.equal(code, 2);
    assert.match(err, message);
  }
});
