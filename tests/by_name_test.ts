import { maximize } from "@submax/optimizers";
import { buildProblem, type ProblemSpec } from "@submax/problems";
import assert from "node:assert/strict";

const labels = ["tv", "radio", "web"];
const roots = (x: number[]): number => Math.sqrt(x[0]) + 2 * Math.sqrt(x[1]) + 3 * Math.sqrt(x[2]);

function build(sides: object, rest: object = {}, files: Record<string, string> = {}) {
  const objective = { type: "module", path: "f.mjs", domain: "continuous", dimension: 3, ...sides };
  return buildProblem({ objective, labels, constraint: { type: "cardinality", k: 50 }, ...rest } as ProblemSpec, {
    readFile: (path) => new TextEncoder().encode(files[path]),
    loadModule: () => Promise.resolve({ default: roots }),
  });
}

async function sideOf(side: "lower" | "upper" | "step", ...args: Parameters<typeof build>): Promise<number[]> {
  const { objective } = await build(...args);
  return Array.from(Reflect.get(objective, side));
}

Deno.test("limits by name hold, and the rest have none but the budget", async () => {
  const { value } = await maximize(await build({ upper: { web: 9 }, lower: { tv: 16 } }));
  assert.ok(Math.abs(value - 23) < 1e-2, `${value}`);
  assert.deepEqual(await sideOf("upper", { upper: { web: 9, "*": 4 } }), [4, 4, 9]);
  const knapsack = { type: "knapsack", costs: { radio: 4, "*": 2 }, budget: 20, exact: true };
  assert.deepEqual(await sideOf("upper", { upper: { web: 9 } }, { constraint: knapsack }), [10, 5, 9]);
  const linear = { type: "linear", A: [[1, 0, -1], [0, 2, 1]], b: [1, 12] };
  assert.deepEqual(await sideOf("upper", { upper: { web: 9 } }, { constraint: linear }), [10, 6, 9]);
  assert.deepEqual((await build({ upper: 50 }, { start: { radio: 3 } }) as { start?: unknown }).start, [0, 3, 0]);
});

Deno.test("a table of limits may list only some, or leave cells empty", async () => {
  const files = { one: "web,9\n", some: "channel,max\nweb,9\ntv,20\n", both: "name,min,max\nweb,,9\ntv,16,\n" };
  assert.deepEqual(await sideOf("upper", { upper: "one" }, {}, files), [50, 50, 9]);
  assert.deepEqual(await sideOf("upper", { upper: "some" }, {}, files), [20, 50, 9]);
  const both = { lower: { path: "both", column: "min" }, upper: { path: "both", column: "max" } };
  assert.deepEqual(await sideOf("upper", both, {}, files), [50, 50, 9]);
  assert.deepEqual(await sideOf("lower", both, {}, files), [16, 0, 0]);
  await assert.rejects(build({ upper: "typo" }, {}, { typo: "channel,max\nwbe,9\ntv,2\n" }), /unknown ids.*"wbe"/);
});

Deno.test("a name that is unknown, or that needs a number, is an error", async () => {
  await assert.rejects(build({ upper: { wbe: 9 } }), /upper: nothing has the label "wbe". Did you mean "web"/);
  await assert.rejects(build({ upper: { web: "9" } }), /upper.web: expected number/);
  await assert.rejects(build({ step: { web: 1 } }), /step: "tv" has no number/);
  await assert.rejects(build({ upper: { web: 9 } }, { constraint: { type: "box" } }), /no budget limits "tv"/);
  await assert.rejects(build({ upper: { web: 9 } }, { labels: undefined }), /has no labels/);
});

Deno.test("labels come from a column, or a list of lines", async () => {
  const names = ["well 1", "well 2", "well 3"];
  const files = {
    table: "cost,name\n3,well 1\n1,well 2\n2,well 3\n",
    column: `name\n${names.join("\n")}`,
    lines: names.join("\n"),
    twice: "a\nb\na",
  };
  for (const from of [{ path: "table", column: "name" }, { path: "column", column: "name" }, "column", "lines"]) {
    assert.deepEqual((await build({ upper: { "well 2": 1 } }, { labels: from }, files)).labels, names);
  }
  await assert.rejects(build({}, { labels: "table" }, files), /several columns/);
  await assert.rejects(build({}, { labels: "twice" }, files), /"a" twice/);
});
