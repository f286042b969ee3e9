// Data as pandas, NumPy, Spark and services of embeddings store it.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { times } from "../../tests/support.ts";
import { rowsOf, sample, utf16, utf8 } from "./_samples_test.ts";
import { Source } from "./decoding/_source.ts";
import { unzip } from "./decoding/_zip.ts";
import { readColumn, readGraph, readJson, readMatrix, readTable, type TableOptions } from "./mod.ts";

const read = (text: string, options?: TableOptions) => readTable(utf8(text), options);
const json = (value: unknown, options?: TableOptions) => read(JSON.stringify(value), options);
const jsonLines = (records: unknown[]) => records.map((record) => JSON.stringify(record)).join("\n");
const frame = (name: string, options?: TableOptions) => readTable(sample(`frames/${name}`), options);
const base64 = (row: number[]) => Buffer.from(Float32Array.from(row).buffer).toString("base64");

const FRAME = [[0.5, 4], [1.5, 2], [2.5, 9]];
const VECTORS = [[0.5, -1, 0.25, 2], [0.125, 0, 3, -0.75], [1, 1.5, -2, 0.5]];

Deno.test("pandas' index names the rows in every orient", async () => {
  for (const name of ["split.json", "index.json", "columns.json", "table.json", "levels.csv"]) {
    const table = await frame(name);
    assert.deepEqual([rowsOf(table), table.labels, table.names], [FRAME, ["17", "3", "8"], ["a", "b"]], name);
  }
  assert.deepEqual((await read(",Unnamed: 0.1,Unnamed: 0,a\n0,5,9,1.5\n1,2,4,2.5\n")).names, ["a"]);
  const moved = ["a,,b", ...times(9, (i) => `${i % 2}.5,${i * 7 % 10},3`)].join("\n");
  assert.deepEqual((await read(moved)).names, ["a", "b"]);
  assert.deepEqual((await read("level_0,level_1\n3,4\n7,1\n")).names, ["level_0", "level_1"]);
});

Deno.test("an object of objects is turned by its types, or by index", async () => {
  const named = { p: { a: 1, b: 2 }, q: { a: 3, b: 4 } };
  await assert.rejects(json(named), /rows or columns; if "p" names a row, set index to true/);
  assert.deepEqual(rowsOf(await json(named, { index: true })), [[1, 2], [3, 4]]);
  assert.deepEqual(rowsOf(await json(named, { index: false })), [[1, 3], [2, 4]]);
  assert.deepEqual((await json({ p: { a: 1, b: "x" }, q: { a: 3, b: "y" } })).labels, ["p", "q"]);
  assert.deepEqual((await json({ a: { p: 1, q: 3 }, b: { p: "x", q: "y" } })).names, ["a"]);
});

Deno.test("times, periods and strings of digits are no features, and truths are", async () => {
  for (const name of ["records.json", "wide.csv", "wide.xlsx"]) {
    assert.deepEqual(rowsOf(await frame(name)), [[0.5, 4, 1], [1.5, 2, 0], [2.5, 9, 1]], name);
  }
  const long = ["1000000000000000001", "1000000000000000007"];
  assert.deepEqual((await read(`tweet,x\n${long[0]},1\n${long[1]},2\n`)).labels, long);
  assert.deepEqual((await json(long.map((tweet, i) => ({ tweet, v: VECTORS[i] })))).labels, long);
  const grouped = "n;tweet;x\na;1 000 000 000 000 000 001;1,5\nb;1 000 000 000 000 000 007;2,5\n";
  assert.deepEqual(rowsOf(await read(grouped)), [[1.5], [2.5]]);
  const accounts = [{ account: "41", x: 1 }, { account: "7", x: 2 }];
  assert.deepEqual((await json(accounts)).names, ["x"]);
  assert.deepEqual((await json(accounts, { numbers: ["account"] })).names, ["account", "x"]);
  assert.deepEqual(rowsOf(await json([{ age: "41", x: "1.5" }, { age: "7", x: "2" }])), [[41, 1.5], [7, 2]]);
});

