import { Random } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import assert from "node:assert/strict";
import { sharesOf } from "./_shares.ts";

Deno.test("shares go by largest remainders, and no class goes empty while k allows", () => {
  assert.deepEqual(sharesOf(10, [47, 16, 15, 22]), [5, 2, 1, 2]);
  assert.deepEqual(sharesOf(10, [970, 20, 10]), [8, 1, 1]);
  assert.deepEqual(sharesOf(2, [5, 90, 7]), [0, 1, 1]);
  assert.deepEqual(sharesOf(99, [5, 2]), [5, 2]);
  assert.deepEqual(sharesOf(6, [10, 10, 10], [3, 0, 0], [10, 10, 0]), [3, 3, 0]);
});

Deno.test("shares add up to k, and stay within one row of the quota where each quota is at least one", () => {
  const random = new Random(1);
  for (const _ of range(300)) {
    const sizes = range(1 + random.integer(8)).map(() => 1 + random.integer(50));
    const k = random.integer(sum(sizes) + 1);
    const shares = sharesOf(k, sizes);
    const quotas = sizes.map((size) => k * size / sum(sizes));
    assert.equal(sum(shares), k);
    assert.equal(shares.filter(Boolean).length, Math.min(k, sizes.length));
    assert.ok(shares.every((share, c) => share <= sizes[c]));
    if (Math.min(...quotas) >= 1) assert.ok(shares.every((share, c) => Math.abs(share - quotas[c]) < 1));
  }
});
