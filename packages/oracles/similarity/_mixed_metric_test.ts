import { Random } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import assert from "node:assert/strict";
import { medoids } from "../medoids.ts";
import { checkAgainst } from "../_medoids_check_test.ts";

type Cell = number | string | null;

/** The definition, from the cells as they are. */
function plainDistance(table: Cell[][]): (site: number, customer: number) => number {
  const squares = range(table[0].length).map((c) => {
    const present = table.map((row) => row[c]).filter((cell) => cell !== null);
    if (typeof present[0] !== "number") return (offered: Cell, wanted: Cell): number => offered === wanted ? 0 : 2;
    const numbers = present as number[];
    const meanSquare = (from: number): number => sum(numbers.map((x) => (x - from) ** 2)) / numbers.length;
    const variance = new Set(numbers).size > 1 ? meanSquare(sum(numbers) / numbers.length) : Infinity;
    const averages = new Map(numbers.map((x) => [x, meanSquare(x)]));
    return (offered: Cell, wanted: Cell): number =>
      (offered === null ? averages.get(+wanted!)! : (+offered - +wanted!) ** 2) / variance;
  });
  return (i, j) => Math.sqrt(sum(table[j].map((wanted, c) => wanted === null ? 0 : squares[c](table[i][c], wanted))));
}

Deno.test("the mixed metric follows its definition, with and without the screen", () => {
  const random = new Random(4);
  const columns = [
    (): Cell => 4000 + 800 * random.normal(),
    (): Cell => 1e-3 * random.uniform(),
    (): Cell => 0.1,
    (): Cell => `kind ${random.integer(3)}`,
    (): Cell => `town ${random.integer(200)}`,
  ];
  for (const [rows, simd] of [[12, true], [601, true], [601, false]] as const) {
    for (const [missing, from, to] of [[0, 0, 3], [0, 0, 5], [0.2, 0, 5], [0.4, 0, 3], [0.1, 3, 5]]) {
      const features = range(rows).map(() =>
        columns.slice(from, to).map((draw) => random.uniform() < missing ? null : draw())
      );
      const weights = range(rows).map((j) => j % 7 ? 3 * random.uniform() : 0);
      checkAgainst({ features, metric: "mixed", simd }, weights, plainDistance(features));
    }
  }
});

Deno.test("a row with no cells is at no distance from any, and stands for none well", () => {
  const f = medoids({ features: [[1, "a"], [2, "a"], [3, "b"], [NaN, undefined]], metric: "mixed" });
  assert.equal(f.distance!([0, 1, 2]), 0);
  for (const row of range(3)) assert.ok(f.distance!([row]) < f.distance!([3]));
});

Deno.test("the mixed metric does not depend on a column's unit", () => {
  const distance = (unit: number): number =>
    medoids({ features: [1, 2, 7].map((x) => [unit * x]), metric: "mixed" }).distance!([0]);
  for (const unit of [1e-300, 1e300]) assert.ok(Math.abs(distance(unit) - distance(1)) < 1e-12);
});

Deno.test("only the mixed metric takes text and missing cells, and none takes Infinity", () => {
  assert.throws(() => medoids({ features: [[1, "a"]] }), /column 1 holds text/);
  assert.throws(() => medoids({ features: [[1], [null]] }), /\[1\]\[0\] is missing/);
  assert.throws(() => medoids({ features: [[1], [Infinity]], metric: "mixed" }), /\[1\]\[0\] must be a finite/);
  assert.throws(() => medoids({ features: [[1], [1, 2]], metric: "mixed" }), /features\[1\]/);
});
