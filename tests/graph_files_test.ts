import assert from "node:assert/strict";
import { folder } from "./cli.ts";

Deno.test("graph-cut adds parallel edges, counts both directions once, and refuses a weight that is no number", async () => {
  using dir = folder({
    "parallel.csv": "source,target,weight\na,b,1\na,b,9\nc,d,5\n",
    "both.csv": "source,target,weight\na,b,3\nb,a,3\nc,d,5\nd,c,5\n",
    "uneven.csv": "source,target,weight\na,b,3\nb,a,4\nc,d,5\n",
    "faulty.csv": "source,target,weight\na,b,3\nc,d,n/a\n",
  });
  const [parallel, both, uneven, faulty] = await Promise.all(["parallel", "both", "uneven", "faulty"].map((name) => {
    const objective = { type: "graph-cut", graph: `${name}.csv` };
    dir.write(`${name}.json`, JSON.stringify({ objective, constraint: { type: "cardinality", k: 1 } }));
    return dir.run("solve", `${name}.json`, "--json");
  }));
  assert.deepEqual([parallel, both, uneven].map(({ json }) => json().value), [10, 5, 7]);
  assert.match(uneven.json().warnings.join(), /both ways are added/);
  assert.equal(faulty.code, 2);
  assert.match(faulty.err, /faulty\.csv, line 3.*"n\/a"/);
});
