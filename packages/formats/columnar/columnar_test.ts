import { range } from "@submax/core/internal";
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { rowsOf, sample } from "../_samples_test.ts";
import { type FilePart, readTable, type Table, type TableOptions } from "../mod.ts";

const X = [[0.5, 0, -2], [0, 0, 0.25], [3, 1.5, 0], [0, 8, 0]];
const NAMES = ["a", "b", "é", "d"];

for (const format of ["parquet", "feather"]) {
  const read = (name: string, options?: TableOptions): Promise<Table> =>
    readTable(sample(`columnar/${name}.${format}`), options);

  Deno.test(`${format}: pandas' index names the rows, and is no feature unless it is named`, async () => {
    const labels = {
      filtered: ["900", "5", "70", "31"],
      named: ["9.5", "5", "70", "31"],
      levels: ["n / 2020", "n / 2021", "s / 2020", "s / 2021"],
      range: ["10", "8", "6", "4"],
    };
    for (const [name, expected] of Object.entries(labels)) {
      const table = await read(name, { mixed: true });
      assert.deepEqual([rowsOf(table), table.labels], [X, expected], name);
    }
    assert.deepEqual(rowsOf(await read("named", { numbers: ["depth"] }))[0], [...X[0], 9.5]);
    assert.deepEqual((await read("levels", { keep: ["site"] })).kept[0].text(), ["n", "n", "s", "s"]);
  });

  Deno.test(`${format}: times, durations, periods and intervals are no features`, async () => {
    const table = await read("spans", { keep: ["took", "month"] });
    assert.deepEqual(rowsOf(table), X);
    assert.deepEqual(table.kept[0].numbers(), [1.5, 60, 7, 86_400]);
    assert.deepEqual(table.kept[1].text(), ["1969-11", "1969-12", "1970-01", "1970-02"]);
    assert.deepEqual(table.cells([1])[0].slice(3), ["10:30:00.25", "60", "1969-12", "1", "2", "2020-01-02"]);
    assert.deepEqual(rowsOf(await read("spans")), X);
  });

  Deno.test(`${format}: ids keep every digit, and amounts and booleans are numbers`, async () => {
    const table = await read("ids");
    assert.deepEqual(rowsOf(table), [[0.5, -0.05, 1], [0, 1.2, 0], [3, 100, 0], [0, 0, 1]]);
    assert.deepEqual(table.labels, range(4).map((i) => `1000000000000000000${i}`));
    assert.equal((await read("ids", { label: "post" })).labels![3], `${2n ** 62n + 3n}`);
    assert.deepEqual((await read("ids", { numbers: ["shop"] })).names, ["shop", "x", "amount", "sold"]);
    assert.deepEqual(rowsOf(await read("all-text"))[0], [31, 70.5]);
  });

  Deno.test(`${format}: images and sound are no labels, and what is left beside them is not compared`, async () => {
    const table = await read("media");
    assert.deepEqual([rowsOf(table), table.labels, table.cells([0])[0][0]], [X, undefined, "(binary)"]);
    await assert.rejects(read("images"), /"image.bytes" holds images .* set columns/);
    const measured = await read("measured");
    assert.deepEqual(rowsOf(measured)[0], [3.5, 0.5]);
    assert.match(measured.warnings!.join(), /holds images .* their few numbers alone/);
    await assert.rejects(read("patches"), /"patches" holds lists of lists/);
    await assert.rejects(read("media", { label: "image.bytes" }), /cannot be read as numbers or text/);
    assert.deepEqual(rowsOf(await read("images", { columns: ["digit"] })), [[3], [1], [4], [1]]);
    const patches = await read("patches", { ignore: ["patches"] });
    assert.deepEqual(patches.cells([1]), [["[[0.5, 1], [], [2, 3]]", "1"]]);
  });

  Deno.test(`${format}: bytes are packed fingerprints where bits are asked for`, async () => {
    for (const columns of [["fp"], undefined]) {
      const { bits, labels } = await read("fingerprints", { bits: true, columns });
      const digits = `${
        range(4).map((i) => `${(128 >> i).toString(16).padStart(2, "0")}${"00".repeat(62)}ff`).join("\n")
      }`;
      const spelled = await readTable(new TextEncoder().encode(digits), { bits: true, header: false });
      assert.deepEqual([bits, labels], [spelled.bits, NAMES]);
    }
    await assert.rejects(read("fingerprints"), /"fp" holds bytes.*jaccard/);
    await assert.rejects(read("fingerprints", { columns: ["fp"] }), /"fp" holds bytes.*jaccard/);
  });

  Deno.test(`${format}: Spark's vectors are read, and wide ones stay sparse`, async () => {
    const table = await read("spark");
    assert.deepEqual([rowsOf(table), table.cells([0, 2])], [X, [["3", "(3, [0, 2], [0.5, -2])"], [
      "4",
      "[3, 1.5, 0]",
    ]]]);
    const { matrix } = await read("hashed");
    assert.ok("starts" in matrix);
    assert.deepEqual([matrix.columns, [...matrix.indices]], [2 ** 18, [0, 2, 2, 0, 1, 1]]);
  });
}

Deno.test("Arrow's streams and codecs, wherever their bytes lie", async () => {
  for (const name of ["zstd.feather", "stream.arrow", "lz4.parquet"]) {
    const table = await readTable(Uint8Array.of(0, ...sample(`columnar/${name}`)).subarray(1));
    assert.deepEqual([rowsOf(table), table.labels], [X, NAMES], name);
  }
  assert.deepEqual(rowsOf(await readTable(sample("columnar/long.feather"))), range(20_000).map((i) => [i % 7 / 2]));
  const interval = sample("columnar/interval.feather");
  assert.deepEqual(rowsOf(await readTable(interval)), X);
  await assert.rejects(readTable(interval, { columns: ["wait"] }), /"wait" holds the type INTERVAL/);
  await assert.rejects(readTable(sample("columnar/stream.arrow").subarray(0, 600)), /Arrow file is damaged/);
  // The length of a list in the footer, made a thousand million.
  const claims = sample("columnar/range.feather").map((byte, at) => at === 2506 ? 68 : byte);
  await assert.rejects(readTable(claims), /Arrow file is damaged: a list is cut short/);
});

Deno.test("the pages of images are never read", async () => {
  const bytes = sample("columnar/media.parquet").slice();
  const table = await readTable(bytes);
  // The first column's first page.
  bytes.fill(255, 5, 30);
  const part: FilePart = { name: "t", size: bytes.length, read: (from, to) => bytes.subarray(from, to) };
  const lazy = await readTable([part]);
  assert.deepEqual([lazy.matrix, lazy.cells([2])], [table.matrix, table.cells([2])]);
});

Deno.test("Parquet's INTERVAL is left out, and refused by its name", async () => {
  // pyarrow writes none, so a decimal's converted type, which follows its name in the footer, is changed from 5 to 21.
  const bytes = Buffer.from(sample("columnar/ids.parquet"));
  const decimal = Buffer.from("account\x25\x0a");
  bytes[bytes.lastIndexOf(decimal) + decimal.length - 1] = 2 * 21;
  assert.deepEqual((await readTable(bytes)).names, ["x", "amount", "sold"]);
  await assert.rejects(readTable(bytes, { columns: ["account"] }), /"account" holds the type INTERVAL/);
});
