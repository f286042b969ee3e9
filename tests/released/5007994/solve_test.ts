import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { checkOutcome, covered, near, optimum, ROOT, SETS, sorted, sum } from "../support.ts";
import reached from "./examples/budget.mjs";
import { checkMultiples, copyOf, FORMS, manhattan, recordsOf, ROWS, solveFile, WEIGHTS } from "./support.ts";

const two = { type: "cardinality", k: 2 };
const cover = { type: "set-cover", sets: SETS };
const hasPython = spawnSync("python3", ["--version"]).status === 0;

Deno.test("the media example, with its plan written out", { ignore: !hasPython }, async () => {
  using folder = copyOf("examples");
  const result = await folder.json("solve media.json --out plan.csv");
  checkOutcome(result, 1050.67);
  near(result.value, 1050.67, 1e-3);
  near(result.start.value, 960.817987);
  assert.deepEqual([result.start.x, result.start.moved, result.margins.atLower], [[60, 20, 10, 10], false, [1]]);
  assert.deepEqual(result.labels, ["tv", "radio", "search", "social"]);
  const plan = recordsOf(folder.read("plan.csv"));
  assert.deepEqual(Object.keys(plan[0]), ["index", "label", "x", "start", "marginal_return"]);
  assert.deepEqual(plan.map(({ x }) => Number(x)), result.x);
  near(Number(plan[0].marginal_return), 6.5, 0.05);
});

Deno.test("weighted and conditioned objectives in a problem file", async () => {
  using folder = copyOf("examples");
  // A mixture builds each part as a file of its own would, in one run.
  const parts = FORMS.map(([type, options], i) => ({ objective: { type, features: ROWS, ...options }, weight: i + 1 }));
  const mixed = await solveFile(folder, { objective: { type: "mixture", parts }, constraint: two, maxQueries: 1000 });
  const value = (set: number[]): number => sum(FORMS.map(([, , part], i) => (i + 1) * part(set)));
  near(mixed.value, optimum(6, value, (set) => set.length <= 2));

  // Their files are matched to the features by the names of the columns, and scores by id.
  folder.write("rows.csv", "name,a,b\nx,1,0\ny,0,1\nz,3,4\n");
  folder.write("had.csv", "b,a\n0,2\n");
  folder.write("scores.csv", "name,score\nz,1\nx,2\ny,4\n");
  const solve = (options: object) =>
    solveFile(folder, { objective: { type: "facility-location", features: "rows.csv", ...options }, constraint: two });
  near((await solve({ existing: "had.csv", weights: "scores.csv" })).value, 4 + 0.4);
  assert.deepEqual((await solve({ relevance: { path: "scores.csv" }, diversity: 0 })).labels, ["y", "x"]);
});

Deno.test("medoids in a problem file, with every row assigned", async () => {
  using folder = copyOf("examples");
  const objective = { type: "medoids", features: ROWS, metric: "manhattan", weights: WEIGHTS, threads: 1, simd: false };
  const result = await solveFile(folder, { objective, constraint: two, labels: [..."abcdef"] }, "--assign all.csv");
  const nearest = (row: number[], set: number[]): number => Math.min(...set.map((i) => manhattan(row, ROWS[i])));
  const total = (set: number[]): number => sum(ROWS.map((row, j) => WEIGHTS[j] * nearest(row, set)));
  const least = -optimum(6, (set) => -total(set), (set) => set.length === 2);
  for (const found of [result.distance, result.distanceBound]) near(found, least);
  const assigned = recordsOf(folder.read("all.csv")).map(({ label, distance }) => [label, Number(distance)]);
  assert.deepEqual(assigned, ROWS.map((row, j) => ["abcdef"[j], nearest(row, result.selected)]));

  const features = { path: "wines.csv", columns: ["price"], categories: ["region"] };
  const mixed = await solveFile(folder, { objective: { type: "medoids", features, metric: "mixed" }, constraint: two });
  assert.ok(mixed.labels.length === 2 && mixed.distance > 0);
});

Deno.test("long tables and parallel edges in a problem file", async () => {
  using folder = copyOf("examples");
  folder.write("pairs.csv", "source,target,weight\na,b,1\na,b,2\nb,c,4\n");
  const long = { path: "pairs.csv", pairs: true, symmetric: true };
  const cases: [object, string, number][] = [
    [{ type: "medoids", distances: { ...long, repeated: "max", missing: 9 } }, "distance", 6],
    [{ type: "facility-location", kernel: { ...long, repeated: "sum", diagonal: 10 } }, "value", 17],
    [{ type: "graph-cut", graph: { path: "pairs.csv", parallel: "keep", edges: "rows" } }, "value", 5],
  ];
  for (const [objective, field, expected] of cases) {
    const result = await solveFile(folder, { objective, constraint: { type: "cardinality", k: 1 } });
    assert.deepEqual([result.labels, result[field]], [["b"], expected]);
  }
});

