import { range, unpacked } from "@submax/core/internal";
import assert from "node:assert/strict";
import { readTable, type TableOptions } from "../mod.ts";

const ROWS = range(6).map((i) => range(64).map((c) => +((7 * i * i + c * c + 3 * c * i) % 5 < 2 && c > i)));
const ONES = ROWS.flatMap((row) => range(64).filter((c) => row[c]));
const BYTES = ROWS.map((row) => range(8).map((k) => parseInt(row.slice(8 * k, 8 * k + 8).join(""), 2)));
const HEX = BYTES.map((row) => row.map((byte) => byte.toString(16).padStart(2, "0")).join(""));
const NAMES = range(6).map((i) => `m${i}`);

function read(content: string | Uint8Array, options: TableOptions = { bits: true }) {
  return readTable(typeof content === "string" ? new TextEncoder().encode(content) : content, options);
}

function named(header: string, cells: unknown[]): string {
  return [`compound,${header}`, ...cells.map((cell, i) => `${NAMES[i]},${cell}`)].join("\n");
}

function npy(descr: string, shape: number[], bytes: number[], fortran = false): Uint8Array {
  const header = `{'descr': '${descr}', 'fortran_order': ${fortran ? "True" : "False"}, 'shape': (${shape}), }\n`;
  return Uint8Array.from(
    [...`\x93NUMPY\x01\0${String.fromCharCode(header.length)}\0${header}`].map((character) => character.charCodeAt(0))
      .concat(bytes),
  );
}

Deno.test("every form of a table of bits gives the same rows and labels", async () => {
  const columns = (count: number): string => range(count).map((c) => `b${c}`).join();
  const texts = [
    named("fp", ROWS.map((row) => row.join(""))),
    named("weight,fp", ROWS.map((row, i) => `${i}.5,${row.join("")}`)),
    named("fp", HEX),
    named("md5,fp", HEX.map((digits, i) => `${"ab".repeat(15)}0${i},0x${digits.toUpperCase()}`)),
    named(columns(64), ROWS),
    named(columns(64), ROWS.map((row) => row.map((bit) => bit ? "True" : "False"))),
    named(columns(8), BYTES),
    named("fp", ROWS.map((row) => `"[${row}]"`)),
    ROWS.map((row, i) => JSON.stringify({ compound: NAMES[i], fp: row.join("") })).join("\n"),
    `#FPS1\n#num_bits=64\n${HEX.map((digits, i) => `${digits}\t${NAMES[i]}\n`).join("")}`,
  ];
  const arrays = [
    ROWS.map((row) => row.join("")).join("\n"),
    npy("|u1", [6, 8], BYTES.flat()),
    npy("<u8", [6], BYTES.flat()),
    npy("|b1", [6, 64], ROWS.flat()),
    npy("|u1", [6, 8], range(8).flatMap((k) => BYTES.map((row) => row[k])), true),
  ];
  for (const content of [...texts, ...arrays]) {
    const { bits, labels, summary } = await read(content);
    assert.deepEqual([bits!.rows, bits!.columns, [...unpacked(bits!).indices]], [6, 64, ONES], summary);
    assert.deepEqual(labels, texts.includes(content as string) ? NAMES : undefined, summary);
  }
});

Deno.test("a string of bits is neither a number nor a label", async () => {
  const table = ["fp,mass", ...ROWS.map((row, i) => `${row.join("")},${i}.5`)].join("\n");
  assert.equal((await read(table, { detect: true })).bits?.columns, 64);
  const { names, labels } = await read(table, {});
  assert.deepEqual([names, labels], [["mass"], undefined]);
  await assert.rejects(read(table, { columns: ["fp"] }), /holds strings of bits/);
});

Deno.test("packed fingerprints that are read as numbers get a warning, and pixels and counts do not", async () => {
  const warningsOn = async (byte: (k: number) => number, packed?: boolean) =>
    (await read(npy("|u1", [6, 32], range(192).map(byte)), { detect: true, packed })).warnings!.join();
  const sparse = (k: number): number => k % 3 ? 0 : 1 << k % 8;
  assert.match(await warningsOn(sparse), /look like packed bits/);
  assert.equal(await warningsOn(sparse, false), "");
  assert.equal(await warningsOn((k) => k % 3 ? 0 : 37 * k % 256), "");
  assert.equal(await warningsOn((k) => k % 3), "");
});

Deno.test("a column of hexadecimal digits that is named alone is bits, unless it is named as a category", async () => {
  const table = named("mass,fp", HEX.map((digits, i) => `${i}.5,${digits}`));
  const bitsOf = async (options: TableOptions) => (await read(table, { detect: true, mixed: true, ...options })).bits;
  assert.deepEqual([...unpacked((await bitsOf({ columns: ["fp"] }))!).indices], ONES);
  assert.equal(await bitsOf({ columns: ["mass"] }), undefined);
  assert.equal(await bitsOf({ columns: ["fp"], categories: ["fp"] }), undefined);
});

Deno.test("what is not bits is refused by its place", async () => {
  const strings = ROWS.map((row) => row.join(""));
  await assert.rejects(read(named("fp", strings.with(2, "101"))), /line 4: .* has 3 digits.*leading zeros/);
  await assert.rejects(read(named("fp", strings.with(2, ""))), /line 4: .* has no bits/);
  await assert.rejects(read(named("fp", strings.with(2, `2${strings[2].slice(1)}`))), /line 4: .* has "2"/);
  await assert.rejects(read(named("a,b", strings.map((digits) => [digits, digits]))), /"a", "b"; set columns/);
  await assert.rejects(read("a,b,c\n0,1,0\n1,3,0\n0,0,1\n"), /line 3: column 2 \("b"\) holds "3", which is not a bit/);
  const counts = npy("|u1", [2, 8], [0, 1, 2, 0, 0, 5, 1, 0, 3, 0, 0, 0, 1, 1, 0, 17]);
  await assert.rejects(read(counts), /column 3 holds 2 in row 1, which is not a bit.*set packed to true/);
  assert.equal((await read(counts, { packed: true })).bits?.columns, 64);
  await assert.rejects(read(npy("|u1", [6, 8], BYTES.flat()), { bits: true, packed: false }), /not a bit/);
});