Deno.test("one-hot columns are read whatever their names", async () => {
  const hot = times(9, (i) => times(3, (j) => +(i % 3 === j)));
  for (const header of ["s_IA,s_ID,s_IL", "0,1,2", "18,25,40", "id,no,yes"]) {
    for (const marks of header === "id,no,yes" ? [["FALSE", "TRUE"]] : [["0", "1"], ["False", "True"]]) {
      const text = [header, ...hot.map((row) => row.map((flag) => marks[flag]))].join("\n");
      assert.deepEqual(rowsOf(await read(text)), hot, text);
    }
  }
  await assert.rejects(read("c_a,c_b,x\n1,0,5\n0,1,2\n", { keep: ["c"] }), /only "c_a", "c_b"; .*one-hot/);
  assert.deepEqual((await read("ok,x\nTrue,5\nFalse,2\n", { keep: ["ok"] })).kept[0].numbers(), [1, 0]);
  assert.deepEqual(rowsOf(await read("True,2\nFalse,3\n")), [[1, 2], [0, 3]]);
  assert.deepEqual((await read("group_id,x\n0,5\n1,2\n0,7\n")).names, ["x"]);
  await assert.rejects(read(`ok,x\n${"True,1\n".repeat(300)}maybe,2\n`), /line 302: .*neither true nor false/);
});

const batchLine = (embeddings: unknown[], i: number) => ({
  custom_id: `r${i}`,
  response: { status_code: 200, body: { data: embeddings.map((embedding, index) => ({ index, embedding })) } },
  error: null,
});

Deno.test("vectors are found in replies", async () => {
  const points = VECTORS.map((vector, id) => ({ id, score: id / 2, vector }));
  const replies = [
    jsonLines(VECTORS.map((row, i) => batchLine([row], i))),
    jsonLines(VECTORS.map((row, i) => batchLine([base64(row)], i))),
    jsonLines([batchLine(VECTORS.slice(0, 2), 0), batchLine(VECTORS.slice(2), 1)]),
    jsonLines(VECTORS.map((values) => ({ predictions: [{ embeddings: { statistics: { tokens: 3 }, values } }] }))),
    jsonLines(VECTORS.map((row) => ({ modelOutput: { embedding: row, embeddingsByType: { float: row }, n: 4 } }))),
    ["id,v", ...VECTORS.map((row, i) => `${i},${base64(row)}`)].join("\n"),
    ...[
      batchLine(VECTORS, 0),
      batchLine(VECTORS.map(base64), 0).response.body,
      { id: "x", texts: ["a", "b", "c"], embeddings: { float: VECTORS }, meta: { billed_units: { input_tokens: 3 } } },
      { result: { points, next_page_offset: null }, status: "ok", time: 0.1 },
      { took: 3, hits: { total: { value: 3 }, hits: points.map((_source) => ({ _source })) } },
      { data: { Get: { Article: points.map((_additional) => ({ _additional })) } } },
      { vectors: Object.fromEntries(VECTORS.map((values, i) => [`v${i}`, { id: `v${i}`, values }])), namespace: "" },
    ].map((reply) => JSON.stringify(reply)),
  ];
  for (const reply of replies) assert.deepEqual(rowsOf(await read(reply)), VECTORS, reply);
  assert.deepEqual((await read(replies[2])).cells([1])[0].at(-1), JSON.stringify(VECTORS[1]));
});

Deno.test("failed requests are named", async () => {
  const failed = { custom_id: "f", response: { status_code: 429, body: { error: { message: "Slow down" } } } };
  const lines = [batchLine([VECTORS[0]], 0), failed, batchLine([VECTORS[1]], 2), failed];
  await assert.rejects(read(jsonLines(lines)), /line 2: .*failed with "Slow down"; there is none in line 4 either/);
  await assert.rejects(read(jsonLines([failed, failed])), /these requests failed/);
});

