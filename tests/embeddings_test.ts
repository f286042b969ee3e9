import assert from "node:assert/strict";
import { sample } from "../packages/formats/_samples_test.ts";
import { folder } from "./cli.ts";

Deno.test("select takes groups and labels from beside the vectors, and writes a file that it reads again", async () => {
  const records = [["a", 1, [1, 0]], ["b", 1, [1, 0.1]], ["c", 1, [1, 0.2]], ["d", 2, [0, 1]]];
  const lines = records.map(([id, team, vector]) => JSON.stringify({ id, team, vector }));
  using dir = folder({ "d.jsonl": lines.join("\n"), "d.parquet": sample("zstd.parquet") });
  await dir.run("select", "d.jsonl", "--group-by", "team", "--per-group", "1", "--out", "chosen.csv");
  assert.equal(dir.read("chosen.csv"), 'id,team,vector\nb,1,"[1,0.1]"\nd,2,"[0,1]"\n');
  assert.deepEqual((await dir.run("select", "chosen.csv", "--k", "2", "--json")).json().labels.sort(), ["b", "d"]);
  assert.deepEqual((await dir.run("select", "d.parquet", "--k", "1", "--json")).json().labels, ["é"]);
});

Deno.test("svmlight reaches the objective without being filled in", async () => {
  const lines = Array.from({ length: 300 }, (_, i) => `0 ${1 + i % 3}:1 ${1_000_000 + i % 3}:1`);
  const problem = { objective: { type: "log-det", features: "d.svm" }, constraint: { type: "cardinality", k: 3 } };
  using dir = folder({ "d.svm": lines.join("\n"), "p.json": JSON.stringify(problem) });
  const runs = [["solve", "p.json"], ["select", "d.svm", "--k", "3"], [
    "select",
    "d.svm",
    "--k",
    "3",
    "--metric",
    "cosine",
  ]];
  for (const args of runs) {
    const { selected } = (await dir.run(...args, "--max-memory", "200MB", "--json")).json();
    assert.deepEqual(selected.map((row: number) => row % 3).sort(), [0, 1, 2]);
  }
});

Deno.test("a query may be a lone vector, or svmlight with fewer indices", async () => {
  using dir = folder({
    "d.svm": "0 0:1\n0 1:1\n0 2:1 9:0.1\n",
    "q.svm": "0 1:2\n",
    "q.json": "[0, 0, 1, 0, 0, 0, 0, 0, 0, 0]",
  });
  for (const [query, row] of [["q.svm", 1], ["q.json", 2]] as const) {
    assert.deepEqual((await dir.run("select", "d.svm", "--k", "1", "--query", query, "--json")).json().selected, [row]);
  }
});
