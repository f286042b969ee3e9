import assert from "node:assert/strict";
import { folder } from "./cli.ts";
import { assertClose } from "./support.ts";

const LOGS = `export default (x) =>
  x.some((amount) => amount < 20) ? NaN : Math.log(x[0]) + 2 * Math.log(x[1]) + 3 * Math.log(x[2]);`;
const PLAN = {
  objective: { type: "module", path: "f.mjs", domain: "continuous", dimension: 3, lower: 20, upper: 100 },
  constraint: { type: "cardinality", k: 100, exact: true },
  labels: ["=tv", "radio", "web"],
  start: [50, 30, 20],
  maxQueries: 100,
};

Deno.test("a plan's labels, gain and margins reach the summary, the JSON and --out", async () => {
  using dir = folder({ "p.json": { ...PLAN, objective: { ...PLAN.objective, workers: 2 } }, "f.mjs": LOGS });
  const { out } = await dir.run("solve", "p.json", "--out", "x.csv", "--journal", "j");
  assert.match(out, /The start is worth 19\.70161; the answer gains 1\.839/);
  assert.match(out, /=tv +20 +0\.05 +lower\n/);
  assert.match(out, /Budget \(exact\): all 100 spent; one more unit is worth 0\.062/);
  assert.match(dir.read("x.csv"), /^index,label,x,start,marginal_return\n0,'=tv,20(\.0+\d*)?,50,0\.0[45]/);
  assert.match(dir.read("j"), /"x":\[50,30,20\]/);
  const { labels, start, margins, queries, replayed } = (await dir.run("solve", "p.json", "--json", "--journal", "j"))
    .json();
  assert.deepEqual([labels, start.x, margins.atLower, replayed], [PLAN.labels, PLAN.start, [0], queries]);
  assertClose(margins.budgets[0].worth, 1 / 16, 1e-3);
  assert.match((await dir.run("solve", "p.json", "--out", "f.mjs")).err, /would overwrite/);
});

Deno.test("built-in objectives take floors, and intersections take exact budgets", async () => {
  const objective = { type: "quadratic", H: [[-2, 0], [0, -2]], b: [4, 6], lower: [4.5, 0], upper: 10 };
  const constraints = [{ type: "knapsack", costs: [1, 1], budget: 9, exact: true }, { type: "cardinality", k: 12 }];
  using dir = folder({ "p.json": { objective, constraint: { type: "intersection", constraints } } });
  const { value, margins } = (await dir.run("solve", "p.json", "--json")).json();
  assertClose(value, 4.5, 1e-6);
  assertClose(margins.budgets[0].worth, -3, 1e-3);
});

Deno.test("contradictory settings exit with 2 and name the coordinates", async () => {
  using dir = folder({ "p.json": { ...PLAN, constraint: { type: "cardinality", k: 50 } }, "f.mjs": LOGS });
  const { code, err } = await dir.run("solve", "p.json");
  assert.equal(code, 2);
  assert.match(err, /lower takes 60, which is over the budget of 50, for coordinates "=tv" \(20\), "radio"/);
});
