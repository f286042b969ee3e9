import { range } from "@submax/core/internal";
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readTable } from "../tables/read_table.ts";
import { cutTable } from "./cut_table.ts";

function cut(bytes: Uint8Array, count: number) {
  return cutTable({ size: bytes.length, read: (from, to) => Promise.resolve(bytes.slice(from, to)) }, count);
}

function npy(order: string): Uint8Array {
  const header = `{'descr': '<f4', 'fortran_order': ${order}, 'shape': (50, 3), }`.padEnd(117);
  const data = Float32Array.from(range(150), Math.sin);
  return Buffer.concat([Buffer.from(`\x93NUMPY\x01\0\x76\0${header}\n`, "latin1"), new Uint8Array(data.buffer)]);
}

const lines = (line: (i: number) => string) => range(300).map(line).join("");
const numbers = (i: number, between = ",") => `${Math.sin(i)}${between}${Math.cos(i)}`;

Deno.test("the pieces of a file hold its rows, each once and in order", async () => {
  const files = [
    npy("False"),
    lines((i) => `${numbers(i)}\n`),
    `\ufeffname,x,y\r\n${lines((i) => `r${i},${numbers(i)}\r\n`)}`.trimEnd(),
    `# made today\n\nname\tx\ty\n${lines((i) => `${i}" nail\t${numbers(i, "\t")}\n`)}\n\n`,
    `note,x,y\n${lines((i) => `"says ""${i}"",\n""and""\nmore",${numbers(i)}\n`)}`,
    lines((i) => `{"id": "a \\" ${i}", "v": [${numbers(i)}]}\n`),
  ];
  for (const [f, file] of files.entries()) {
    const bytes = typeof file === "string" ? new TextEncoder().encode(file) : file;
    const whole = await readTable(bytes);
    const pieces = (await cut(bytes, 7))!;
    assert.equal(pieces?.length, 7, `file ${f}`);
    const found: string[][] = [];
    for (const { head, from, to } of pieces) {
      const table = await readTable(Buffer.concat([head, bytes.subarray(from, to)]));
      found.push(...table.cells(range(table.matrix.rows)));
    }
    assert.deepEqual(found, whole.cells(range(whole.matrix.rows)), `file ${f}`);
  }
});

Deno.test("a file whose rows cannot be told apart by place is not cut", async () => {
  const texts = [
    `x,y\n${lines((i) => `${numbers(i)}\n${i === 9 ? "# a remark\n" : ""}`)}`,
    `[\n${lines((i) => `[${numbers(i)}],\n`)}[1, 2]]`,
  ];
  for (const text of texts) assert.equal(await cut(new TextEncoder().encode(text), 3), undefined);
  assert.equal(await cut(npy("True"), 3), undefined);
  await assert.rejects(cut(npy("False").subarray(0, 500), 3), /needs 600 bytes/);
});
