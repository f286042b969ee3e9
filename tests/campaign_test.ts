import assert from "node:assert/strict";
import { readdirSync, readFileSync, watch } from "node:fs";
import { join } from "node:path";
import { folder, ROOT } from "./cli.ts";

const labels = ["=oak", "elm; old", "007", "ash", "yew", "fir"];
const sets = { domain: "set", dimension: labels.length };
const constraint = { type: "cardinality", k: 2 };
const manual = { objective: { type: "manual", ...sets }, constraint, labels };
const worth = (set: number[]): number => Math.sqrt(set.reduce((total, i) => total + i + 1, 0));

Deno.test("a campaign by hand starts with no file, repeats no run, and says where it stands", async () => {
  using files = folder({ "p.json": { ...manual, history: "runs.csv" } });
  const asked: number[][] = [];
  for (let round = 0; round < 3; round++) {
    const { json } = await files.run("ask", "p.json", "--count", "3", "--append", "--json");
    for (const { selected, labels: names } of json().asked) {
      assert.deepEqual(names, selected.map((i: number) => labels[i]));
      asked.push(selected);
    }
    const [header, ...rows] = files.read("runs.csv").trimEnd().split("\n");
    const outcome = (k: number): string => ["failed", ""][k] ?? `${worth(asked[k])}`;
    files.write("runs.csv", [header, ...rows.map((row, k) => row.endsWith(",") ? row + outcome(k) : row)].join("\n"));
  }
  assert.equal(new Set(asked.map(String)).size, 9);
  const { value, queries, pastRuns } = (await files.run("solve", "p.json", "--max-queries", "0", "--json")).json();
  assert.deepEqual([value, queries], [Math.max(...asked.slice(2).map(worth)), 0]);
  assert.deepEqual(pastRuns, { done: 7, underWay: 1, failed: 1 });
  const refused = await files.run("solve", "p.json");
  assert.equal(refused.code, 2);
  assert.match(refused.err, /submax ask/);
});

Deno.test("ask proposes points within the budget, and does not load the simulator", async () => {
  const objective = { type: "module", path: "f.mjs", domain: "continuous", dimension: 2, upper: { tv: 1 } };
  const old = "web;tv;value\r\n0,5;1;2,5\r\n";
  using files = folder({
    "p.json": { objective, constraint, labels: ["tv", "web"] },
    "f.mjs": "throw new Error('loaded');",
    "runs.csv": old,
  });
  const { asked } = (await files.run("ask", "p.json", "--history", "runs.csv", "--count", "2", "--append", "--json"))
    .json();
  const points: number[][] = asked.map(({ x }: { x: number[] }) => x);
  assert.ok(points.length === 2 && points.every(([tv, web]) => tv <= 1 && tv + web <= 2 + 1e-9));
  const added = files.read("runs.csv").slice(old.length).trimEnd().split("\r\n");
  assert.deepEqual(added.map((row) => row.replaceAll(",", ".").split(";", 2).map(Number).reverse()), points);
});

Deno.test("a faulty history names its row, and is left as it is", async () => {
  const faults = { "ash; yew,1\nash; firr,2\n": /line 3.*Did you mean "fir"/, "ash; yew,1\nyew; ash,2\n": /line 3/ };
  for (const [rows, message] of Object.entries(faults)) {
    using files = folder({ "p.json": manual, "runs.csv": `set,value\n${rows}` });
    const { code, err } = await files.run("ask", "p.json", "--history", "runs.csv", "--append");
    assert.deepEqual([code, files.read("runs.csv")], [2, `set,value\n${rows}`]);
    assert.match(err, message);
  }
});

Deno.test("a kill while rows are added loses none", async () => {
  const old = `set,value,note\n${`ash,2,${"long ".repeat(2000)}\n`.repeat(500)}`;
  using files = folder({ "p.json": manual, "runs.csv": old });
  const args = ["ask", "p.json", "--history", "runs.csv", "--count", "2", "--append"];
  const { child, done } = files.start(...args);
  const watcher = watch(
    files.path,
    (event, name) => (event === "rename" && name?.startsWith(".")) && child.kill("SIGKILL"),
  );
  await done;
  watcher.close();
  const after = files.read("runs.csv");
  assert.ok(after.startsWith(old));
  assert.match(after.slice(old.length), /^((.+,,\n){2})?$/);
  assert.equal((await files.run(...args)).code, 0);
  assert.match(files.read("runs.csv").slice(after.length), /^(.+,,\n){2}$/);
});

Deno.test("every released journal is a history", async () => {
  const { readRuns } = await import("@submax/formats");
  const released = join(ROOT, "tests/released");
  const names = readdirSync(released, { recursive: true, encoding: "utf8" }).filter((name) =>
    /journals.*jsonl$/.test(name)
  );
  assert.ok(names.length > 10);
  for (const name of names) {
    const bytes = readFileSync(join(released, name));
    const [header, ...entries] = `${bytes}`.trim().split("\n").map((line) => JSON.parse(line));
    const { runs } = await readRuns(bytes, { domain: header.domain, dimension: header.dimension });
    assert.deepEqual(
      runs.map((run) => [run.selected ?? run.x, run.value]),
      entries.map((one) => [one.set ?? one.x, one.value]),
    );
  }
});

const SIMULATOR = `
import { appendFileSync } from "node:fs";
export default function value(set) {
  appendFileSync(new URL("asked.txt", import.meta.url), set.toSorted() + "\\n");
  if (set.includes(4) && set.includes(5)) throw new Error("diverged");
  return Math.sqrt(set.reduce((total, i) => total + i + 1, 0));
}`;
const CRASHER = `
import { createInterface } from "node:readline";
import value from "./f.mjs";
for await (const line of createInterface(process.stdin)) {
  const { id, set } = JSON.parse(line);
  console.log(JSON.stringify({ id, value: value(set) }));
}`;

Deno.test("failed queries are skipped, reported, and not repeated by a resumed run", async () => {
  const command = { type: "command", argv: [Deno.execPath(), "run", "-A", "crasher.mjs"], retries: 0 };
  const module = { type: "module", path: "f.mjs" };
  for (const kind of [module, { ...module, workers: 1, retries: 0 }, command]) {
    const problem = { objective: { ...kind, ...sets, onFailure: "skip" }, constraint, labels };
    using files = folder({ "p.json": problem, "f.mjs": SIMULATOR, "crasher.mjs": CRASHER });
    const first = (await files.run("solve", "p.json", "--journal", "j", "--json")).json();
    assert.equal(first.value, worth([3, 5]));
    assert.ok(first.failures.length);
    for (const { labels: names, message } of first.failures) {
      assert.ok(names.includes("yew") && names.includes("fir") && message.includes("diverged"));
    }
    const asked = files.read("asked.txt");
    const again = await files.run("solve", "p.json", "--journal", "j");
    assert.match(again.out, new RegExp(`Skipped ${first.failures.length} failed`));
    assert.equal(files.read("asked.txt"), asked);
  }
});

Deno.test("a program that cannot start is no failed query", async () => {
  const objective = { type: "command", argv: ["./absent"], ...sets, onFailure: "skip" };
  using files = folder({ "p.json": { objective, constraint } });
  const { code, err } = await files.run("solve", "p.json", "--journal", "j");
  assert.deepEqual([code, files.read("j").trim().split("\n").length], [1, 1]);
  assert.match(err, /cannot start/);
  assert.doesNotMatch(err, /onFailure/);
});
