import assert from "node:assert/strict";
import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { ExperimentRecord } from "../apps/experiment/experiment.ts";
import { folder, ROOT } from "./cli.ts";

const PROBLEM = {
  objective: { type: "set-cover", sets: [[0, 1, 2], [2, 3], [3, 4, 5], [0], [6], [1, 5]] },
  constraint: { type: "cardinality", k: 2 },
  maxQueries: 10,
};
const algorithm = (name: string, body: string, more = ""): string =>
  `export default { name: ${JSON.stringify(name)}, ${more} *search(task) { ${body} } };`;
const FILES = {
  "problem.json": PROBLEM,
  "swaps.mjs": readFileSync(join(ROOT, "examples/own_algorithm.mjs"), "utf8"),
  "fixed.mjs": algorithm("<i>fixed</i>", 'console.log("chatter"); yield [[1, 4]]; return [1, 4];'),
  "throws.mjs": algorithm("throws", 'throw new Error("boom");'),
  "greedy.mjs": algorithm(
    "overspends",
    "for (;;) for (let i = 0; i < 6; i++) for (let j = 0; j < i; j++) yield [[j, i]];",
  ),
  "cheat.mjs": algorithm("cheats", "return Array.from({ length: task.dimension }, (_, i) => i);"),
  "unsure.mjs": algorithm("unsure", "", 'objection() { throw new Error("bang"); },'),
  "picky.mjs": algorithm("picky", "", 'objection: () => "it wants points",'),
  "twin.mjs": algorithm("throws", ""),
  "auto.mjs": algorithm("auto", ""),
  "function.mjs": "export default () => 1;",
};

Deno.test("solve and select take an algorithm's module, from a flag or relative to the problem file", async () => {
  using dir = folder({ ...FILES, "rows.csv": "1,0\n0,1\n1,1\n2,1\n1,2\n" });
  mkdirSync(join(dir.path, "inner"));
  dir.write("inner/named.json", { ...PROBLEM, algorithm: "../fixed.mjs" });
  dir.write("inner/plain.json", PROBLEM);
  const own = "--algorithm ./fixed.mjs";
  for (const line of ["solve inner/named.json", `solve inner/plain.json ${own}`, `select rows.csv --k 2 ${own}`]) {
    const { code, err, json } = await dir.run(...line.split(" "), "--json");
    assert.equal(code, 0, err);
    assert.deepEqual([json().algorithm, json().selected.toSorted()], ["<i>fixed</i>", [1, 4]]);
  }
});

Deno.test("an algorithm at fault fails alone, and the others' curves are made", async () => {
  using dir = folder(FILES);
  const list =
    "auto,random-search,./swaps.mjs,./fixed.mjs,./throws.mjs,./greedy.mjs,./cheat.mjs,./unsure.mjs,./picky.mjs";
  const flags = ["--seeds", "1", "--iterations", "5", "--algorithms", list];
  const { code, err } = await dir.run("experiment", "influence", "problem.json", ...flags);
  assert.equal(code, 1, err);
  const records: ExperimentRecord[] = JSON.parse(dir.read("out/results.json")).experiments;
  assert.equal(records.length, 2);
  for (const { runs, failures = [], skipped = [] } of records) {
    assert.deepEqual(runs.map((run) => run.algorithm), ["auto", "random-search", "random swaps", "<i>fixed</i>"]);
    assert.ok(runs.every(({ curve, queries }) => curve.length > 0 && queries <= 11));
    assert.deepEqual(failures.map((one) => one.algorithm), ["throws", "overspends", "cheats", "unsure"]);
    [/boom/, /budget|quer/, /feasible/, /bang/].forEach((cause, k) => assert.match(failures[k].error, cause));
    assert.match(skipped[0].reason, /it wants points/);
  }
  assert.ok(!dir.read("out/report.html").includes("<i>fixed"));
});

Deno.test("a module that is no algorithm, or takes another's name, is bad input", async () => {
  using dir = folder(FILES);
  const faults = {
    "./function.mjs": /function.mjs must have a name and a search function/,
    "./absent.mjs": /Cannot read .\/absent.mjs/,
    "./auto.mjs": /as a built-in one is/,
    "./throws.mjs,./twin.mjs": /Two of the algorithms are named "throws"/,
  };
  for (const [list, message] of Object.entries(faults)) {
    const { code, err } = await dir.run("experiment", "problem.json", "--algorithms", list);
    assert.equal(code, 2, err);
    assert.match(err, message);
  }
});
