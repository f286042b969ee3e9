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
