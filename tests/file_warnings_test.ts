import assert from "node:assert/strict";
import { folder } from "./cli.ts";

const COUNTED = "0,5.5\n1,2.5\n2,7.5\n";
const mentions = (text: string, part: string) => text.split(part).length - 1;

Deno.test("a doubt about a file is in the result, in the report and once on standard error", async () => {
  const part = { type: "feature-based", features: "d.csv" };
  using dir = folder({ "d.csv": COUNTED, "p.json": { objective: part, constraint: { type: "cardinality", k: 1 } } });
  const runs = [[["solve", "p.json"], "set index to true"], [
    ["select", "d.csv", "--k", "1"],
    "use --index true",
  ]] as const;
  for (const [args, advice] of runs) {
    const { err, json } = await dir.run(...args, "--json", "--report", "r.html");
    const warning = `d.csv: column 1 counts the rows and is read as data; if it is an index, ${advice}`;
    assert.deepEqual(json().warnings, [warning]);
    assert.deepEqual([mentions(err, `warning: ${warning}`), mentions(err, "counts the rows")], [1, 1]);
    assert.equal(mentions(dir.read("r.html"), advice), 1);
  }
});

Deno.test("select's errors name its flags, and leave the file's own words alone", async () => {
  using dir = folder({ "a.csv": "1.5,set skip,3\n4,5,6\n7,8,9\n", "b.csv": "x\ty\tcost\n1\t2\t1,234\n3\t4\t5,678\n" });
  const header = await dir.run("select", "a.csv", "--k", "1");
  assert.match(header.err, /"set skip" stands among numbers.*use --header true\n$/);
  const cost = await dir.run("select", "b.csv", "--cost", "cost", "--budget", "2");
  assert.match(cost.err, /use --decimal "," or "\."\n$/);
});

Deno.test("rows that share a label are told apart in the summary, and keep it in JSON", async () => {
  using dir = folder({ "d.csv": "kind,x,y\noak,3,0\noak,0,2\nelm,-1,0\n" });
  const { out } = await dir.run("select", "d.csv", "--k", "3");
  assert.deepEqual(/Selected 3: (.*)/.exec(out)![1].split(", ").sort(), ["elm", "oak (row:0)", "oak (row:1)"]);
  assert.deepEqual((await dir.run("select", "d.csv", "--k", "3", "--json")).json().labels.sort(), [
    "elm",
    "oak",
    "oak",
  ]);
});

Deno.test("graph-cut warns that negative weights count as 0, in a graph or a kernel", async () => {
  using dir = folder({ "signed.csv": "source,target,weight\na,b,3\nb,c,-2\na,c,-5\n" });
  const inputs = [
    { graph: "signed.csv" },
    { kernel: [[0, 3, -1], [3, 0, 0], [-1, 0, 0]] },
    { kernel: [[0, 3, 0], [3, 0, 0], [0, 0, 0]] },
    { features: [[1, 0], [-1, 0], [1, 1]] },
  ];
  const [graph, signed, plain, computed] = await Promise.all(inputs.map(async (input, k) => {
    dir.write(`${k}.json`, { objective: { type: "graph-cut", ...input }, constraint: { type: "cardinality", k: 1 } });
    return (await dir.run("solve", `${k}.json`, "--json")).json();
  }));
  assert.deepEqual([graph.value, signed.value], [3, 3]);
  assert.match(graph.warnings.join(), /2 negative edge weights \(down to -5\) as 0/);
  assert.match(signed.warnings.join(), /1 negative kernel value \(-1\) as 0/);
  assert.deepEqual([plain.warnings, computed.warnings], [[], []]);
});
