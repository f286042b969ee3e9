import assert from "node:assert/strict";
import { partitionMatroid } from "@submax/constraints";
import { type Matroid, Random } from "@submax/core";
import { assertClose, extensionOf, randomCover, randomMatroids, subsets, times, total } from "../../tests/support.ts";
import { pipageRound, swapRound } from "./mod.ts";

const n = 7, DRAWS = 3000;

function randomMix(matroid: Matroid, random: Random) {
  const independent = subsets(n).filter((set) => matroid.isIndependent(set));
  const mix = [0.35, 0.25, 0.2, 0.1].map((weight) => ({
    set: independent[random.integer(independent.length)],
    weight,
  }));
  return { mix, x: times(n, (i) => total(mix.map(({ set, weight }) => set.includes(i) ? weight : 0))) };
}

function assertLossless(matroid: Matroid, x: number[], round: () => number[], random: Random) {
  const sets = times(DRAWS, round), f = randomCover(n, random, 5);
  assert.ok(sets.every((set) => matroid.isIndependent(set) && new Set(set).size === set.length));
  x.forEach((share, i) => assertClose(sets.filter((set) => set.includes(i)).length / DRAWS, share, 0.04));
  assert.ok(total(sets.map(f)) / DRAWS >= 0.98 * extensionOf(f, x));
}

Deno.test("swap rounding is independent, keeps marginals and loses nothing", () => {
  for (const random of times(3, (seed) => new Random(seed))) {
    for (const matroid of randomMatroids(n, random)) {
      const { mix, x } = randomMix(matroid, random);
      assertLossless(matroid, x, () => swapRound({ mix, matroid, random }), random);
    }
  }
});

Deno.test("pipage rounding is independent, keeps marginals and loses nothing", () => {
  for (const random of times(8, (seed) => new Random(seed))) {
    const matroid = partitionMatroid({ groups: times(n, () => random.integer(2)), capacities: [3, 1] });
    const { x } = randomMix(matroid, random);
    assertLossless(matroid, x, () => pipageRound({ x, partition: matroid.partition!(n), random }), random);
  }
});

Deno.test("points outside the polytope and systems that are no matroid are refused", () => {
  const random = new Random(1), partition = { groupOf: [0, 0], capacities: [1] };
  assert.throws(() => pipageRound({ x: [0.8, 0.8], partition, random }), /group 0 exceeds/);
  const matroid = { isIndependent: (set: readonly number[]) => set.length < 2 || !set.includes(0) };
  const mix = [{ set: [0], weight: 0.5 }, { set: [1, 2], weight: 0.5 }];
  assert.throws(() => swapRound({ mix, matroid, random }), /not a matroid/);
});