Deno.test("exact sizes and quotas in a problem file", async () => {
  using folder = copyOf("examples");
  const quotas = { type: "quotas", groups: [..."aaabbc"], minimums: { a: 0, b: 1, c: 1 }, capacities: 2, k: 4 };
  const exact = { type: "partition", sizes: [3, 3], capacities: [1, 3], exact: true };
  const constraint = { type: "intersection", constraints: [quotas, { type: "cardinality", k: 3, exact: true }] };
  const first = await solveFile(folder, { objective: cover, constraint });
  assert.deepEqual([first.value, first.selected.length, first.selected.includes(5)], [7, 3, true]);
  const second = await solveFile(folder, { objective: cover, constraint: exact });
  assert.deepEqual(sorted(second.selected), [0, 3, 4, 5]);
});

Deno.test("target and gap, as fields and as flags", async () => {
  using folder = copyOf("examples");
  const problem = { objective: cover, constraint: { type: "cardinality", k: 4 }, target: 4, gap: 0.01 };
  const byField = await solveFile(folder, problem);
  assert.deepEqual([byField.spent, byField.spentBound, byField.upperBound], [1, 1, null]);
  const byFlag = await solveFile(folder, problem, "--target 8 --gap 1%");
  assert.deepEqual([byFlag.spent, covered(byFlag.selected)], [2, 8]);
  const { code, out } = await folder.run("solve seeds.json --target 100 --json");
  const { value, error } = JSON.parse(out);
  assert.deepEqual([code, value, typeof error], [2, 11, "string"]);
});

Deno.test("floors, steps, a start and an exact budget, for a module and for built-in objectives", async () => {
  using folder = copyOf("examples");
  folder.write("floors.csv", "channel,floor\nd,0\nc,0\nb,20\na,0\n");
  folder.write("start.csv", "channel,spend\nd,10\nc,20\nb,30\na,40\n");
  const probabilities = [[0.02, 0], [0.001, 0], [0, 0.03], [0.01, 0.01]];
  const bounds = { lower: "floors.csv", upper: 60, step: 10 };
  const objectives = [
    { type: "module", path: "budget.mjs", domain: "continuous", dimension: 4, concave: true, feasibleOnly: true },
    { type: "budget-allocation", probabilities },
    { type: "d-optimal", features: probabilities },
    { type: "quadratic", H: Array(4).fill([0, 0, 0, 0]), b: [3, -1, 2, 1] },
  ];
  const constraint = { type: "knapsack", costs: [1, 1, 1, 1], budget: 100, exact: true };
  const problem = { constraint, labels: [..."abcd"], start: "start.csv", maxQueries: 100 };
  for (const objective of objectives) {
    const { x, value, start } = await solveFile(folder, { ...problem, objective: { ...objective, ...bounds } });
    checkMultiples(x, 10);
    assert.deepEqual([sum(x), x[1] >= 20, start.x, value >= start.value], [100, true, [40, 30, 20, 10], true]);
    if (objective.type === "module") near(value, reached(x));
  }
  const coverage = { type: "probabilistic-coverage", domain: "continuous", probabilities, lower: 0.25, step: 0.25 };
  const { x } = await solveFile(folder, { objective: coverage, constraint: { type: "cardinality", k: 1.6 } });
  assert.deepEqual(x, [0.25, 0.25, 0.75, 0.25]);
});

Deno.test("experiment compares algorithms on a problem file", async () => {
  using folder = copyOf("examples");
  const flags = "--algorithms auto,random,bcg --seeds 2 --max-queries 60 --journal shared.jsonl --out results";
  const { code, err } = await folder.run(`experiment sensors.json ${flags}`);
  assert.equal(code, 0, err);
  const [{ runs, reference, referenceIs, best, skipped, failures }] =
    JSON.parse(folder.read("results/results.json")).experiments;
  assert.deepEqual([runs.length, referenceIs, skipped[0].algorithm, failures], [4, "best known", "bcg", []]);
  for (const { seed, value, queries, replayed, seconds, curve, selected } of runs) {
    assert.ok([seed, replayed, seconds].every(Number.isFinite) && [curve, selected].every(Array.isArray));
    assert.ok(value <= reference && queries <= 60);
  }
  assert.ok(
    best.selected.length && skipped[0].reason && folder.read("shared.jsonl") && folder.read("results/report.html"),
  );

  const direct = await folder.deno(
    join(ROOT, "apps/experiment/main.ts"),
    "seeds.json",
    "--algorithms=auto",
    "--seeds=1",
  );
  assert.equal(direct.code, 0, direct.err);
  assert.equal(JSON.parse(folder.read("out/results.json")).experiments[0].referenceIs, "optimum");
});
