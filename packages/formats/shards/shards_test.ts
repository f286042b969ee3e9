import assert from "node:assert/strict";
import { npy, rowsOf, sample, utf8 } from "../_samples_test.ts";
import { type FilePart, readColumn, readTable } from "../mod.ts";

const X = [[0.5, 0, -2], [0, 0, 0.25], [3, 1.5, 0], [0, 8, 0]];

function parts(files: Record<string, string | Uint8Array>): FilePart[] {
  return Object.entries(files).map(([name, content]) => {
    const bytes = typeof content === "string" ? utf8(content) : content;
    return { name, size: bytes.length, read: (from, to) => bytes.subarray(from, to) };
  });
}

Deno.test("shards of text are one table, whether they repeat the header, reorder it or leave it out", async () => {
  const kinds: Record<string, string>[] = [
    { a: "n,x,y\n", b: "n,x,y\np,1.5,2\n", c: "", d: "y,n,x\n4,q,3\n6,r,5\n" },
    { a: "n;x;y\np;1,5;2\nq;3;4\n", b: "r;5;6\n" },
    { a: "p,1.5,2\nq,3,4\n", b: "r,5,6\n" },
    { a: '{"n": "p", "x": 1.5, "y": 2}\n', b: '{"y": 4, "x": 3, "n": "q"}\n{"n": "r", "x": 5, "y": 6}' },
    { a: 'n,v\np,"[1.5, 2]"\n', b: 'n,v\nq,"[3, 4]"\nr,"[5, 6]"\n' },
    { a: "1 1:1.5 2:2 # p", b: "0 1:3 2:4 # q\n1 1:5 2:6 # r\n" },
  ];
  for (const files of kinds) {
    const table = await readTable(parts(files));
    assert.deepEqual([rowsOf(table), table.labels], [[[1.5, 2], [3, 4], [5, 6]], ["p", "q", "r"]], files.a);
  }
});

Deno.test("typed shards and arrays are stacked", async () => {
  for (const pair of [["snappy.parquet", "gzip.parquet"], ["columnar/spark.parquet", "columnar/spark.feather"]]) {
    assert.deepEqual(rowsOf(await readTable(parts({ a: sample(pair[0]), b: sample(pair[1]) }))), [...X, ...X]);
  }
  const levels = await readTable(parts({ a: sample("columnar/levels.parquet"), b: sample("columnar/levels.feather") }));
  assert.deepEqual([rowsOf(levels), levels.labels![5]], [[...X, ...X], "n / 2021"]);
  assert.deepEqual(rowsOf(await readTable(parts({ a: npy(X), b: sample("csr.npz") }))), [...X, ...X]);
});

Deno.test("the keys of folders are columns, and no features", async () => {
  const folders = ["year=2020/town=S%C3%A3o%20Paulo/0", "year=2021/town=100%/0"];
  for (const content of [sample("plain.parquet"), `x,y,z\n${X.join("\n")}`]) {
    const files = parts({ [folders[0]]: content, [folders[1]]: content });
    const table = await readTable(files, { keep: ["town"] });
    assert.deepEqual(rowsOf(table), [...X, ...X]);
    assert.deepEqual(table.kept[0].text().slice(3, 5), ["São Paulo", "100%"]);
    assert.deepEqual(table.cells([6])[0].slice(-5), ["3", "1.5", "0", "2021", "100%"]);
    assert.deepEqual((await readColumn(files, { column: "year" })).numbers().slice(3, 5), [2020, 2021]);
  }
});

Deno.test("a fault is named by its shard", async () => {
  const cases: [Record<string, string | Uint8Array>, RegExp][] = [
    [{ a: "x,y\n1,2\n3,4\n", b: "x,y\n\n5,6\n7,\n" }, /b, line 4/],
    [{ a: "x,y\n1,2\n3,4\n", b: "x,z\n5,6\n" }, /b: it has no column "y", but a has/],
    [{ a: sample("plain.parquet"), b: "x,y\n1,2\n" }, /b: it holds text, but "a" holds typed columns/],
    [{ a: npy(X), b: npy([[1, 2]]) }, /b: it has 2 columns of numbers, but a has 3/],
  ];
  for (const [files, message] of cases) await assert.rejects(readTable(parts(files)), message);
});
