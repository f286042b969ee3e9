import assert from "node:assert/strict";
import { type IndexSet, Random } from "@submax/core";
import { contentionRound } from "@submax/rounding";
import { randomMatroids, subsets, times, total } from "../../tests/support.ts";
import { checkMatroid, intersection, knapsack, transversalMatroid, uniformMatroid } from "./mod.ts";

Deno.test("a transversal matroid agrees with Hall's condition", () => {
  for (let seed = 0; seed < 20; seed++) {
    const random = new Random(seed), slots = times(6, () => times(random.integer(3), () => random.integer(5)));
    const roomy = (set: IndexSet) => new Set(set.flatMap((i) => slots[i])).size >= set.length;
    for (const set of subsets(6)) {
      const hall = subsets(set.length).every((part) => roomy(part.map((k) => set[k])));
      assert.equal(transversalMatroid({ slots }).isIndependent(set), hall);
    }
  }
});

Deno.test("checkMatroid passes matroids and gives a witness for the rest", () => {
  for (const matroid of randomMatroids(8, new Random(1))) assert.ok(checkMatroid(matroid, { dimension: 8 }).ok);
  const witness = (isIndependent: (set: IndexSet) => boolean) => checkMatroid({ isIndependent, dimension: 6 }).witness!;
  assert.match(witness((set) => total(set) <= 5), /can extend/);
  assert.match(witness((set) => set.length <= 3 && (!set.includes(1) || set.includes(0))), /subset/);
});

Deno.test("contention resolution is always feasible, and repair leaves no room", () => {
  const random = new Random(2), costs = times(10, () => 1 + random.integer(4));
  const constraint = intersection([knapsack({ costs, budget: 8 }), uniformMatroid({ k: 4 })]);
  const fits = (set: IndexSet) => set.length <= 4 && total(set.map((i) => costs[i])) <= 8;
  for (let trial = 0; trial < 200; trial++) {
    const set = contentionRound({ x: new Float64Array(10).fill(0.3), constraint, random });
    assert.ok(fits(set) && costs.every((_, i) => set.includes(i) || !fits([...set, i])));
  }
});
