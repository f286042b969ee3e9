import assert from "node:assert/strict";
import * as fc from "fast-check";
import { gzip } from "pako";
import { npy, sample, xlsx } from "../_samples_test.ts";
import { appendRuns } from "./append_runs.ts";
import { readRuns } from "./read_runs.ts";
import type { RunsOptions } from "./runs.ts";

const bytesOf = (text: string): Uint8Array => new TextEncoder().encode(text);
const setsOf = (...labels: string[]): RunsOptions => ({ domain: "set", dimension: labels.length, labels });
const towns = setsOf("Oslo", "New York", "Köln");
const media: RunsOptions = { domain: "continuous", dimension: 2, labels: ["tv", "web"] };

async function read(file: string | Uint8Array, options: RunsOptions): Promise<unknown[]> {
  const { runs } = await readRuns(typeof file === "string" ? bytesOf(file) : file, options);
  return runs.map(({ selected, x, value }) => [selected ?? x, value]);
}

async function appended(text: string, runs: number[][], options: RunsOptions): Promise<string> {
  return new TextDecoder("utf-8", { ignoreBOM: true }).decode(await appendRuns(bytesOf(text), runs, options));
}

Deno.test("a set is read as people and programs write it", async () => {
  const cells = ["Oslo; New York", "new york;OSLO;", '"Oslo, New York"', "Oslo|New York", "Oslo + New York"]
    .concat("Oslo New York", `"['Oslo', 'New York']"`, '"{Oslo,New York}"', "[1, 0]", '"Oslo\nNew York"');
  for (const cell of cells) assert.deepEqual(await read(`set,value\n${cell},2\n`, towns), [[[0, 1], 2]], cell);
  for (const cell of ["", "{}", "[]", "none", "set()"]) {
    assert.deepEqual(await read(`set,value\n${cell},0\n`, towns), [[[], 0]], cell);
  }
  assert.deepEqual(await read("set,value\na;b; c,1\n", setsOf("c", "a;b")), [[[0, 1], 1]]);
  assert.deepEqual(await read("set,value\n7,1\n[1; 2.0],2\n", setsOf("2", "007", "1")), [[[1], 1], [[0, 2], 2]]);
  assert.deepEqual(await read("set,value\n#2; #1,1\n", setsOf("#1", "#2")), [[[0, 1], 1]]);
  assert.deepEqual(await read("set,value\n2 0,1\n", { domain: "set", dimension: 3 }), [[[0, 2], 1]]);
});

Deno.test("runs are done, under way or failed, in either layout and any format", async () => {
  const runs = [[[0, 2], 1.5], [[1], null], [[2], "failed"]];
  const files = [
    "Trial\n\nnote,Value (t),Set\na,1.5,Oslo;Köln\nb,,New York\nc,FAILED,Köln\nlater,,\nTotal,1.5,\n",
    "set,value\nOslo;Köln,1.5\nNew York\nset,value\nKöln,NaN",
    "Köln;value;New.York;Oslo;day\r\nx;1,5;;x;1\r\nFALSE;NA;TRUE;FALSE;2\r\n1;failed;0;0;3\r\n",
    '{"set":["Oslo","Köln"],"value":1.5}\n{"set":["New York"]}\n{"set":[2],"value":"failed"}\n',
  ];
  for (const file of files) assert.deepEqual(await read(file, towns), runs, file);
  assert.deepEqual(await read(gzip(files[1]), towns), runs);
  for (const file of ["", "\n", "set,value", "[]"]) assert.deepEqual(await read(file, towns), []);
  const { runs: [run] } = await readRuns(bytesOf("web,stderr,tv,value\n1,0.5,2,3\n"), { ...media, name: "r.csv" });
  assert.deepEqual(run, { x: [2, 1], value: 3, standardError: 0.5, place: "r.csv, line 2" });
  assert.deepEqual(await read("x2,x1,value\n1,2,3\n", { ...media, labels: undefined }), [[[2, 1], 3]]);
});

Deno.test("workbooks, Parquet and arrays hold runs too", async () => {
  const book = xlsx([["set", "value"], ["Oslo; Köln", 1.5], ["New York", null]]);
  assert.deepEqual(await read(book, towns), [[[0, 2], 1.5], [[1], null]]);
  await assert.rejects(appendRuns(book, [[2]], towns), /keep the runs as CSV/);
  const plain = await read(sample("plain.parquet"), { ...media, labels: ["y", "x"], column: "z" });
  assert.deepEqual(plain, [[[0, 0.5], -2], [[0, 0], 0.25], [[1.5, 3], 0], [[8, 0], 0]]);
  assert.deepEqual(await read(npy([[1, 2, 3], [4, 5, 6]]), media), [[[1, 2], 3], [[4, 5], 6]]);
});

