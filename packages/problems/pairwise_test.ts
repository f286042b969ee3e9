import type { SetFunction } from "@submax/core";
import { facilityLocation, kCenter, maxMin, medoids } from "@submax/oracles";
import assert from "node:assert/strict";
import { buildProblem, type Host, type SelectChoices, selectProblem } from "./mod.ts";

const NAMES = ["Ash", "Birch", "Cedar", "Dale"];
const PEOPLE = [1, 2, 3, 10];
const ROAD = [0, 2, 5, 16].map((a, _, all) => all.map((b) => Math.abs(a - b)));
const TIMES = ROAD.map((row, i) => row.map((distance, j) => distance + Number(i < j)));
const LIKE = ROAD.map((row) => row.map((distance) => 1 - distance / 16));

function hostOf(square: number[][], notes: string[] = []): Host {
  const rows = [["town", ...NAMES, "people"], ...square.map((row, i) => [NAMES[i], ...row, PEOPLE[i]])];
  return { readFile: () => new TextEncoder().encode(rows.join("\n")), onNote: (note) => notes.push(note) };
}

/** The objective that `select` makes of a square, once it is known that its spec gives the same. */
async function chosen(square: number[][], choices: Partial<SelectChoices> = {}): Promise<SetFunction> {
  const { spec, problem } = await selectProblem({ table: "t.csv", k: 2, ...choices }, hostOf(square));
  const again = await buildProblem(JSON.parse(JSON.stringify(spec)), hostOf(square));
  assert.deepEqual([(again.objective as SetFunction).value([0, 2]), again.labels], [
    problem.objective.value([0, 2]),
    NAMES,
  ]);
  return problem.objective;
}

Deno.test("select takes a table of distances as such, under each objective", async () => {
  assert.equal((await chosen(ROAD)).distance!([1]), 2 + 3 + 14);
  assert.equal((await chosen(TIMES, { weight: "people" })).distance!([1]), 2 + 3 * 4 + 10 * 15);
  assert.equal((await chosen(ROAD, { objective: "k-center" })).distance!([2]), 11);
  assert.equal((await chosen(ROAD, { radius: 3, weight: "people" })).value([1]), 6);
  assert.equal((await chosen(TIMES, { objective: "max-min" })).value([0, 1, 3]), 2.5);
  assert.equal((await chosen(ROAD, { objective: "max-sum" })).value([0, 1, 3]), 2 + 16 + 14);
  assert.equal((await chosen(LIKE)).value([1]), 4 - 19 / 16);
  assert.equal((await chosen(LIKE, { objective: "k-center" })).distance!([2]), 11 / 16);
});

Deno.test("select says so, and a choice about features wins", async () => {
  const notes: string[] = [];
  await selectProblem({ table: "t.csv", k: 2 }, hostOf(ROAD, notes));
  assert.match(notes.at(-1)!, /^Using medoids on the table as the distances between its rows/);
  const tables = [{ path: "t.csv", pairwise: "none" }, { path: "t.csv", columns: NAMES }] as const;
  for (const choice of [{ metric: "euclidean" } as const, ...tables.map((table) => ({ table }))]) {
    const { spec } = await selectProblem({ table: "t.csv", k: 2, ...choice }, hostOf(ROAD));
    assert.ok(spec.objective.features);
  }
  await assert.rejects(chosen(ROAD, { table: { path: "t.csv", pairwise: "distances" }, metric: "cosine" }), /--metric/);
});

Deno.test("the library fills in a triangle, and warns of what may be no table of distances", () => {
  const zeros = ROAD.map((row, i) => row.map((distance, j) => j < i ? distance : 0));
  const ragged = [0, 1].flatMap((own) => [
    ROAD.map((row, i) => row.slice(0, i + own)),
    ROAD.map((row, i) => row.slice(i + own)),
  ]);
  for (const distances of [zeros, ...ragged, ragged[0].slice(1)]) {
    assert.equal(medoids({ distances }).distance!([1]), 19);
    assert.equal(maxMin({ distances }).value([0, 2, 3]), 5);
  }
  assert.match(kCenter({ distances: zeros }).warnings![0], /lower triangle/);
  assert.equal(medoids({ distances: zeros, asGiven: true }).distance!([1]), 2);
  assert.match(facilityLocation({ kernel: zeros }).warnings![0], /lower triangle/);
  assert.match(medoids({ distances: LIKE }).warnings![0], /looks like similarities/);
  assert.match(medoids({ distances: [2, 5, 16, 3, 14, 11].map((one) => [one]) }).warnings![0], /condensed/);
  for (const distances of [ROAD, TIMES, ROAD.slice(1), [[4], [3], [5]], [[9, 1, 2], [7, 8, 1], [3, 2, 1]]]) {
    assert.equal(medoids({ distances }).warnings, undefined);
  }
});
