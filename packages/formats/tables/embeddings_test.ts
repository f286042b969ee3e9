import assert from "node:assert/strict";
import { Random } from "@submax/core";
import { zipSync } from "fflate";
import { times } from "../../../tests/support.ts";
import { npy, rowsOf, sample, utf8 } from "../_samples_test.ts";
import { FormatError, readColumn, readTable, type Table, type TableOptions } from "../mod.ts";

const X = [[0.5, 0, -2], [0, 0, 0.25], [3, 1.5, 0], [0, 8, 0]];
const IDS = ["a", "b", "é", "d"];
const RECORDS = X.map((vector, i) => ({ id: IDS[i], year: 2001 + i, vector }));

function read(content: string | Uint8Array, options: TableOptions = {}): Promise<Table> {
  return readTable(typeof content === "string" ? utf8(content) : content, options);
}

async function refused(content: string | Uint8Array, message: RegExp, options?: TableOptions): Promise<void> {
  await assert.rejects(read(content, options), (error) => {
    assert.ok(error instanceof FormatError);
    assert.match(error.message, message);
    return true;
  });
}

function csv(spell: (vector: number[]) => string, delimiter = ","): string {
  return [["id", "year", "vector"], ...X.map((vector, i) => [IDS[i], 2001 + i, spell(vector)])]
    .map((cells) => `${cells.join(delimiter)}\n`).join("");
}

Deno.test("a column of vectors is the features, however it is saved", async () => {
  const files = [
    csv((vector) => `"[${vector.join(", ")}]"`),
    csv((vector) => `[${vector.join(", ")}]`),
    csv((vector) => `[${vector.join(", ")}]`, "\t"),
    csv((vector) => `[${vector}]`, ";"),
    csv((vector) => `"{${vector}}"`),
    csv((vector) => `[ ${vector.join("  ")} ]`),
    csv((vector) => `"[ ${vector.map((x) => x.toExponential(3)).join("\n  ")}]"`),
    csv((vector) => `"array([${vector}], dtype=float32)"`),
    csv((vector) => `"[${vector.map((x) => `np.float32(${x})`).join(", ")}]"`),
    csv((vector) => `"[[${vector}]]"`),
    RECORDS.map((record) => JSON.stringify(record)).join("\r\n"),
    JSON.stringify(RECORDS),
    `// a remark\n${JSON.stringify(RECORDS)}`,
    `# a remark\n${RECORDS.map((record) => JSON.stringify(record)).join("\n")}`,
    JSON.stringify(RECORDS.map((record) => ({ ...record, vector: record.vector.map(String) }))),
    JSON.stringify({ object: "list", data: RECORDS }, null, 2),
    JSON.stringify({ id: IDS, year: [2001, 2, 3, 4], vector: X }),
    JSON.stringify({ id: { ...IDS }, year: { ...[2001, 2, 3, 4] }, vector: { ...X } }),
    ...["snappy.parquet", "gzip.parquet", "zstd.parquet", "named.npz"].map(sample),
  ];
  for (const file of files) {
    const table = await read(file, { keep: ["id"] });
    assert.deepEqual([rowsOf(table), table.labels, table.kept[0].text()], [X, IDS, IDS], `${file}`);
    assert.deepEqual([table.header, table.cells([3, 0])[1].slice(0, 2)], [["id", "year", "vector"], ["a", "2001"]]);
    assert.match(table.summary, /4 rows, 3 columns used; used: "vector"; left out: "id", "year"/);
  }
});

Deno.test("matrices, and vectors without a header", async () => {
  const files = [
    JSON.stringify(X),
    JSON.stringify(X, null, 1),
    JSON.stringify({ vectors: X }),
    JSON.stringify([["x", "y", "z"], ...X]),
    X.map((vector) => JSON.stringify(vector)).join("\n"),
    X.map((vector) => `[${vector.join(" ")}]`).join("\n"),
    X.map((vector, i) => `[${vector}],${IDS[i]}`).join("\n"),
    `text,vector\n${X.map((vector) => `some words,"[${vector}]"`).join("\n")}`,
    ...["plain.parquet", "nested.parquet", "one.npz"].map(sample),
  ];
  for (const file of files) assert.deepEqual(rowsOf(await read(file)), X, `${file}`);
  assert.deepEqual(rowsOf(await read("[[0, 1, 2], [1, 5.5, 6.5]]")), [[0, 1, 2], [1, 5.5, 6.5]]);
});

Deno.test("the other columns keep their text", async () => {
  const nested = await read(sample("nested.parquet"));
  assert.deepEqual(nested.header, ["tokens", "meta.day", "meta.tags", "meta.ok", "vector"]);
  assert.deepEqual(nested.cells([3, 1]), [
    ["[2, 3]", "2020-01-05", '["x", null]', "true", "[0, 8, 0]"],
    ["[]", "2020-01-03", '["x", null]', "false", "[0, 0, 0.25]"],
  ]);
  assert.equal((await read(sample("named.npz"))).cells([3])[0][1], "1152921504606846977");
  const lines = '{"id": 1152921504606846977, "m": {"t": "a\\"]"}, "v": [1.5, 2]}\n{"v": [3, 4], "id": 7, "n": NaN}';
  const records = await read(lines);
  assert.deepEqual(records.labels, ["1152921504606846977", "7"]);
  assert.deepEqual(records.cells([0, 1]), [["1152921504606846977", 'a"]', "[1.5, 2]", ""], ["7", "", "[3, 4]", "NaN"]]);
  const years = await readColumn(utf8(JSON.stringify(RECORDS)), { column: "year", ids: IDS.toReversed() });
  assert.deepEqual(years.numbers(), [2004, 2003, 2002, 2001]);
  await refused(sample("nested.parquet"), /"tokens" holds lists/, { keep: ["tokens"] });
});

