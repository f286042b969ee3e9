import { knapsack, uniformMatroid } from "@submax/constraints";
import { Random } from "@submax/core";
import { maximize, type Progress } from "@submax/optimizers";
import { cascadeInfluence, medoids, setFunction } from "@submax/oracles";
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { folder, until } from "./cli.ts";
import { randomCover, subsets, times, total } from "./support.ts";

const BOX = {
  objective: { type: "module", path: "f.mjs", domain: "set", dimension: 12 },
  constraint: { type: "cardinality", k: 4 },
};

Deno.test("every bound in progress holds, and watching changes no result", async () => {
  const bounds = { assumed: 0, certain: 0 };
  for (let seed = 0; seed < 12; seed++) {
    const random = new Random(seed);
    const costs = times(9, () => seed % 3 ? 1 : 0.5 + random.uniform());
    const objective = seed % 2
      ? setFunction(9, randomCover(9, random))
      : medoids({ features: times(9, () => [random.normal(), random.normal()]) });
    const include = seed % 4 ? [] : [2];
    const problem = {
      objective,
      include,
      constraint: seed % 3 ? uniformMatroid({ k: 3 }) : knapsack({ costs, budget: 3 }),
    };
    const feasible = subsets(9).filter((set) =>
      total(set.map((i) => costs[i])) <= 3 && include.every((i) => set.includes(i))
    );
    const optimum = Math.max(...feasible.map((set) => objective.value(set) as number));
    const seen: Progress[] = [];
    const watched = await maximize({ ...problem, onProgress: (progress) => seen.push(progress) });
    assert.deepEqual({ ...watched, seconds: 0 }, { ...await maximize(problem), seconds: 0 });
    for (const { upperBound, assumes } of seen.filter(({ upperBound }) => upperBound !== undefined)) {
      assert.ok(upperBound! >= optimum * (1 - 1e-12), `${upperBound} < ${optimum} at seed ${seed}`);
      bounds[assumes!.length ? "assumed" : "certain"]++;
    }
  }
  assert.ok(bounds.assumed >= 6 && bounds.certain >= 6);
});

Deno.test("progress gives no bound that holds only of a sample, or only of a step towards a target", async () => {
  const graph = { nodeCount: 4, sources: [0, 1, 2], targets: [1, 2, 3] };
  const sampled = { objective: cascadeInfluence({ graph, probability: 0.5, samples: 200 }) };
  const targeted = { objective: setFunction(4, (set) => Math.sqrt(set.length)), target: 1.2 };
  for (const problem of [sampled, targeted]) {
    const seen = new Set<number | undefined>();
    await maximize({ ...problem, constraint: uniformMatroid({ k: 2 }), onProgress: (at) => seen.add(at.upperBound) });
    assert.deepEqual([...seen], [undefined]);
  }
});

Deno.test("a report counts the rows that each stands for, beside their cells", async () => {
  using dir = folder({ "d.csv": "name,x,y\na,0.5,0\nb,1.5,0\nc,2.5,0\nd,50.5,7\n" });
  await dir.run("select", "d.csv", "--k", "2", "--metric", "euclidean", "--report", "r.html");
  const text = dir.read("r.html").replace(/(<[^>]*>|\s)+/g, " ");
  assert.match(text, /label index stands for x y 1 b 1 3 1.5 0 2 d 3 1 50.5 7 /);
});

Deno.test("a report asks a black box nothing, and draws no bound that was refuted", async () => {
  // Greedy has no reason to try the four lightest elements together.
  const source = `export default (set) => (console.log("asked"),
    Math.sqrt(set.reduce((sum, i) => sum + i + 1, 0)) + ([0, 1, 2, 3].every((i) => set.includes(i)) ? 50 : 0));`;
  using dir = folder({ "p.json": { ...BOX, maxQueries: 2000 }, "f.mjs": source });
  const { err, json } = await dir.run("solve", "p.json", "--json", "--report", "r.html");
  assert.equal(err.match(/^asked$/gm)!.length, json().queries);
  const report = dir.read("r.html");
  assert.match(report, /bound was withdrawn/);
  assert.deepEqual(json().selected.sort(), [0, 1, 2, 3]);
  const drawn = /aria-description="bound".*?<\/g>/.exec(report)![0];
  assert.equal(drawn.match(/<line|<path/g)!.length, 1, "only the final bound is drawn");
  assert.equal(json().learnt, undefined);
});

Deno.test("a run that fails or is stopped writes its report, and bad input does not", async () => {
  using dir = folder({ "p.json": BOX, "bad.json": { ...BOX, include: [99] } });
  dir.write("f.mjs", `export default () => { throw new Error("no <licence>"); };`);
  assert.equal((await dir.run("solve", "bad.json", "--report", "r.html")).code, 2);
  assert.ok(!existsSync(join(dir.path, "r.html")));
  assert.equal((await dir.run("solve", "p.json", "--report", "r.html")).code, 1);
  assert.match(dir.read("r.html"), /Error:.*no &#60;licence&#62;/);

  dir.write(
    "f.mjs",
    `export default (set) => new Promise((done) => setTimeout(done, 200, (console.log("asked"), set.length)));`,
  );
  const { child, seen, done } = dir.start("solve", "p.json", "--report", "r.html");
  await until(() => seen.err.includes("asked\nasked"));
  child.kill("SIGINT");
  await done;
  assert.match(dir.read("r.html"), /interrupted/);
});
