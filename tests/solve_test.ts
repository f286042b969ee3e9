import { Random } from "@submax/core";
import { jsonSchema } from "@submax/problems/internal";
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { folder, ROOT, start, until } from "./cli.ts";

const STAR = { objective: { type: "influence", graph: "g.txt" }, constraint: { type: "cardinality", k: 1 } };
const MODULE = {
  objective: { type: "module", path: "f.mjs", domain: "set", dimension: 500 },
  constraint: { type: "cardinality", k: 9 },
};

Deno.test("solve prints a summary or JSON, and a report in which labels stay text", async () => {
  using dir = folder({ "p.json": STAR, "g.txt": "<b> x\n<b> y\nz w\n" });
  assert.match((await dir.run("solve", "p.json", "--report", "r.html")).out, /^3, proven optimal\nSelected 1: <b>\n/);
  assert.match(dir.read("r.html"), /<td>&#60;b&#62;<\/td>/);
  const { selected, labels, value, upperBound, algorithm, seed } = (await dir.run("solve", "p.json", "--json")).json();
  assert.deepEqual([selected, labels, value, upperBound, algorithm, seed], [[0], ["<b>"], 3, 3, "auto", 0]);
  assert.match((await dir.run("solve", "p.json", "--report", "g.txt")).err, /would overwrite/);
  assert.match((await dir.run("solve", "--help")).out, /--max-queries N/);
  assert.match((await dir.run("schema", "--help")).out, /^Usage: submax schema/);
});

Deno.test("a mistyped field or flag gets its place, a suggestion and exit code 2", async () => {
  using dir = folder({ "p.json": { ...STAR, constraint: { type: "partition", sizes: [5], capacites: 1 } } });
  const [field, flag] = await Promise.all([dir.run("solve", "p.json"), dir.run("solve", "p.json", "--sead", "1")]);
  assert.match(field.err, /constraint\.capacites: unknown field\. Did you mean "?capacities/);
  assert.match(flag.err, /Did you mean "?--seed/);
  assert.deepEqual([field.code, flag.code, field.out], [2, 2, ""]);
});

Deno.test("a failing objective gives exit code 1 and the best answer so far", async () => {
  using dir = folder({ "p.json": MODULE, "f.mjs": "let calls = 0; export default () => ++calls < 3 ? calls : boom()" });
  const { code, err, json } = await dir.run("solve", "p.json", "--json");
  assert.deepEqual([code, json().value, json().stopReason], [1, 2, "failed"]);
  assert.match(err, /boom is not defined/);
});

Deno.test("what a module prints stays out of the result, and a bad kernel's file is named", async () => {
  using dir = folder({
    "p.json": MODULE,
    "f.mjs": 'export default (s) => (s.length || process.stdout.write("hi"), s.length)',
    "q.json": { ...STAR, objective: { type: "log-det", kernel: "k.csv" } },
    "k.csv": "1,3\n3,1\n",
  });
  assert.equal((await dir.run("solve", "p.json", "--json")).json().value, 9);
  assert.match((await dir.run("solve", "q.json")).err, /error: k\.csv: kernel is not positive semidefinite/);
});

Deno.test("Ctrl-C prints the best answer so far", { ignore: Deno.build.os === "windows" }, async () => {
  using dir = folder({
    "p.json": MODULE,
    "f.mjs":
      `let calls = 0; export default () => ++calls < 3 ? calls : new Promise(() => setInterval(console.log, 5, "stuck"))`,
  });
  const { child, seen, done } = dir.start("solve", "p.json", "--json");
  await until(() => seen.err.includes("stuck"));
  child.kill("SIGINT");
  const { value, stopReason } = (await done).json();
  assert.deepEqual([value, stopReason], [2, "aborted"]);
});

Deno.test("the examples solve, and the committed schema is current", async () => {
  for (const name of readdirSync(join(ROOT, "examples")).filter((name) => name.endsWith(".json"))) {
    // The README promises that the tests need nothing but Deno.
    if (name.startsWith("python")) continue;
    const { code, err, json } = await start(ROOT, ["solve", `examples/${name}`, "--json"]).done;
    assert.ok(code === 0 && json().value > 0, `${name}: ${err}`);
  }
  const published = JSON.parse(readFileSync(join(ROOT, "problem.schema.json"), "utf8"));
  assert.equal(JSON.stringify(published), JSON.stringify(await jsonSchema()), "Run `deno task schema`");
});

Deno.test("a result lists what its bound assumes of a user's function, and nothing of a built-in one", async () => {
  using dir = folder({
    "own.json": MODULE,
    "f.mjs": "export default (s) => Math.sqrt(s.length)",
    "star.json": STAR,
    "g.txt": "a x\na y\nz w\n",
  });
  assert.ok((await dir.run("solve", "own.json", "--json", "--max-queries", "1500")).json().assumes.length > 0);
  assert.match((await dir.run("solve", "own.json", "--max-queries", "1500")).out, /^3, .*assuming that /);
  assert.deepEqual((await dir.run("solve", "star.json", "--json")).json().assumes, []);
});

Deno.test("a run that ends before it has a feasible set prints no answer and exits with code 1", async () => {
  // Four rows that each split 40 arbitrary numbers in half: no search settles that at once.
  const random = new Random(5);
  const rows = Array.from({ length: 4 }, () => Array.from({ length: 40 }, () => random.integer(100)));
  const halves = rows.map((row) => Math.floor(row.reduce((a, b) => a + b) / 2));
  const negated = (numbers: number[]): number[] => numbers.map((number) => -number);
  using dir = folder({
    "p.json": {
      objective: { type: "set-cover", sets: rows[0].map((item) => [item]) },
      constraint: { type: "linear", A: [...rows, ...rows.map(negated)], b: [...halves, ...negated(halves)] },
    },
  });
  const { code, out, err } = await dir.run("solve", "p.json", "--max-seconds", "0");
  assert.deepEqual([code, out], [1, ""]);
  assert.match(err, /^error: .*(feasible|satisfies)/);
});
