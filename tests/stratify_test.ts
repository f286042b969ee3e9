import { Random, type SetFunction } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import { maximize, type MaximizeOptions } from "@submax/optimizers";
import { buildProblem, selectProblem } from "@submax/problems";
import assert from "node:assert/strict";
import { folder } from "./cli.ts";

const random = new Random(4);
const SIZES = { ash: 12, birch: 7, cedar: 1 };
const ROWS = random.shuffle(
  Object.entries(SIZES).flatMap(([kind, size], c) =>
    range(size).map(() => ({ kind, cells: [random.normal() + c, 300 * (1 + c) * random.normal()] }))
  ),
);
const CSV = `name,kind,girth,height\n${ROWS.map(({ kind, cells }, i) => `t${i},${kind},${cells}\n`).join("")}`;

function subsets(items: number[], size: number): number[][] {
  if (!size) return [[]];
  return items.flatMap((item, k) => subsets(items.slice(k + 1), size - 1).map((rest) => [item, ...rest]));
}

/** The least total distance within the classes, on z-scores of the whole table. */
function leastDistance(shares: Record<string, number>): number {
  const deviations = [0, 1].map((c) => {
    const mean = sum(ROWS.map(({ cells }) => cells[c])) / ROWS.length;
    return Math.sqrt(sum(ROWS.map(({ cells }) => (cells[c] - mean) ** 2)) / ROWS.length);
  });
  const apart = (i: number, j: number) =>
    Math.hypot(...deviations.map((deviation, c) => (ROWS[i].cells[c] - ROWS[j].cells[c]) / deviation));
  return sum(
    Object.entries(shares).map(([kind, share]) => {
      const members = range(ROWS.length).filter((i) => ROWS[i].kind === kind);
      const costOf = (set: number[]) => sum(members.map((j) => Math.min(...set.map((i) => apart(i, j)))));
      return Math.min(...subsets(members, share).map(costOf));
    }),
  );
}

Deno.test("--stratify gives each class its share and the least distance within it, as its printed problem does", async () => {
  using dir = folder({ "trees.csv": CSV });
  const flags = ["select", "trees.csv", "--k", "30%", "--stratify", "kind"];
  const result = (await dir.run(...flags, "--json", "--assign", "all.csv")).json();
  const kinds = result.selected.map((i: number) => ROWS[i].kind);
  assert.deepEqual(kinds.toSorted(), ["ash", "ash", "ash", "birch", "birch", "cedar"]);
  const least = leastDistance({ ash: 3, birch: 2, cedar: 1 });
  assert.ok(Math.abs(result.distance - least) < 1e-9);
  assert.ok(result.distanceBound <= least + 1e-9 && result.distanceBound > 0.9 * least);
  for (const line of dir.read("all.csv").trim().split(/\r?\n/).slice(1)) {
    const [row, , representative] = line.split(",").map(Number);
    assert.equal(ROWS[representative].kind, ROWS[row].kind);
  }

  dir.write("problem.json", (await dir.run(...flags, "--print-problem")).out);
  const solved = (await dir.run("solve", "problem.json", "--json", "--report", "page.html")).json();
  assert.deepEqual([solved.selected, solved.upperBound], [result.selected, result.upperBound]);
  const problem = await buildProblem(JSON.parse(dir.read("problem.json")), { readFile: Deno.readFile });
  const whole = await maximize(problem as MaximizeOptions<SetFunction>);
  assert.ok(Math.abs(whole.value - result.value) < 1e-9 && Math.abs(whole.distance! - least) < 1e-9);
});

Deno.test("--stratify keeps the shares with no queries to spend, and heeds --include and --exclude", async () => {
  using dir = folder({ "trees.csv": CSV });
  const named = (kind: string) => range(ROWS.length).filter((i) => ROWS[i].kind === kind);
  const include = named("birch").slice(0, 3);
  const forced = ["--include", `${include.map((i) => `t${i}`)}`, "--exclude", `t${named("cedar")}`];
  const flags = ["--k", "5", "--stratify", "kind", "--max-queries", "0", "--json"];
  const { selected, value, warnings } = (await dir.run("select", "trees.csv", ...flags, ...forced)).json();
  assert.deepEqual(selected.map((i: number) => ROWS[i].kind).sort(), ["ash", "ash", "birch", "birch", "birch"]);
  assert.ok(include.every((i) => selected.includes(i)) && value > 0);
  assert.match(warnings.join(), /1 of the 3 classes get no row/);
});

Deno.test("a share is at least one row, and what cannot be divided among classes is refused by name", async () => {
  const host = { readFile: () => new TextEncoder().encode(CSV) };
  const table = "trees.csv";
  assert.equal((await selectProblem({ table, share: 0.001 }, host)).spec.constraint.k, 1);
  const stratified = { table, stratify: "kind", k: 3 };
  await assert.rejects(
    selectProblem({ ...stratified, groupBy: "kind" }, host),
    /--group-by does not go with --stratify/,
  );
  await assert.rejects(selectProblem({ table, stratify: "kind" }, host), /divides --k/);
  const { spec } = await selectProblem(stratified, host);
  await assert.rejects(buildProblem({ ...spec, target: 1 }, host), /stratify does not go with target/);
  await assert.rejects(buildProblem({ ...spec, constraint: { type: "box" } }, host), /must be just/);
});
