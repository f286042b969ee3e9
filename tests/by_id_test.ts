import assert from "node:assert/strict";
import { folder } from "./cli.ts";

Deno.test("weights are matched by id to the columns of a long table", async () => {
  using files = folder({
    "c.csv": "site,town\nnorth,city\nsouth,village\nsouth,farm\n",
    "w.csv": "id,people\nvillage,10\ncity,1000\nfarm,1\n",
    "p.json": {
      objective: { type: "set-cover", covers: "c.csv", weights: "w.csv" },
      constraint: { type: "cardinality", k: 1 },
    },
  });
  const { value, labels } = (await files.run("solve", "p.json", "--json")).json();
  assert.deepEqual([value, labels], [1000, ["north"]]);
  files.write("w.csv", "id,people\nvillage,10\ncity,1000\nmill,1\n");
  assert.match((await files.run("solve", "p.json")).err, /missing ids: "farm".*unknown ids.*"mill"/);
});