Deno.test("what cannot be read one way is an error that names the row", async () => {
  const faults: [string, RunsOptions, RegExp][] = [
    ["set,value\nOslo,1\nOslo; Bonn,2\n", towns, /line 3: no element has the label "Bonn"/],
    ["set,value\n1,1\n", towns, /line 2: no element has the label "1"/],
    ["set,value\nOslo;Oslo,1\n", towns, /line 2.*twice/],
    ["set,value\nOslo,good\n", towns, /line 2.*"good"/],
    ["set,value\nOslo,Köln,1\n", towns, /line 2.*3 cells/],
    ["set,value\na;b,1\n", setsOf("a", "b", "a;b"), /line 2.*two ways/],
    ["Oslo,Köln,value\n1,0,1\n", towns, /none is named "New York"/],
    ["Oslo,Köln,New York,value\n1,2,0,1\n", towns, /line 2.*expected 1 or 0/],
    ["set,yield\nOslo,1\n", towns, /no column is named "value"/],
    ["tv,web,value\n1,,3\n", media, /line 2.*"web" is empty/],
    ["tv,web,value\n1,3\n", media, /line 2.*2 cells/],
  ];
  for (const [file, options, message] of faults) await assert.rejects(read(file, options), message);
});

Deno.test("a journal is a history, though its last line is torn", async () => {
  const header = '{"format":"submax-journal","version":1,"id":"f","domain":"set","dimension":3,"noisy":false}\n';
  const journal = `${header}{"set":[0],"error":"x"}\n{"set":[1],"error":"x"}\n{"set":[0],"value":2}\n{"set":[2],"va`;
  assert.deepEqual(await read(journal, setsOf("2", "1", "0")), [[[1], "failed"], [[0], 2]]);
  await assert.rejects(read(journal, setsOf("a", "b")), /dimension is 3, not 2/);
  await assert.rejects(appended(journal, [[2]], towns), /cannot be added to a journal/);
});

Deno.test("rows are added in the file's own manner", async () => {
  const cases: [string, number[][], RunsOptions, string][] = [
    ["day\tvalue\tset\r\n1\t2\tOslo", [[1, 0], []], towns, '\r\n\t\t"Oslo; New York"\r\n\t\t[]\r\n'],
    ["Köln,Oslo,New York,value\nTRUE,FALSE,FALSE,1\n", [[0]], towns, "FALSE,TRUE,FALSE,\n"],
    ["web;tv;value\n1;2;3\n", [[1.234, 0.5]], media, "0,5;1,2340;\n"],
    ["web;tv;value\n1.5;2;3\n", [[1, 0.5]], media, "0.5;1;\n"],
    ["tv,web,value\n5%,2 kg,3\n", [[0.07, 4]], media, "7 %,4 kg,\n"],
    ['{"set":["Oslo"],"value":1}\n', [[1]], towns, '{"set":["New York"],"value":null}\n'],
    ["", [[0], [1], [2]], setsOf("=1+1", "007", "7"), "set,value\n'=1+1,\n'007,\n7,\n"],
    ["", [[2]], towns, "\ufeffset,value\nKöln,\n"],
    ["", [[1, 2]], { ...media, labels: ["@a", "b"], name: "r.tsv" }, "'@a\tb\tvalue\n1\t2\t\n"],
  ];
  for (const [old, runs, options, added] of cases) assert.equal(await appended(old, runs, options), old + added);
  await assert.rejects(appended('[{"set":"Oslo","value":1}]', [[1]], towns), /keep the runs as CSV/);
  await assert.rejects(appended("", [[1]], { ...towns, name: "r.xlsx" }), /keep the runs as CSV/);
  await assert.rejects(appendRuns(gzip("set,value\n"), [[1]], towns), /compressed/);
});

Deno.test("rows are added in the file's own encoding", async () => {
  const old = "set,value\nKöln,1\n";
  const latin = (text: string): Uint8Array => Uint8Array.from(text, (letter) => letter.charCodeAt(0));
  const wide = (text: string): Uint8Array => Uint8Array.of(255, 254, ...[...latin(text)].flatMap((byte) => [byte, 0]));
  for (const save of [latin, wide]) assert.deepEqual(await appendRuns(save(old), [[2]], towns), save(`${old}Köln,\n`));
  await assert.rejects(appendRuns(latin(old), [[1]], setsOf("Köln", "東京")), /has no "東"/);
  const japanese = await appendRuns(bytesOf("set,value\n"), [[0]], { ...setsOf("東京"), encoding: "shift_jis" });
  assert.equal(new TextDecoder("shift_jis").decode(japanese), "set,value\n東京,\n");
});

Deno.test("any labels read back the same, and start no formula", async () => {
  const label = fc.string({ unit: fc.constantFrom(..."ab01 ;,|\"'=+-@#[]{}().\\\n\tü"), maxLength: 5 });
  const labelled = fc.uniqueArray(label, { minLength: 1, maxLength: 5 });
  const header = fc.constantFrom("", "set,value\n", "value;set\r\n", "set\tvalue\n");
  await fc.assert(
    fc.asyncProperty(labelled, header, fc.array(fc.nat(31), { maxLength: 4 }), async (labels, old, masks) => {
      const sets = masks.map((mask) => [...labels.keys()].filter((i) => mask >> i & 1));
      const text = await appended(old, sets, setsOf(...labels));
      assert.deepEqual(await read(text, setsOf(...labels)), sets.map((set) => [set, null]));
      assert.doesNotMatch(text, /^;?"?[=+@-]/m);
    }),
    { seed: 1, numRuns: 1500 },
  );
});
