import { buildProblem, type PartSpec } from "@submax/problems";
import assert from "node:assert/strict";
import { folder } from "./cli.ts";

const ONE = { type: "cardinality", k: 1 };
const lines = (files: Record<string, string>) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [name, text.replaceAll(" ", "\n")]));

/** Builds a problem from files whose lines end at spaces. */
async function open(objective: PartSpec, files: Record<string, string>, rest: object = {}) {
  const warnings: string[] = [];
  const problem = await buildProblem({ objective, constraint: ONE, ...rest }, {
    readFile: (path) => new TextEncoder().encode(lines(files)[path]),
    loadModule: () => Promise.resolve({ default: () => 0 }),
    onWarning: (message) => warnings.push(message),
  });
  const built = problem.objective;
  const singles = built.domain === "set" ? Array.from({ length: built.dimension }, (_, i) => built.value([i])) : [];
  const side = (name: "lower" | "upper" | "step") =>
    built.domain === "set" ? [] : Array.from(built[name] as ArrayLike<number>);
  return { problem, singles, side, warnings: warnings.join("\n") };
}

const COVER = { type: "set-cover", covers: "c", weights: "w" };
const WIDE = "site,city,village,farm north,1,0,0 south,0,1,1";

Deno.test("weights go to the columns of their ids", async () => {
  for (
    const [w, warning] of [
      ["id,people farm,1 village,10 city,1000", /^$/],
      ["farm,1 village,10 city,1000", /^$/],
      ["people,town 1,farm 10,village 1000,city", /^$/],
      ["village,farm,city 10,1,1000", /^$/],
      ['{"village":10,"farm":1,"city":1000}', /^$/],
      ["1000 10 1", /^$/],
      [",w 0,1000 1,10 2,1", /^$/],
      ["3,1 1,1000 2,10", /^$/],
      ["id,people Farm,1 Village,10 City,1000", /"Farm".*without case/],
      ["id,people town,1000 village,10 farm,1", /file's order; missing ids: "city"; unknown.*"town"/],
    ] as const
  ) {
    const { singles, warnings } = await open(COVER, { c: WIDE, w });
    assert.deepEqual(singles, [1000, 11], w);
    assert.match(warnings, warning, w);
  }
  for (
    const [w, error] of [
      ["farm,1 city,2", /missing ids: "village"/],
      ["farm,1 city,2 city,3", /repeated ids, from line 3: "city"/],
      ["farm,1 city,2 village,3 port,4", /unknown ids, from line 4: "port"/],
    ] as const
  ) await assert.rejects(open(COVER, { c: WIDE, w }), error);
  const nameless = await open(COVER, { c: "1,0,0 0,1,1", w: "a,5 b,2 c,1" });
  assert.deepEqual(nameless.singles, [5, 3]);
  assert.match(nameless.warnings, /nothing else has the ids "a", "b", "c"/);
});

Deno.test("a long table's weights may have items that nothing covers, but no other ids", async () => {
  const c = "site,tract b,10 a,9 a,10";
  const { singles, warnings } = await open(COVER, { c, w: "tract,people 11,500 10,1 9,20" });
  assert.deepEqual(singles, [21, 1]);
  assert.match(warnings, /"11"; no pair has them/);
  assert.match((await open(COVER, { c, w: "20 1" })).warnings, /no ids.*ascending/);
  await assert.rejects(open(COVER, { c, w: "x,1 y,2" }), /missing ids: "9", "10"/);
  const medoids = { type: "medoids", distances: "d", weights: "w" };
  await assert.rejects(open(medoids, { d: "s,t,h a,x,1 a,y,2 b,x,3 b,y,1", w: "x,1 y,1 z,1" }), /unknown.*"z"/);
});

Deno.test("a kernel's weights and existing rows follow its columns, in whatever order those are", async () => {
  const kernel = { type: "facility-location", kernel: "k" };
  const k = ",b,c,a a,2,0,4 b,4,1,2 c,1,4,0";
  for (const [weights, w] of [["w", "c,100 a,1 b,10"], ["w", "10 100 1"], [[10, 100, 1], ""]] as const) {
    assert.deepEqual((await open({ ...kernel, weights }, { k, w })).singles, [24, 142, 410]);
  }
  for (const [existing, e] of [["e", "c,a,b 4,0,1"], ["e", "1,4,0"], [[[1, 4, 0]], ""]] as const) {
    assert.deepEqual((await open({ ...kernel, existing }, { k, e })).singles, [5, 5, 0]);
  }
  assert.deepEqual((await open({ ...kernel, weights: "w" }, { k: "a,b 2,0 0,1", w: "b,5 a,1" })).singles, [2, 5]);
  const long = "i,j,s a,a,4 b,b,4 c,c,4 b,a,2 b,c,1";
  assert.deepEqual((await open({ ...kernel, weights: "w" }, { k: long, w: "c,100 a,1 b,10" })).singles, [24, 142, 410]);
});

Deno.test("weights go to the rows of the features, also from their own table", async () => {
  const near = { type: "facility-location", features: { path: "t", columns: ["x", "y"] } };
  const own = { path: "t", column: "n" };
  for (
    const [t, weights] of [
      ["name,x,y,n a,1,0,7 b,0,1,2 c,0,1,1", "w"],
      ["x,name,y,n 1,a,0,7 0,b,1,2 0,c,1,1", own],
      ["kind,x,y,n a,1,0,7 b,0,1,2 b,0,1,1", own],
      ["x,y,n 0,1,7 2,0,2 1,0,1", own],
    ] as const
  ) {
    const { singles, warnings } = await open({ ...near, weights }, { t, w: "c,1 a,7 b,2" });
    assert.deepEqual([singles, warnings], [[7, 3, 3], ""], t);
  }
});

Deno.test("bounds, steps and a start go to the rows or labels of their ids", async () => {
  const files = {
    p: "channel,x,y tv,0.5,0.1 radio,0.2,0.3",
    H: ",radio,tv tv,-1,-2 radio,-3,-1",
    u: "radio,8 tv,6",
    l: "radio,2 tv,1",
    "f.ts": "export\tdefault()=>0",
  };
  const sides = { upper: "u", lower: "l", step: "l" };
  for (
    const [objective, labels] of [
      [{ type: "budget-allocation", probabilities: "p" }],
      [{ type: "budget-allocation", probabilities: "p" }, ["Television", "Wireless"]],
      [{ type: "d-optimal", features: "p" }],
      [{ type: "quadratic", H: "H", b: "u" }],
      [{ type: "module", path: "f.ts", domain: "continuous", dimension: 2 }, ["tv", "radio"]],
    ] as const
  ) {
    const { side, problem } = await open({ ...objective, ...sides }, files, { labels, start: "l" });
    assert.deepEqual([side("upper"), side("lower"), side("step"), problem.start], [[6, 8], [1, 2], [1, 2], [1, 2]]);
    if (objective.type === "quadratic" && problem.objective.domain === "continuous") {
      assert.equal(problem.objective.value(Float64Array.of(2, 0)), 12 - 4);
    }
  }
});

Deno.test("files that give the elements different places are refused", async () => {
  const parts = (...files: string[]) => files.map((covers) => ({ objective: { type: "set-cover", covers } }));
  const files = { c: WIDE, d: "site,p,q south,1,0 north,0,1", e: "site,tract north,x west,x west,y" };
  await assert.rejects(open({ type: "mixture", parts: parts("c", "d") }, files), /same order.*"south"/);
  await assert.rejects(open({ type: "mixture", parts: parts("c", "e") }, files), /same elements.*"south"/);
  await assert.rejects(open(parts("c")[0].objective, files, { labels: ["south", "north"] }), /same order/);
});

Deno.test("solve reads pairs, and matches a linear constraint's columns and limits", async () => {
  using dir = folder({
    ...lines({
      "d.csv": "sensor,scenario,hours s2,fire,1 s2,leak,9 s1,fire,4 s1,leak,5 s3,leak,3",
      "w.csv": "scenario,odds leak,3 fire,1",
      "A.csv": "limit,s3,s1,s2 count,1,1,1 money,0,9,0",
      "b.csv": "money,5 count,1",
    }),
    "p.json": {
      objective: { type: "medoids", distances: { path: "d.csv", missing: 12 }, weights: "w.csv" },
      constraint: { type: "linear", A: "A.csv", b: "b.csv" },
    },
  });
  const { json, err } = await dir.run("solve", "p.json", "--json");
  // s1 costs too much, s2 takes 1 + 3·9 hours, and s3 takes 12 + 3·3.
  assert.deepEqual(json().labels, ["s3"], err);
});
