import assert from "node:assert/strict";
import { type ContinuousFunction, Random } from "@submax/core";
import { MultiGraph } from "graphology";
import { assertClose, extensionOf, randomCover, times, total } from "../../tests/support.ts";
import {
  checkSubmodular,
  continuousFunction,
  exactMultilinearExtension,
  logDet,
  multilinearExtension,
  oneHopInfluence,
  probabilisticCoverage,
  quadratic,
  setFunction,
  withNoise,
} from "./mod.ts";

function assertGradient(F: ContinuousFunction, x: Float64Array) {
  const out = x.slice(), at = (i: number, step: number) => F.value(x.with(i, x[i] + step)) as number;
  F.gradient!(x, out);
  out.forEach((slope, i) => assertClose(slope, (at(i, 1e-5) - at(i, -1e-5)) / 2e-5, 1e-7));
}

Deno.test("the quadratic matches its formula, for an asymmetric H too", () => {
  const F = quadratic({ H: [[-1, -3], [-1, -2]], b: [5, 7] }), x = Float64Array.of(0.5, 0.25);
  assertClose(F.value(x), 2.5 + 1.75 - 0.5 * (0.25 + 4 * 0.125 + 2 * 0.0625));
  assertGradient(F, x);
  assert.throws(() => quadratic({ H: [[1, 2]] }), /not square/);
});

Deno.test("closed-form, exact and sampled extensions equal the sum over all sets", async () => {
  const random = new Random(1), x = Float64Array.of(1, 0.3, 0, 0.8);
  const f = probabilisticCoverage({ probabilities: [[1, 0.2], ...times(3, () => times(2, () => random.uniform()))] });
  for (const F of [f.extension, exactMultilinearExtension(f)]) {
    assertClose(await F.value(x), extensionOf(f.value, x));
    assertGradient(F, x);
  }
  const cover = randomCover(4, random), slow = setFunction(4, (set) => Promise.resolve(cover(set)));
  assertClose(await multilinearExtension(slow, { samples: 5000 }).value(x), extensionOf(cover, x), 0.03);
  assert.throws(() => exactMultilinearExtension(setFunction(40, () => 0)), /at most 20/);
});

Deno.test("log-det matches a 2 × 2 determinant", () => {
  assertClose(logDet({ kernel: [[1, 0, 0.5], [0, 1, 0], [0.5, 0, 2]] }).value([2, 0]), Math.log(2 * 3 - 0.25));
});

Deno.test("one-hop influence numbers nodes by id and respects direction", () => {
  const graph = new MultiGraph();
  for (const node of [10, 9, 2, 30]) graph.addNode(node);
  graph.addDirectedEdge(2, 10), graph.addDirectedEdge(2, 10), graph.addEdge(2, 2), graph.addUndirectedEdge(9, 10);
  const f = oneHopInfluence({ graph });
  assert.deepEqual([[0], [1], [2], [3], [0, 1]].map(f.value), [2, 2, 2, 1, 3]);
  assert.equal(f.incremental!().gain(0), 2);
});

Deno.test("noise has mean 0 and the stated deviation", () => {
  const noisy = withNoise(setFunction(1, () => 5), { sigma: 2 }),
    errors = times(20_000, () => noisy.value([]) as number - 5);
  assertClose(total(errors) / 20_000, 0, 0.05);
  assertClose(total(errors.map((error) => error ** 2)) / 20_000, 4, 0.15);
});

Deno.test("checkSubmodular passes diminishing returns, and gives a witness for each kind of breach", async () => {
  const witness = async (f: (x: Float64Array) => number) => (await checkSubmodular(continuousFunction(3, f))).witness;
  assert.equal(await witness(([a, b, c]) => Math.sqrt(a + b) + c), undefined);
  assert.match((await witness(([a, b]) => a * b))!, /not submodular/);
  assert.match((await witness(([a]) => -a))!, /not monotone/);
  const cut = (set: number[]) => set.length * (5 - set.length);
  assert.ok((await checkSubmodular(setFunction(5, cut, { monotone: false }))).ok);
  assert.ok(!(await checkSubmodular(setFunction(5, cut))).ok);
});
