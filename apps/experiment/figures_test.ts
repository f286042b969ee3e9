import { DOMParser } from "linkedom";
import assert from "node:assert/strict";
import { readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { FUNCTION, problem } from "../../tests/black_box.ts";
import { folder } from "../../tests/cli.ts";
import { assertClose } from "../../tests/support.ts";
import { pensFor } from "../report/figures/pens.ts";
import type { ExperimentRecord } from "./experiment.ts";
import { figureFiles } from "./figure_files.ts";

const PROBLEM = problem({ type: "module", path: "f.mjs" });

function rowsOf(csv: string): Record<string, string>[] {
  return Papa.parse(csv.trim(), { header: true }).data;
}

Deno.test("the figures' numbers are those of results.json, and names stay text", async () => {
  const name = '=1+1, "x" </text><script>&\uffff';
  const own = `export default { name: ${JSON.stringify(name)}, *search(task) { return task.randomFeasible() } }`;
  using dir = folder({ "f.mjs": FUNCTION, "p.json": PROBLEM, "own.mjs": own });
  const { code, err } = await dir.run("experiment", "p.json", "--seeds", "3", "--algorithms", "dbg,gsemo,./own.mjs");
  assert.equal(code, 0, err);
  const [{ runs }]: ExperimentRecord[] = JSON.parse(dir.read("out/results.json")).experiments;
  const runsOf = (cell: string) => runs.filter(({ algorithm }) => algorithm === cell.replace(/^'/, ""));

  const points = rowsOf(dir.read("out/figure-p-value.csv"));
  const ends = new Map(points.map((row) => [row.algorithm, row]));
  assert.deepEqual([...ends.keys()], ["dbg", "gsemo", `'${name}`]);
  assert.ok(points.length > 10);
  for (const row of points) {
    const values = runsOf(row.algorithm).map((run) => run.curve.findLast((at) => at.queries <= +row.queries)!.value);
    assertClose(+row.mean_value, (values[0] + values[1] + values[2]) / 3, 1e-12);
    assert.deepEqual([+row.min_value, +row.max_value, row.seeds], [Math.min(...values), Math.max(...values), "3"]);
  }
  for (const [cell, row] of ends) assert.equal(+row.max_value, Math.max(...runsOf(cell).map((run) => run.value)));

  const times = rowsOf(dir.read("out/figure-p-time.csv"));
  assert.equal(times.length, 3);
  for (const row of times) {
    const seconds = runsOf(row.algorithm).map((run) => run.seconds).sort((a, b) => a - b);
    assert.deepEqual([+row.min_seconds, +row.median_seconds, +row.max_seconds], seconds);
    assertClose(+row.relative_time, seconds[1] / +times[0].median_seconds, 1e-9);
  }

  for (const kind of ["value", "time"]) {
    const svg = dir.read(`out/figure-p-${kind}.svg`);
    assert.doesNotMatch(svg, /<script|<style|var\(|NaN|\uffff/);
    const drawing = new DOMParser().parseFromString(svg, "text/html");
    const labels = [...drawing.querySelectorAll(".label")].map((label) => label.textContent);
    assert.deepEqual(labels.slice(-3), ["dbg", "gsemo", name.replace("\uffff", "\ufffd")]);
  }
});

Deno.test("a figure never overwrites an input", async () => {
  using dir = folder({ "f.mjs": FUNCTION, "p.json": PROBLEM });
  symlinkSync("f.mjs", join(dir.path, "figure-p-time.csv"));
  const { code, err } = await dir.run("experiment", "p.json", "--out", ".");
  assert.deepEqual([code, dir.read("f.mjs")], [2, FUNCTION]);
  assert.match(err, /figure-p-time\.csv: that would overwrite/);
  assert.ok(!readdirSync(dir.path).includes("results.json"));
});

Deno.test("the figures' files have safe and distinct names", () => {
  const names = ["nqp", "../a/NQP.json", "nqp-2.json", "-", "<b> & c?.json", "données.json", "𠮷".repeat(99)];
  const stems = ["-nqp", "-nqp-2", "-nqp-2-2", "", "-b-c", "-données", `-${"𠮷".repeat(40)}`];
  const expected = stems.flatMap((stem) => [`figure${stem}-value.svg`, `figure${stem}-value.csv`]);
  assert.deepEqual(figureFiles(names, ["value"]), expected);
});

Deno.test("without their colours, the pens of forty lines all differ", () => {
  const names = ["auto", "dbg", "gsemo", ...Array.from({ length: 37 }, (_, k) => `mine ${k}`)];
  const looks = names.map(pensFor(names)).map(({ line, mark, colour }) =>
    (line([[0, 0], [9, 0]]).markup + mark([0, 0]).markup).replaceAll(colour, "")
  );
  assert.equal(new Set(looks).size, names.length);
});
