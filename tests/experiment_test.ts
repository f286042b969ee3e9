import assert from "node:assert/strict";
import { allExperiments } from "../apps/experiment/all.ts";
import { judge } from "../apps/experiment/claims.ts";
import { figuresOf } from "../apps/experiment/figures.ts";
import { renderReport } from "../apps/experiment/report.ts";
import { runExperiment } from "../apps/experiment/run.ts";
import { assertClose } from "./support.ts";

Deno.test("the experiments run, have the known optima, and make a report", async () => {
  const records = await Promise.all(
    allExperiments().map((one) => runExperiment(one, { seeds: 1, iterations: 10 }, () => {})),
  );
  const named = (name: string) => records.find((record) => record.name === name)!;
  assertClose(named("active-set").reference, 3.449154, 5e-7);
  assert.equal(named("influence").reference, 34);
  assert.equal(named("nqp").runs.find((run) => run.algorithm === "bcg")!.queries, 21);
  for (const { runs, reference } of records) assert.ok(runs.every((run) => run.value <= reference + 1e-9));
  const report = renderReport(records, judge(records), figuresOf(records));
  assert.equal(report.match(/aria-label="Value against queries"/g)?.length, 9);
  assert.doesNotMatch(report, /<script|NaN/);
});

Deno.test("a verdict follows the measurements", async () => {
  const record = await runExperiment(allExperiments()[0], { seeds: 1, iterations: 2 }, () => {});
  const verdictWhenScgTakes = (seconds: number) =>
    judge([{
      ...record,
      runs: record.runs.map((run) => ({ ...run, seconds: run.algorithm === "scg" ? seconds : 1 })),
    }])[0];
  assert.deepEqual([verdictWhenScgTakes(3).holds, verdictWhenScgTakes(1.5).holds], [true, false]);
});
