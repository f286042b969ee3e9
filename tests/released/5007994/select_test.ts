import assert from "node:assert/strict";
import { near, optimum, sorted, sum } from "../support.ts";
import { copyOf, type Folder, kilometres, likeness, logDetOf, manhattan, recordsOf } from "./support.ts";

const TASTE = "--ignore price";

function tastesOf(folder: Folder): number[][] {
  return recordsOf(folder.read("wines.csv")).map((wine) =>
    [wine.sweet, wine.acid, wine.tannin, wine.fruit].map(Number)
  );
}

function represented(rows: number[][], set: number[]): number {
  return sum(rows.map((row) => likeness(row, set.map((i) => rows[i]))));
}

Deno.test("places get medoids by kilometres, with weights, counts and an assignment", async () => {
  using folder = copyOf("examples");
  const towns = recordsOf(folder.read("customers.csv"));
  const places = towns.map(({ lat, lon }) => [Number(lat), Number(lon)]);
  const result = await folder.json("select customers.csv --k 3 --weight orders --counts --out c.csv --assign all.csv");
  assert.deepEqual(result.labels.toSorted(), ["Alder", "Cherry", "Laurel"]);
  for (const found of [result.distance, result.distanceBound]) near(found, 157285.17);
  const assigned = recordsOf(folder.read("all.csv"));
  assert.deepEqual(Object.keys(assigned[0]), ["index", "label", "representative", "representative_label", "distance"]);
  for (const [j, row] of assigned.entries()) {
    near(Number(row.distance), kilometres(places[j], places[Number(row.representative)]));
  }
  const alder = recordsOf(folder.read("c.csv")).find(({ town }) => town === "Alder")!;
  assert.deepEqual([alder.stands_for, alder.stands_for_weight], ["4", "940"]);
});

Deno.test("--include, --exclude and --min-per-group", async () => {
  using folder = copyOf("examples");
  const tastes = tastesOf(folder);
  const limits =
    "--k 4 --group-by region --min-per-group 1 --per-group 2 --include Ash,row:1 --exclude Glen --exclude Ember";
  const result = await folder.json(`select wines.csv ${TASTE} ${limits} --gap 0.01%`);
  const fits = (set: number[]): boolean =>
    set.length === 4 && new Set(set.map((i) => Math.floor(i / 3))).size === 3 &&
    [0, 1].every((i) => set.includes(i)) && ![4, 6].some((i) => set.includes(i));
  assert.ok(fits(result.selected));
  near(result.value, optimum(9, (set) => represented(tastes, set), fits), 1e-4);
});

Deno.test("--target needs no --k", async () => {
  using folder = copyOf("examples");
  const tastes = tastesOf(folder);
  const result = await folder.json(`select wines.csv ${TASTE} --target 8.6`);
  const fewest = -optimum(9, (set) => -set.length, (set) => represented(tastes, set) >= 8.6);
  assert.deepEqual([result.spent, result.selected.length, result.value >= 8.6], [fewest, fewest, true]);
});

Deno.test("--existing adds to rows that are already chosen", async () => {
  using folder = copyOf("examples");
  const tastes = tastesOf(folder);
  folder.write("had.csv", "wine,fruit,tannin,acid,sweet\nOld,5,1,8,1\n");
  const result = await folder.json(`select wines.csv ${TASTE} --k 2 --existing had.csv --assign all.csv`);
  near(
    result.value,
    optimum(9, (set) => represented(tastes, [0, ...set]) - represented(tastes, [0]), (set) => set.length <= 2),
  );
  const birch = recordsOf(folder.read("all.csv"))[1];
  assert.deepEqual([birch.representative_in, birch.representative_label], ["existing", "Old"]);
});

Deno.test("--relevance and --query trade against variety", async () => {
  using folder = copyOf("examples");
  const hits = folder.read("hits.jsonl").trim().split("\n").map((line) => JSON.parse(line));
  const rows: number[][] = hits.map((hit) => hit.embedding);
  const query = [[0.5, 0.5, 0.1, 0]];
  folder.write("query.json", JSON.stringify(query[0]));
  const traded = (scores: number[], diversity: number) => (set: number[]): number =>
    (1 - diversity) * sum(set.map((i) => scores[i])) + diversity * logDetOf(set.map((i) => rows[i]));
  const shared = (set: number[]): number =>
    sum(rows.map((row) => Math.min(likeness(row, set.map((i) => rows[i])), likeness(row, query))));
  const cases: [string, (set: number[]) => number][] = [
    ["--relevance score", traded(hits.map((hit) => hit.score / 0.95), 0.5)],
    ["--query query.json --diversity 0.2", traded(rows.map((row) => likeness(row, query)), 0.2)],
    ["--query query.json --objective facility-location", shared],
  ];
  for (const [flags, value] of cases) {
    const result = await folder.json(`select hits.jsonl --k 3 ${flags} --max-queries 1000`);
    near(result.value, value(result.selected));
    near(result.value, optimum(8, value, (set) => set.length <= 3));
  }
});

Deno.test("--metric, --numbers and --totals", async () => {
  using folder = copyOf("examples");
  folder.write("rows.csv", "name,id,size\na,1,5\nb,2,6\nc,3,20\nTotal,6,31\n");
  const result = await folder.json("select rows.csv --k 1 --metric manhattan --numbers id --totals true");
  assert.deepEqual([result.labels, result.distance], [["b"], manhattan([1, 5], [2, 6]) + manhattan([3, 20], [2, 6])]);
});

Deno.test("categories, missing cells and unlike scales get medoids by the mixed metric", async () => {
  using folder = copyOf("examples");
  folder.write("kinds.csv", "name,size,kind\na,5,x\nb,5,x\nc,5,y\nd,5,y\ne,5,y\n");
  const kinds = await folder.json("select kinds.csv --k 1 --categories kind");
  near(kinds.distance, 2 * Math.SQRT2);
  folder.write("people.csv", "name,age,income\na,20,30000\nb,21,31000\nc,22,32000\nd,60,NA\ne,61,90000\nf,62,91000\n");
  const people = await folder.json("select people.csv --k 2");
  assert.deepEqual([sorted(people.selected).map((i) => i < 3), people.distance > 0], [[true, false], true]);
});

Deno.test("flags that cannot be met are bad input", async () => {
  using folder = copyOf("examples");
  const lines = ["--k 2 --include Nobody", "--k 2 --group-by region --min-per-group 1", "--k 2 --assign wines.csv"];
  for (const { code, out } of await Promise.all(lines.map((line) => folder.run(`select wines.csv ${line}`)))) {
    assert.deepEqual([code, out], [2, ""]);
  }
});
