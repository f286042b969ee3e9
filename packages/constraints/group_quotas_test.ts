import { type Matroid, Random } from "@submax/core";
import { range, sum, takeInOrder } from "@submax/core/internal";
import assert from "node:assert/strict";
import { groupQuotas } from "./group_quotas.ts";

const N = 8;
const SUBSETS = range(2 ** N).map((mask) => range(N).filter((i) => mask >> i & 1));

Deno.test("groupQuotas and its matroid agree with enumeration", () => {
  const random = new Random(1);
  for (let round = 0; round < 40; round++) {
    const groups = random.shuffle(range(N).map((i) => i % 3));
    const minimums = range(3).map(() => random.integer(3));
    const capacities = minimums.map((minimum) => minimum + random.integer(3));
    const k = sum(minimums) + random.integer(3);
    const fits = (set: number[]): boolean =>
      set.length <= k && range(3).every((g) => {
        const taken = set.filter((i) => groups[i] === g).length;
        return taken >= minimums[g] && taken <= capacities[g];
      });
    const feasible = SUBSETS.filter(fits);
    const completable = (set: number[]): boolean => feasible.some((full) => set.every((i) => full.includes(i)));
    const quotas = groupQuotas({ groups, minimums, capacities, k });
    const matroid = quotas.parts![0] as Matroid;
    for (const set of SUBSETS) {
      assert.equal(quotas.isFeasible(set), fits(set));
      assert.equal(matroid.isIndependent(set), completable(set));
    }

    const tracker = matroid.tracker!();
    const held = takeInOrder(tracker, random.shuffle(range(N)).slice(0, 6));
    for (const member of held) {
      for (const element of range(N).filter((i) => !held.includes(i))) {
        assert.equal(tracker.canSwap!(member, element), completable(held.map((i) => i === member ? element : i)));
      }
    }

    const direction = new Float64Array(N).map(() => random.integer(7) - 2);
    const vertex = new Float64Array(N);
    matroid.polytope!(N).maximizeLinear(direction, vertex);
    const most = Math.max(...SUBSETS.filter(completable).map((set) => sum(set.map((i) => direction[i]))));
    assert.equal(sum(vertex.map((x, i) => x * direction[i])), most);
  }
});

Deno.test("groupQuotas names what makes it impossible", () => {
  const groups = ["a", "a", "b"];
  assert.throws(() => groupQuotas({ groups, minimums: 2 }), /group "b" has only 1 of the 2/);
  assert.throws(() => groupQuotas({ groups, minimums: 1, k: 1 }), /add up to 2, but k is 1/);
  assert.throws(
    () => groupQuotas({ groups, minimums: { a: 2, b: 0 }, capacities: 1 }),
    /"a" has a minimum of 2, above/,
  );
  assert.throws(() => groupQuotas({ groups, minimums: { a: 1 } }), /minimums\["b"\]/);
});
