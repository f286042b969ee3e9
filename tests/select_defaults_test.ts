import { range } from "@submax/core/internal";
import assert from "node:assert/strict";
import { npy } from "../packages/formats/_samples_test.ts";
import { folder } from "./cli.ts";
import { assertClose } from "./support.ts";

const csv = (rows: unknown[][]): string => rows.map((row) => `${row.join()}\n`).join("");
const kinds = (selected: number[]): number => new Set(selected.map((i) => i % 3)).size;

/** Three kinds that differ in small units, beside a large column of noise. */
const PEOPLE = range(30).map((i) => [1 + i % 3, 2 + 3 * (i % 3), 50_000 + 700 * (i % 7)]);
const HEADER = ["rooms", "years", "income"];

Deno.test("select standardizes mixed units, and says so", async () => {
  using dir = folder({ "t.csv": csv([HEADER, ...PEOPLE]) });
  const { err, json } = await dir.run("select", "t.csv", "--k", "3", "--json");
  assert.match(err, /^Chose medoids by .* z-scores, since the unit of "income" .*--metric or --objective/m);
  assert.equal(kinds(json().selected), 3);
});

Deno.test("rows that differ in direction, and named objectives are compared by cosine", async () => {
  const oneScale = range(9).map((i) => range(3).map((c) => c === i % 3 ? 9 : i % 2));
  using dir = folder({ "t.csv": csv([HEADER, ...PEOPLE]), "t.npy": npy(oneScale), "even.csv": csv(oneScale) });
  const runs = [["t.npy"], ["even.csv"], ["t.csv", "--similarity", "cosine"], ["t.csv", "--objective", "log-det"]];
  for (const { err, json } of await Promise.all(runs.map((args) => dir.run("select", ...args, "--k", "3", "--json")))) {
    assert.doesNotMatch(err, /medoids/);
    assert.equal(json().distance, undefined);
  }
});

Deno.test("missing cells are counted and add no distance, in select and in a problem file alike", async () => {
  const objective = { type: "medoids", features: "t.csv", metric: "mixed" };
  using dir = folder({
    "t.csv": "name,a,b\nu,10,500\nv,NA,500\nw,20,900\nx,20,\ny,?,\n",
    "inf.csv": "a,b\n1,2\ninf,3\n",
    "p.json": JSON.stringify({ objective, constraint: { type: "cardinality", k: 2 } }),
  });
  for (const args of [["select", "t.csv", "--k", "2"], ["solve", "p.json"]]) {
    const { err, json } = await dir.run(...args, "--json");
    assert.match(err, /left out: 4 missing cells in 3 rows/);
    assert.deepEqual([json().labels.sort(), json().distance], [["u", "w"], 0]);
  }
  assert.match((await dir.run("select", "t.csv", "--k", "2", "--similarity", "cosine")).err, /holds "NA"/);
  assert.match((await dir.run("select", "inf.csv", "--k", "1")).err, /line 3.*not a finite number/);
});

Deno.test("latitude and longitude are found by name, across the date line, and weighted", async () => {
  using dir = folder({ "t.csv": "site,Longitude,Latitude,people\na,179.5,0,1\nb,-179.5,0,5\nc,,,9\n" });
  const { err, json } = await dir.run("select", "t.csv", "--k", "1", "--weight", "people", "--json");
  assert.match(err, /great-circle distance in km on "Latitude" and "Longitude".*2 missing cells in 1 row/);
  assert.deepEqual(json().labels, ["b"]);
  assertClose(json().distance, 6371.0088 * Math.PI / 180);
});

Deno.test("categories count where there is nothing else, or when asked", async () => {
  const rows = range(12).map((i) => [`item ${i}`, ["oak", "elm", "ash"][i % 3], ["red", "tan", "grey"][i % 3]]);
  using dir = folder({
    "words.csv": csv([["title", "wood", "colour"], ...rows]),
    "blank.csv": csv([["title", "wood", "colour", "note"], ...rows.map((row) => [...row, ""])]),
    "both.csv": csv([["title", "wood", "colour", "size"], ...rows.map((row, i) => [...row, i < 6 ? 1 : 1.1])]),
  });
  const select = async (...args: string[]): Promise<{ selected: number[]; distance: number }> =>
    (await dir.run("select", ...args, "--k", "3", "--json")).json();
  const alone = await select("words.csv");
  assert.deepEqual([kinds(alone.selected), alone.distance], [3, 0]);
  assert.equal(kinds((await select("blank.csv")).selected), 3);
  assert.match(
    (await dir.run("select", "blank.csv", "--k", "3", "--categories", "none")).err,
    /no column holds numbers/,
  );
  assert.equal((await select("both.csv")).distance, 0);
  // Each kind has two rows of the other size, which is two standard deviations away.
  for (const asked of [["--categories", "all"], ["--metric", "mixed"], ["--columns", "wood,colour,size"]]) {
    assertClose((await select("both.csv", ...asked)).distance, 12);
  }
});

Deno.test("weights count under cosine too, and flags that do not fit are refused", async () => {
  using dir = folder({ "t.csv": "a,b,w\n1,0,1\n1.2,0,1\n0,1,7\n", "bad.csv": "x,y,w\n1,0,1\n0,1,-7\n" });
  const { json } = await dir.run("select", "t.csv", "--k", "1", "--weight", "w", "--json");
  assert.deepEqual([json().selected, json().value], [[2], 7]);
  const refusals: [string[], RegExp][] = [
    [["t.csv", "--weight", "w", "--objective", "log-det"], /--weight does not apply/],
    [["t.csv", "--metric", "mixed", "--similarity", "rbf"], /--similarity does not apply/],
    [["t.csv", "--metric", "euclidean", "--categories", "w"], /goes with --metric mixed/],
    [["bad.csv", "--weight", "w"], /--weight .* row 2 holds -7/],
  ];
  await Promise.all(refusals.map(async ([args, cause]) => {
    const { code, err } = await dir.run("select", ...args, "--k", "1");
    assert.equal(code, 2);
    assert.match(err, cause);
  }));
});

Deno.test("--target keeps to cosine, and warns where the table does not suit it", async () => {
  using dir = folder({ "mixed.csv": csv([HEADER, ...PEOPLE]), "even.csv": "a,b\n9,1\n1,9\n8,2\n" });
  const warnings = async (...args: string[]): Promise<string[]> =>
    (await dir.run("select", ...args, "--target", "2", "--json")).json().warnings;
  assert.match((await warnings("mixed.csv")).join(), /--target compares rows by cosine.*"income"/);
  assert.deepEqual(await warnings("mixed.csv", "--similarity", "cosine"), []);
  assert.deepEqual(await warnings("even.csv"), []);
});