Deno.test("Spark's vectors are read", async () => {
  const rows = [[1, 0, 0, 2], [0, 0, 0, 0], [3, 4, 5, 6]];
  const objects = [
    { type: 0, size: 4, indices: [0, 3], values: [1, 2] },
    { type: 0, size: 4, indices: [], values: [] },
    { type: 1, values: rows[2] },
  ];
  const printed = ["(4,[0,3],[1.0,2.0])", "(4,[],[])", "[3.0,4.0,5.0,6.0]"];
  const python = ["SparseVector(4, {0: 1.0, 3: 2.0})", "SparseVector(4, {})", "DenseVector([3.0, 4.0, 5.0, 6.0])"];
  const texts = [
    jsonLines(objects.map((features, n) => ({ n, features }))),
    ...[printed, python].map((cells) => ["n,features", ...cells.map((cell, n) => `${n},"${cell}"`)].join("\n")),
    printed.map((cell, n) => `r${n}\t${cell}`).join("\n"),
  ];
  for (const text of texts) assert.deepEqual(rowsOf(await read(text)), rows, text);
  const { matrix } = await read('v\n"(262144,[7,262143],[1.0,2.0])"\n"(262144,[0],[3.0])"\n');
  assert.deepEqual("starts" in matrix && [[...matrix.indices], [...matrix.values]], [[7, 262143, 0], [1, 2, 3]]);
  assert.equal((await read(`v\n${'"(900,[5],[1.0])"\n'.repeat(50)}`)).matrix.rows, 50);
  await assert.rejects(read('v\n"(4,[0],[1.0])"\n"(4,[4],[1.0])"\n'), /line 3: .*indices that do not rise/);
});

Deno.test("features that cannot be read are refused, and hashes and shapes are not", async () => {
  const table = (name: string, cell: (i: number) => unknown, options?: TableOptions) =>
    json(times(5, (i) => ({ n: i * i, [name]: cell(i) })), options);
  const hash = (i: number) => createHash("sha256").update(`${i}`).digest("base64");
  const many = times(9, (j) => j + 0.25);
  for (const cell of [many.join(";"), [many, many]]) await assert.rejects(table("v", () => cell), /seems to hold the/);
  await assert.rejects(table("embedding", hash), /seems to hold the features.*ignore/);
  assert.deepEqual((await table("embedding", hash, { ignore: ["embedding"] })).names, ["n"]);
  assert.deepEqual((await table("digest", hash)).names, ["n"]);
  assert.deepEqual((await table("geometry", () => [many, many])).names, ["n"]);
  await assert.rejects(frame("ragged.npz"), /"embeddings" seems to hold the features/);
});

Deno.test("each image of a stack is a row, and an array of ids names it", async () => {
  const pixels = times(3, (i) => times(12, (j) => 12 * i + j));
  for (const [name, label] of [["images.npz", "1152921504606846977"], ["fortran.npz", "é"]]) {
    const table = await frame(name);
    assert.deepEqual([rowsOf(table), table.labels?.[0]], [pixels, label]);
  }
  assert.equal((await frame("images.npz", { columns: ["y"] })).matrix.columns, 3);
});

Deno.test("large parts of an archive are inflated in slices", () => {
  const source = new Source(sample("frames/images.npz"), {});
  assert.deepEqual(unzip(source, () => true, 1), unzip(source, () => true));
});

Deno.test("a workbook's escapes are undone once", async () => {
  assert.deepEqual((await frame("wide.xlsx", { label: "note" })).labels, ["one\r\ntwo", "_x000D_", "c"]);
});

Deno.test("what stands in for a file is named", async () => {
  const standIns: [string, RegExp][] = [
    [`version https://git-lfs.github.com/spec/v1\noid sha256:${"ab".repeat(32)}\nsize 12\n`, /Git LFS pointer/],
    ["/annex/objects/SHA256E-s12--abab.csv\n", /git-annex pointer/],
    ["../.git/annex/objects/Xk/9f/MD5E-s12--ab.csv/MD5E-s12--ab.csv", /git-annex pointer/],
    [`outs:\n- md5: ${"ab".repeat(16)}\n  size: 12\n  path: t.csv\n`, /DVC pointer/],
    ['\n\n<!DOCTYPE html>\n<html lang="en">', /HTML page/],
    ['<?xml version="1.0"?>\n<Error><Code>AccessDenied</Code></Error>', /server's error/],
  ];
  const matrix = (bytes: Uint8Array) => readMatrix(bytes, { holds: "distances" });
  const readers = [readTable, readColumn, readGraph, matrix, readJson];
  for (const [text, message] of standIns) {
    for (const reader of readers) {
      for (const bytes of [utf8(text), utf16(`\ufeff${text}`)]) await assert.rejects(reader(bytes), message);
    }
  }
  assert.deepEqual((await read("version,html\n1,5\n7,2\n")).names, ["version", "html"]);
});
