import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import reached from "./examples/budget.mjs";
import onePerRow from "./examples/one-per-row.mjs";
import seen from "./examples/sensors.mjs";
import { checkOutcome, checkPoint, checkSet, copyOf, HERE, near, optimum, ROOT, sorted, sum } from "./support.ts";

function rowsOf(text: string): string[][] {
  return text.trim().split(/\r?\n/).slice(1).map((line) => line.split(","));
}

Deno.test("the budget example, with the flags of solve", async () => {
  using folder = copyOf("examples");
  const limits = "--max-queries 150 --max-seconds 600 --max-memory 1GB --concurrency 2 --width 3";
  const result = await folder.json(`solve budget.json --seed 4 --algorithm auto ${limits} --report report.html`);
  const known = reached([40, 0, 35, 25]);
  checkOutcome(result, known);
  assert.ok(Array.isArray(result.x));
  checkPoint(result.x, 4, 100, 60);
  near(result.value, reached(result.x));
  assert.ok(result.value >= 0.95 * known && result.queries <= 150);
  assert.deepEqual([result.algorithm, result.seed, result.width], ["auto", 4, 3]);
  assert.match(folder.read("report.html"), /<html/i);
});

Deno.test("the sensors example", async () => {
  using folder = copyOf("examples");
  const result = await folder.json("solve sensors.json");
  const known = seen([1, 10, 13, 22, 25, 34]);
  checkOutcome(result, known);
  checkSet(result.selected, 36);
  near(result.value, seen(result.selected));
  assert.ok(onePerRow(result.selected) && result.value >= 0.95 * known && result.queries <= 1000);
});

Deno.test("the seeds example", async () => {
  using folder = copyOf("examples");
  const towns = rowsOf(folder.read("town-costs.csv"));
  const roads = rowsOf(folder.read("towns.csv"));
  const reach = (set: number[]) =>
    new Set(set.flatMap((i) => roads.filter((road) => road.includes(towns[i][0])).flat()));
  const fits = (set: number[]) => sum(set.map((i) => Number(towns[i][1]))) <= 7;
  const best = optimum(towns.length, (set) => reach(set).size, fits);
  const result = await folder.json("solve seeds.json");
  checkOutcome(result, best);
  const chosen = result.labels.map((label: string) => towns.findIndex(([town]) => town === label));
  assert.ok(fits(chosen));
  assert.deepEqual([result.value, reach(chosen).size, result.selected.length], [best, best, chosen.length]);
});

const hasPython = spawnSync("python3", ["--version"]).status === 0;

Deno.test("the Python example", { ignore: !hasPython }, async () => {
  using folder = copyOf("examples");
  const result = await folder.json("solve python.json");
  // Five masts that each reach 19 houses, the most that any does, stand apart.
  checkOutcome(result, 95);
  checkSet(result.selected, 40);
  assert.deepEqual([result.selected.length, result.value], [5, 95]);
});

Deno.test("the library example", async () => {
  const log = console.log;
  const printed: unknown[] = [];
  console.log = (...values) => printed.push(...values);
  try {
    await import(pathToFileURL(join(HERE, "examples/select.mjs")).href);
  } finally {
    console.log = log;
  }
  const [selected, value, upperBound] = printed as [number[], number, number];
  assert.deepEqual(sorted(selected), [1, 3]);
  assert.ok(upperBound >= value - 1e-6);
});

