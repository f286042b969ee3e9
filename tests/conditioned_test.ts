import assert from "node:assert/strict";
import { folder } from "./cli.ts";

const csv = (...rows: (string | number)[][]): string => rows.map((row) => row.join()).join("\n") + "\n";

/** Three towns of three people, in units that need z-scores. The middle one of each is 1, 4 and 7. */
const PEOPLE = [[20, 30000], [50, 31000], [50, 90000]].flatMap(([age, income], town) =>
  [-1, 0, 1].map((step) => [`p${town}${step + 1}`, age + step, income + 100 * step])
);
const HEADER = ["name", "age", "income"];

Deno.test("existing rows are matched by name, scaled as the table is, and stand for rows in --assign", async () => {
  using dir = folder({
    "t.csv": csv(HEADER, ...PEOPLE),
    "old.csv": csv(["income", "notes", "name", "age"], [30000, 7, "young", 20], [90000, 8, "rich", 50]),
  });
  const run = await dir.run("select", "t.csv", "--k", "1", "--existing", "old.csv", "--assign", "a.csv", "--json");
  const { selected, distance, distanceBound } = run.json();
  assert.deepEqual(selected, [4]);
  const deviation = (c: number): number => {
    const column = PEOPLE.map((row) => row[c] as number);
    const mean = column.reduce((a, b) => a + b) / column.length;
    return Math.sqrt(column.reduce((total, x) => total + (x - mean) ** 2, 0) / column.length);
  };
  const wanted = 6 * Math.hypot(1 / deviation(1), 100 / deviation(2));
  assert.ok(Math.abs(distance - wanted) < 1e-9 && Math.abs(distanceBound - wanted) < 1e-6, `${distance}, ${wanted}`);
  const served = dir.read("a.csv").trim().split(/\r?\n/).slice(1).map((line) => line.split(",")[3]);
  assert.deepEqual(served, ["young", "p11", "rich"].flatMap((name) => [name, name, name]));
});

Deno.test("another file with the wrong columns is refused by name", async () => {
  using dir = folder({ "t.csv": csv(HEADER, ...PEOPLE), "a.csv": "age,wage\n1,2\n", "b.csv": "5,6,9\n" });
  for (
    const [file, cause] of [["a.csv", /a\.csv.*no column "income"/], [
      "b.csv",
      /b\.csv has 3 columns; the table uses 2/,
    ]] as const
  ) {
    const { code, err } = await dir.run("select", "t.csv", "--k", "1", "--query", file);
    assert.equal(code, 2);
    assert.match(err, cause);
  }
});

Deno.test("a query uses the table's scales, and the next page repeats no row", async () => {
  using dir = folder({ "t.csv": csv(HEADER, ...PEOPLE), "q.csv": "income,age\n30100,50\n" });
  const ask = ["select", "t.csv", "--query", "q.csv", "--diversity", "0", "--json"];
  // In raw units, row 2 would be nearest.
  assert.deepEqual((await dir.run(...ask, "--k", "1", "--out", "first.csv")).json().selected, [4]);
  assert.deepEqual((await dir.run(...ask, "--k", "2", "--existing", "first.csv")).json().selected.sort(), [3, 5]);
});

Deno.test("a query may be one flat vector", async () => {
  using dir = folder({ "t.csv": csv([1, 0, 0.1], [0, 1, 0.1], [0.1, 0, 1]), "q.json": [0.1, 0.9, 0] });
  assert.deepEqual((await dir.run("select", "t.csv", "--k", "1", "--query", "q.json", "--json")).json().selected, [1]);
});

Deno.test("diversity trades a score against variety, in select and in a problem file", async () => {
  const rows = [[1, 0, 10], [1, 0.01, 9.5], [0, 1, 9], [0.7, 0.7, 1]];
  const problem = (diversity: number) => ({
    objective: {
      type: "log-det",
      features: { path: "t.csv", ignore: ["score"] },
      relevance: { path: "t.csv", column: "score" },
      diversity,
    },
    constraint: { type: "cardinality", k: 2 },
  });
  using dir = folder({ "t.csv": csv(["x", "y", "score"], ...rows), "p.json": problem(0) });
  const select = await dir.run("select", "t.csv", "--k", "2", "--relevance", "score", "--json");
  assert.deepEqual(select.json().selected.sort(), [0, 2]);
  assert.deepEqual((await dir.run("solve", "p.json", "--json")).json().selected.sort(), [0, 1]);
});

Deno.test("a problem file's existing sites are matched by name", async () => {
  using dir = folder({
    "t.csv": csv(["lon", "lat"], [10, 50], [10, 51], [10, 52], [20, 50], [20, 51], [20, 52]),
    "old.csv": csv(["lat", "lon"], [51, 10]),
    "p.json": {
      objective: { type: "medoids", features: "t.csv", metric: "great-circle", existing: "old.csv" },
      constraint: { type: "cardinality", k: 1 },
    },
  });
  const { selected, distance } = (await dir.run("solve", "p.json", "--json")).json();
  assert.deepEqual(selected, [4]);
  assert.ok(Math.abs(distance - 4 * 111.195) < 0.01, `${distance}`);
});
