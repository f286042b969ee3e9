import assert from "node:assert/strict";
import { assertClose, times, total } from "../../tests/support.ts";
import { InputError, Random } from "./mod.ts";
import { sortIds } from "./internal.ts";

Deno.test("Random has the moments of its distributions, and distinct seeds and streams", () => {
  const random = new Random(1), n = 40_000, normals = times(n, () => random.normal());
  assertClose(total(times(n, () => random.uniform())) / n, 0.5, 0.006);
  assertClose(total(normals) / n, 0, 0.02);
  assertClose(total(normals.map((z) => z ** 4)) / n, 3, 0.2);
  const firsts = [new Random(1), new Random(1, 1), new Random(-1), new Random(2 ** 32 + 1)].map((r) => r.uniform());
  assert.equal(new Set(firsts).size, 4);
  assert.throws(() => new Random(0.5), InputError);
});

Deno.test("ids sort as numbers when all are numbers", () => {
  assert.deepEqual(sortIds(["10", "9", "90071992547409931", "90071992547409930"]), [
    "9",
    "10",
    "90071992547409930",
    "90071992547409931",
  ]);
  assert.deepEqual(sortIds(["9", "a", "10"]), ["10", "9", "a"]);
});