Deno.test("select obeys groups and a budget, and writes the chosen rows", async () => {
  using folder = copyOf("examples");
  const wines = rowsOf(folder.read("wines.csv"));
  const limits = "--k 3 --group-by region --per-group 1 --cost price --budget 35";
  const result = await folder.json(`select wines.csv ${limits} --similarity cosine --out chosen.csv --report r.html`);
  const tastes = wines.map((wine) => wine.slice(3).map(Number));
  const cosine = (a: number[], b: number[]) => sum(a.map((v, i) => v * b[i])) / Math.hypot(...a) / Math.hypot(...b);
  const value = (set: number[]) => sum(tastes.map((taste) => Math.max(0, ...set.map((i) => cosine(taste, tastes[i])))));
  const fits = (set: number[]) =>
    new Set(set.map((i) => wines[i][1])).size === set.length && sum(set.map((i) => Number(wines[i][2]))) <= 35;
  checkOutcome(result, optimum(9, value, fits));
  assert.ok(fits(result.selected));
  near(result.value, value(result.selected));
  near(result.value, optimum(9, value, fits), 0.01);
  const chosen: string[][] = result.selected.map((i: number) => wines[i]);
  assert.deepEqual(result.labels, chosen.map(([name]) => name));
  assert.deepEqual(rowsOf(folder.read("chosen.csv")).map((row) => row.slice(0, wines[0].length)), chosen);
  assert.match(folder.read("r.html"), /<html/i);
});

Deno.test("select takes its flags for reading and for objectives", async () => {
  using folder = copyOf("examples");
  folder.write("rows.txt", "title\n! note\nname;a;b;c\nx;1,5;0;7\ny;0;3;7\nz;0,5;0,5;7\n");
  const layout = "--skip 1 --comment ! --delimiter ; --decimal , --encoding utf-8 --header true --index false";
  const select = `select rows.txt ${layout} --label name --k 2`;
  const [features, rbf] = await Promise.all([
    folder.json(`${select} --columns a,b --objective feature-based --concave log --algorithm lazy-greedy`),
    folder.json(`${select} --ignore c --objective log-det --similarity rbf --gamma 0.1 --seed 1 --max-queries 500`),
  ]);
  assert.deepEqual([features.selected, features.labels], [[1, 0], ["y", "x"]]);
  [Math.log(4), Math.log(2.5)].forEach((gain, i) => near(features.gains[i], gain));
  assert.deepEqual(sorted(rbf.selected), [0, 1]);
  near(rbf.value, Math.log(4 - Math.exp(-2.25)));
});

Deno.test("the exit code is 0 when solved, 1 when the run failed and 2 for bad input", async () => {
  using folder = copyOf("examples");
  folder.write(
    "sensors.mjs",
    'export default (set) => { if (set.length > 1) throw Error("down"); return set.length; }',
  );
  folder.write("bad.json", '{ "objective": { "type": "unheard-of" } }');
  const lines = ["select wines.csv --k 2", "solve sensors.json --json", "solve bad.json", "solve seeds.json --unheard"];
  const [solved, failed, ...refused] = await Promise.all(lines.map(folder.run));
  assert.deepEqual([solved.code, failed.code], [0, 1]);
  assert.ok(solved.out.trim());
  const { stopReason, error, selected } = JSON.parse(failed.out);
  assert.deepEqual([stopReason, typeof error, Array.isArray(selected)], ["failed", "string", true]);
  for (const { code, out, err } of refused) assert.deepEqual([code, out, err !== ""], [2, "", true]);
});

Deno.test("experiment writes its results and report", async () => {
  using folder = copyOf("examples");
  const flags = "--out results --seeds 1 --iterations 5".split(" ");
  const { code, err } = await folder.deno(join(ROOT, "apps/experiment/main.ts"), "influence", ...flags);
  assert.equal(code, 0, err);
  const { experiments: [experiment], claims } = JSON.parse(folder.read("results/results.json"));
  assert.deepEqual([experiment.name, experiment.iterations, typeof experiment.reference], ["influence", 5, "number"]);
  assert.ok(experiment.runs.length > 0 && claims.length > 0);
  for (const { algorithm, value, queries, seconds, curve } of experiment.runs) {
    assert.ok(
      typeof algorithm === "string" && [value, queries, seconds].every(Number.isFinite) && Array.isArray(curve),
    );
  }
  assert.match(folder.read("results/report.html"), /<html/i);
});
