import { type ConcaveRelaxation, type Immediate, Random, type SetFunction } from "@submax/core";
import { dot, indicator, range, sum } from "@submax/core/internal";
import assert from "node:assert/strict";
import { assertClose, times } from "../../../tests/support.ts";
import * as o from "../mod.ts";
import { hasCholeskyFactor } from "./_definite.ts";

const N = 7;
const SETS = range(2 ** N).map((mask) => range(N).filter((i) => mask >> i & 1));

function finish<T>(steps: Generator<number, T>): T {
  let step = steps.next();
  while (!step.done) step = steps.next();
  return step.value;
}

function objectives(random: Random, unit: number): Record<string, Immediate<SetFunction>> {
  const sparse = (draw: () => number): number[][] => times(N, () => times(5, () => random.integer(3) && draw()));
  const features = sparse(() => unit * random.uniform() ** 3);
  const signed = times(N, () => times(3, () => random.normal()));
  const ends = (): number[] => times(14, () => random.integer(N));
  const simple = {
    sqrt: o.featureBased({ features }),
    log: o.featureBased({ features, concave: "log" }),
    capped: o.featureBased({ features, concave: "saturating", cap: unit / 2 }),
    saturated: o.saturatedCoverage({ features: signed, saturation: random.uniform() }),
    chances: o.probabilisticCoverage({ probabilities: sparse(() => Math.min(1, 1.2 * random.uniform())) }),
    cut: o.graphCut({ graph: { nodeCount: N, sources: ends(), targets: ends() } }),
    softCut: o.graphCut({ features: signed, similarity: "rbf", penalty: random.uniform() }),
  };
  const cover = o.setCover({ sets: times(N, () => [random.integer(3), 3 + random.integer(3)]) });
  const others = [cover, o.facilityLocation({ features: signed }), o.logDet({ features: signed })];
  const parts = [...Object.values(simple), ...others].map((objective) => ({ objective, weight: random.uniform() }));
  return { ...simple, mixture: o.mixture({ parts }) };
}

function tunedAt(f: SetFunction, x: Float64Array, tunings: number): ConcaveRelaxation {
  const [relaxation] = f.relaxations!({ least: 0, most: N });
  for (let done = 0; done < tunings; done++) finish(relaxation.tune!(x, Infinity));
  return relaxation;
}

Deno.test("every tangent of the sums, covers, cuts and mixtures lies above every set", () => {
  for (let seed = 0; seed < 12; seed++) {
    const random = new Random(seed);
    for (const [name, f] of Object.entries(objectives(random, [1, 1e-9, 1e9, 30][seed % 4]))) {
      const values = SETS.map((set) => f.value(set));
      const rounding = 1e-13 * Math.max(...values);
      for (let round = 0; round < 6; round++) {
        const vertex = indicator(SETS[round && random.integer(SETS.length)], N);
        const x = round % 2 ? vertex.map(() => random.uniform() ** round) : vertex;
        const slopes = new Float64Array(N);
        const constant = tunedAt(f, x, 1 + round).tangent(x, slopes);
        assert.ok(Number.isFinite(constant), name);
        for (const [k, set] of SETS.entries()) {
          const height = constant + sum(set.map((i) => slopes[i]));
          assert.ok(height >= values[k] - rounding, `seed ${seed}, ${name}: ${height} < ${values[k]} at ${set}`);
        }
      }
    }
  }
});

Deno.test("a tangent's slopes are the finite differences of its height, once the smoothing is gone", () => {
  const random = new Random(3);
  const step = 1e-5;
  for (const [name, f] of Object.entries(objectives(random, 1))) {
    // Prices of capped sums settle only at a maximum, so there the height is not a function with these slopes.
    if (["capped", "saturated", "mixture"].includes(name)) continue;
    const x = new Float64Array(N).map(() => 0.5 + 0.4 * random.uniform());
    const relaxation = tunedAt(f, x, 40);
    const slopes = new Float64Array(N);
    const heightAt = (y: Float64Array): number => relaxation.tangent(y, slopes) + dot(slopes, y);
    const differences = x.map((at, i) => (heightAt(x.with(i, at + step)) - heightAt(x.with(i, at - step))) / 2 / step);
    heightAt(x);
    for (const i of range(N)) assertClose(slopes[i], differences[i], 1e-4);
  }
});

Deno.test("the tuned tangent of a capped sum meets it at a set", () => {
  const { capped, saturated } = objectives(new Random(5), 1);
  for (const f of [capped, saturated]) {
    const x = indicator([1, 4], N);
    const slopes = new Float64Array(N);
    assertClose(tunedAt(f, x, 500).tangent(x, slopes) + dot(slopes, x), f.value([1, 4]), 1e-6);
  }
});

Deno.test("the Cholesky test finds the least eigenvalue of bipartite graphs, sparse and dense", () => {
  // Each node of one half is joined to `degree` of the other, so the least eigenvalue is −degree.
  for (const [half, degree] of [[30, 2], [90, 9], [45, 37]]) {
    const rows = 2 * half;
    const neighbours = (i: number): number[] =>
      range(degree).map((k) => i < half ? half + (i + k) % half : (i - k) % half);
    const indices = Int32Array.from(range(rows).flatMap(neighbours));
    const starts = Int32Array.from(range(rows + 1), (i) => i * degree);
    for (const share of [0.999, 1.001]) {
      const values = new Float64Array(indices.length).fill(share / degree);
      assert.equal(finish(hasCholeskyFactor({ rows, columns: rows, starts, indices, values }, Infinity)), share < 1);
    }
  }
});
