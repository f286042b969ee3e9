import assert from "node:assert/strict";
import { readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { npy } from "../packages/formats/_samples_test.ts";
import { folder } from "./cli.ts";
import { assertClose } from "./support.ts";

const DATA = "name,team,price,x,y\n=cmd(),a,5,1,0\nb\x1b[2J,a,1,2,0\nc,b,1,0,1\nd,b,9,0,-3\n";

Deno.test("select keeps to groups and a budget, and labels stay text", async () => {
  using dir = folder({ "d.csv": DATA });
  const args = [
    "select",
    "d.csv",
    "--similarity",
    "cosine",
    "--group-by",
    "TEAM",
    "--per-group",
    "1",
    "--cost",
    "price",
    "--budget",
    "2",
  ];
  const { out, err } = await dir.run(...args);
  assert.match(out, /^3, .*\nSelected 2: b\\u001b\[2J, c\n/);
  assert.match(err, /d\.csv: 4 rows, 2 columns used; used: "x", "y"; left out: "name", "team", "price"/);
  await dir.run("select", "d.csv", "--k", "1", "--ignore", "price", "--similarity", "cosine", "--out", "chosen.csv");
  assert.equal(dir.read("chosen.csv"), "name,team,price,x,y\n'=cmd(),a,5,1,0\n");
  assert.deepEqual(readdirSync(dir.path).sort(), ["chosen.csv", "d.csv"]);
});

Deno.test("select reads standard input and .npy, and never overwrites its input", async () => {
  using dir = folder({ "d.npy": npy([[4, 0], [0, 9], [1, 1]], "<f4") });
  const piped = dir.start("select", "-", "--k", "2", "--objective", "feature-based", "--json");
  piped.child.stdin.end("4,0\n0,9\n1,1\n");
  assert.equal((await piped.done).json().value, 5);
  assertClose(
    (await dir.run("select", "d.npy", "--k", "2", "--objective", "log-det", "--json")).json().value,
    Math.log(4),
  );
  symlinkSync("d.npy", join(dir.path, "link"));
  const { code, err } = await dir.run("select", "d.npy", "--k", "1", "--out", "link");
  assert.ok(code === 2 && /would overwrite/.test(err));
});

Deno.test("a job that cannot fit is refused with the option that makes it fit", async () => {
  using dir = folder({ "d.npy": npy(Array.from({ length: 2000 }, (_, i) => [i, 1])) });
  const { code, err } = await dir.run(
    "select",
    "d.npy",
    "--k",
    "1000",
    "--objective",
    "log-det",
    "--max-memory",
    "16MB",
  );
  assert.equal(code, 2);
  assert.match(err, /needs about 32 MB .* choose at most 500 \(k\)/);
});

Deno.test("every built-in objective solves from a problem file", async () => {
  const M = [[0.5, 0], [0, 0.5]], features = { path: "m.csv", header: true }, { log, sqrt } = Math;
  const cases: [object, number][] = [
    [{ type: "facility-location", features, represent: [[1, 1]] }, sqrt(0.5)],
    [{ type: "log-det", kernel: "k.mtx" }, log(4)],
    [{ type: "saturated-coverage", kernel: M, saturation: 0.5 }, 0.25],
    [{ type: "graph-cut", graph: "g.csv" }, 0.75],
    [{ type: "set-cover", sets: [[0], [1]], weights: [2, 3] }, 3],
    [{ type: "probabilistic-coverage", probabilities: M }, 0.25],
    [{ type: "mixture", parts: [{ objective: { type: "feature-based", features }, weight: 2 }] }, sqrt(2)],
    [{ type: "influence", graph: "g.csv", model: "linear-threshold", probability: "weights" }, 1.75],
    [{ type: "budget-allocation", probabilities: M }, 2 - sqrt(2)],
    [{ type: "d-optimal", features }, 2 * log(1.125)],
  ];
  using dir = folder({
    "m.csv": "7,8\n0.5,0\n0,0.5\n",
    "k.mtx": "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 1\n2 2 3\n",
    "g.csv": "source,target,weight\na,b,0.5\nb,c,0.25\n",
  });
  await Promise.all(cases.map(async ([objective, expected], k) => {
    dir.write(
      `${k}.json`,
      `\ufeff// comment\n{ "objective": ${
        JSON.stringify(objective)
      }, "constraint": { "type": "cardinality", "k": 1 }, }`,
    );
    const { code, err, json } = await dir.run("solve", `${k}.json`, "--json");
    assert.equal(code, 0, err);
    assertClose(json().value, expected, 4 * (json().standardError ?? 1e-5));
  }));
});
