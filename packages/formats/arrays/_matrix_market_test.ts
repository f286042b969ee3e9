import assert from "node:assert/strict";
import { rowsOf, utf8 } from "../_samples_test.ts";
import { readTable } from "../mod.ts";

const read = (text: string) => readTable(utf8(text));

Deno.test("Matrix Market counts from 1 and mirrors", async () => {
  const banner = "%%MatrixMarket matrix";
  assert.deepEqual(rowsOf(await read(`${banner} coordinate pattern symmetric\n2 2 2\n2 1\n2 2\n`)), [[0, 1], [1, 1]]);
  assert.deepEqual(rowsOf(await read(`${banner} array integer symmetric\n2 2\n1\n2\n3\n`)), [[1, 2], [2, 3]]);
  assert.deepEqual(rowsOf(await read(`${banner} array real skew-symmetric\n2 2\n5\n`)), [[0, -5], [5, 0]]);
});

Deno.test("unsigned integers and repeated entries are read as SciPy reads them", async () => {
  const rows = async (kind: string, body: string) =>
    rowsOf(await read(`%%MatrixMarket matrix coordinate ${kind}\n${body}`));
  assert.deepEqual(await rows("unsigned-integer general", "2 2 3\n1 2 1\n2 1 4\n1 2 2"), [[0, 3], [4, 0]]);
  assert.deepEqual(await rows("pattern general", "2 2 2\n1 2\n1 2"), [[0, 2], [0, 0]]);
  assert.deepEqual(await rows("real symmetric", "2 2 2\n1 2 3\n2 1 3"), [[0, 6], [6, 0]]);
  assert.deepEqual(await rows("real hermitian", "2 2 1\n2 1 3"), [[0, 3], [3, 0]]);
  await assert.rejects(rows("real general", "1 1 2\n1 1 1e308\n1 1 1e308"), /infinity/);
});
