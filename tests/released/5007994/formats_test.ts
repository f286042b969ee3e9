import assert from "node:assert/strict";
import { readColumn, readGraph, readMatrix, readTable } from "@submax/formats";
import { medoids, setCover } from "@submax/oracles";
import { near } from "../support.ts";

function bytes(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

Deno.test("readMatrix reads long tables", async () => {
  const covers = await readMatrix(bytes("site,tract\na,x\na,y\nb,y\nb,z\n"), { name: "covers", holds: "covers" });
  assert.deepEqual([covers.labels, covers.columnLabels, covers.pairs], [["a", "b"], ["x", "y", "z"], true]);
  assert.equal(setCover({ covers: covers.matrix }).value([0, 1]), 3);

  const columns = { source: "p", target: "q", weight: "km" };
  const options = {
    name: "roads",
    holds: "distances",
    pairs: true,
    symmetric: true,
    repeated: "min",
    missing: 50,
  } as const;
  const { matrix, summary } = await readMatrix(bytes("p,q,km\na,b,7\na,b,3\nb,c,4\n"), { ...options, ...columns });
  assert.ok(summary && !("starts" in matrix));
  near(medoids({ distances: matrix }).distance!([0]), 53);
});

Deno.test("readTable takes categories, missing cells, totals and columns that look like ids", async () => {
  const text = "name,id,size,kind\na,1,5,x\nb,2,,x\nc,3,7,y\nTotal,6,12,\n";
  const options = { name: "rows", mixed: true, categories: ["kind"], numbers: ["id"], totals: true };
  const table = await readTable(bytes(text), options);
  assert.deepEqual([table.labels, table.names], [["a", "b", "c"], ["id", "size"]]);
  assert.deepEqual(table.categories, [{ name: "kind", cells: ["x", "x", "y"] }]);
  assert.equal((await readTable(bytes("1 1:2 3:4\n0 2:1\n"), { name: "rows.svm", firstIndex: 0 })).firstIndex, 0);
});

Deno.test("readColumn matches by id, and may warn in place of failing", async () => {
  const options = { name: "costs", ids: ["a", "b"], extra: "warn", unmatched: "warn" } as const;
  const column = await readColumn(bytes("id,cost\nb,2\nc,9\na,1\n"), options);
  assert.deepEqual([[...column.numbers()], column.byId, column.warnings!.length > 0], [[1, 2], true, true]);
});

Deno.test("readGraph takes edges by column, and adds parallel ones", async () => {
  const wide = await readGraph(bytes("0 1 2\n1 2 3\n"), { name: "graph", edges: "columns" });
  assert.deepEqual([[...wide.sources], [...wide.targets]], [[0, 1, 2], [1, 2, 3]]);
  const added = await readGraph(bytes("source,target,weight\na,b,2\na,b,3\n"), { name: "graph", parallel: "add" });
  assert.deepEqual([...added.weights!], [5]);
});