Deno.test("columns chooses among vectors, and lists of tags are none", async () => {
  const two = 'n,title,body\n1,"[1.5,2]","[3,4.5]"\n2,"[5,6]","[7,8]"\n';
  await refused(two, /several columns hold vectors: "title", "body"; set columns/);
  assert.deepEqual(rowsOf(await read(two, { columns: ["body"] })), [[3, 4.5], [7, 8]]);
  assert.deepEqual(rowsOf(await read(two, { ignore: ["body"] })), [[1.5, 2], [5, 6]]);
  assert.deepEqual(rowsOf(await read(two, { columns: ["body", "n"] })), [[3, 4.5, 1], [7, 8, 2]]);
  assert.deepEqual(rowsOf(await read(two, { columns: ["n"] })), [[1], [2]]);
  assert.deepEqual(rowsOf(await read('genres,x\n"[1, 2]",5\n"[3, 4, 5]",6\n[7],7\n')), [[5], [6], [7]]);
  await refused(sample("two.npz"), /several matrices: "train", "test"; set columns/);
  assert.deepEqual(rowsOf(await read(sample("two.npz"), { columns: ["test"] })), X.slice(0, 2));
});

Deno.test("a faulty vector is an error at its place", async () => {
  const third = (cell: string): string => `id,v\na,"[1.5, 2]"\nb,${cell}\nc,"[5, 6]"\nd,"[7, 8]"\n`;
  await refused(
    third('"[3, 4, 5]"'),
    /line 3: column 2 \("v"\) holds a vector of length 3, but the others have length 2/,
  );
  await refused(third('"[3, nan]"'), /line 3: .* "nan" as entry 2/);
  await refused(third('"[3,, 4]"'), /line 3: .* "" as entry 2/);
  await refused(third(""), /line 3: .* has no vector/);
  await refused(third('"[3, 4"'), /line 3: .* not a list of numbers/);
  await refused("n,v\n1,[0.1 0.2 ... 0.8 0.9]\n2,[0.3 0.2 ... 0.8 0.9]\n", /line 2: .* shortened with "\.\.\."/);
  await refused('{"v": [1.5]}\n\n{"v": [1, 2]}\n{"v": [1, 2]}', /line 1: .* length 1/);
  await refused('[\n{"v": [1.5, 2]},\n{"v": [1, 2]}, {"v": [1]}]', /line 3: in row 3, .* length 1/);
  await refused("[[1, 2], [3, 4], [5]]", /line 1: in row 3, this row has 1 cells/);
  await refused('{"v": [1, 2]}\n{"v": [1, 2], "v": 3}', /line 2: "v" is given twice/);
  await refused('{"v": [1, 2]}\n{"v": [1, 2]', /line 2: this is not JSON/);
  await refused(sample("short.parquet"), /in row 3, .* length 1, but the others have length 2/);
  await refused(sample("null.parquet"), /in row 2, .* null as entry 2/);
  await refused(sample("snappy.parquet").subarray(0, 300), /Parquet file is damaged/);
});

Deno.test("sparse files stay sparse", async () => {
  const svm = (first: number): string =>
    X.map((row, i) => `${i % 2} qid:7 ${row.flatMap((x, j) => x ? `${j + first}:${x}` : []).join(" ")} # ${IDS[i]}\n`)
      .join("");
  for (const file of [svm(0), `# a remark\n${svm(1)}`, ...["csr.npz", "csc.npz", "coo.npz"].map(sample)]) {
    const table = await read(file);
    assert.deepEqual([rowsOf(table), "values" in table.matrix && table.matrix.values.length], [X, 6]);
  }
  const table = await read(svm(1), { keep: ["label"] });
  assert.deepEqual([table.labels, table.kept[0].numbers()], [IDS, [0, 1, 0, 1]]);
  assert.deepEqual(table.cells([1]), [["1", "7", "3:0.25", "b"]]);
  assert.deepEqual(rowsOf(await read("1,2 2:1\n-1\n 1:3\n")), [[0, 1], [0, 0], [3, 0]]);
  assert.deepEqual(rowsOf(await read("5 12:30\n6 13:45\n")), [[5], [6]]);
  await refused("1 1:2\n1 2:1 2:3\n", /line 2: index 2 is given twice/);
  await refused("1 1:2\n1 2:nan\n", /line 2: expected index:value/);
});

Deno.test("the limits hold for embeddings", async () => {
  await refused(`{"v": ${"[".repeat(70)}${"]".repeat(70)}}`, /nested past the limit/);
  await refused(times(3000, (i) => `{"k${i}": 1}`).join("\n"), /almost all empty/);
  await refused("1 1:2 3000000000:1\n", /line 1: it declares 3000000000 columns/);
  await refused(sample("bomb.parquet"), /expands past the limit/);
  // Each array claims a size that would pass alone.
  const random = new Random(1);
  const noise = npy(times(2e4, () => [random.normal()]));
  const archive = zipSync({ "a.npy": noise, "b.npy": noise });
  const view = new DataView(archive.buffer);
  for (let at = 0; at < archive.length - 28; at++) {
    if (view.getUint32(at, true) === 0x02014b50) view.setUint32(at + 24, 1.3e8, true);
  }
  await refused(archive, /expands past the limit/);
});
