import { Random } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import assert from "node:assert/strict";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { folder } from "./cli.ts";

const random = new Random(2);
const POINTS = range(120).map((i) => [10 * Math.floor(i / 30) + random.normal(), random.normal()]);
const HEADER = "name,x,y\n";
const LINES = POINTS.map((point, i) => `p${i},${point}\n`);
const FLAGS = ["--k", "4", "--metric", "euclidean", "--json"];

function withShards() {
  const all = HEADER + LINES.join("");
  const dir = folder({ "all.csv": all, "all.csv.gz": gzipSync(all) });
  mkdirSync(join(dir.path, "parts"));
  for (const s of range(12)) dir.write(`parts/part-${s}.csv`, HEADER + LINES.slice(10 * s, 10 * s + 10).join(""));
  for (const name of ["_SUCCESS", ".part-0.csv.crc"]) dir.write(`parts/${name}`, "\0\0");
  dir.write("parts/part-12.csv", "");
  return dir;
}

Deno.test("a folder, a pattern and a cut file give the rows of the whole table, under their numbers there", async () => {
  using dir = withShards();
  const whole = (await dir.run("select", "all.csv", ...FLAGS)).json();
  for (
    const data of [["parts", "--shards", "1"], ["pa?ts/*.csv", "--shards", "1"], ["all.csv", "--shards", "3"], [
      "all.csv.gz",
      "--shards",
      "3",
    ]]
  ) {
    const run = await dir.run("select", ...data, ...FLAGS, "--out", "out.csv", "--counts", "--assign", "who.csv");
    const { selected, labels, distance, shards } = run.json();
    assert.deepEqual(selected.toSorted(), whole.selected.toSorted());
    assert.deepEqual(labels, selected.map((row: number) => `p${row}`));
    assert.ok(Math.abs(distance - whole.distance) < 1e-9);
    assert.equal(sum(shards.map(({ rows }: { rows: number }) => rows)), POINTS.length);
    assert.equal(run.err.includes("cannot be read in parts"), data[0].endsWith(".gz"));
    const written = (name: string) => dir.read(name).trim().split(/\r?\n/).slice(1);
    assert.deepEqual(written("out.csv"), selected.map((row: number) => `${LINES[row].trim()},30`));
    assert.match(written("who.csv")[119], /^119,p119,(\d+),p\1,/);
  }
});

Deno.test("shards that fit in memory are one table, for every flag and in a problem file", async () => {
  using dir = withShards();
  dir.write("parts/state.json", "{}");
  dir.write("parts/README.md", "Points along a line.");
  const flags = ["--objective", "k-center", "--exclude", "p7", ...FLAGS];
  const { selected } = (await dir.run("select", "all.csv", ...flags)).json();
  const listed = range(13).map((s) => `parts/part-${s}.csv`);
  for (const data of [["parts"], ["pa?ts/*.csv"], [...listed, "parts/_SUCCESS"]]) {
    assert.deepEqual((await dir.run("select", ...data, ...flags)).json().selected, selected);
    dir.write("problem.json", (await dir.run("select", ...data, ...flags.slice(0, -1), "--print-problem")).out);
    assert.deepEqual((await dir.run("solve", "problem.json", "--json")).json().selected, selected);
  }
});

Deno.test("a Delta table is read until its log says that a file was removed", async () => {
  using dir = withShards();
  mkdirSync(join(dir.path, "parts/_delta_log"));
  dir.write("parts/_delta_log/0.json", '{"add":{"path":"part-0.csv"}}\n');
  assert.equal((await dir.run("select", "parts", ...FLAGS)).json().selected.length, 4);
  dir.write("parts/_delta_log/1.json", '{"commitInfo":{}}\n{"remove":{"path":"part-0.csv"}}\n');
  const { code, err } = await dir.run("select", "parts", ...FLAGS);
  assert.deepEqual([code, /Delta table/.test(err)], [2, true]);
});

Deno.test("the keys of folders can group the rows", async () => {
  using dir = folder({});
  for (const [s, side] of ["far%20west", "east"].entries()) {
    mkdirSync(join(dir.path, `data/side=${side}`), { recursive: true });
    dir.write(`data/side=${side}/part-0.csv`, HEADER + LINES.slice(30 * s, 30 + 90 * s).join(""));
  }
  await dir.run("select", "data", "--group-by", "side", "--per-group", "2", ...FLAGS, "--out", "out.csv");
  const sides = dir.read("out.csv").trim().split(/\r?\n/).map((line) => line.split(",")[3]);
  assert.deepEqual(sides.toSorted(), ["east", "east", "far west", "far west", "side"]);
});

Deno.test("faults of shards are bad input, named by their file", async () => {
  using dir = withShards();
  dir.write("odd.csv", `${HEADER}q,1.5,2.5\nr,two,3.5\n`);
  const cases: [string[], RegExp][] = [
    [["all.csv", "odd.csv"], /odd\.csv, line 3/],
    [["parts", "parts/part-1.csv"], /part-1\.csv is given twice/],
    [["parts/*.npy"], /no file fits it/],
    [["parts", "--shards", "1", "--gap", "1%"], /--gap does not go with shards/],
    [["parts", "--out", "parts/part-3.csv"], /would overwrite/],
  ];
  for (const [args, message] of cases) {
    const { code, err } = await dir.run("select", ...args, ...FLAGS);
    assert.match(err, message);
    assert.equal(code, 2);
  }
});
