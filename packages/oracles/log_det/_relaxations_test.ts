import { type ConcaveRelaxation, type Immediate, Random, type SetFunction } from "@submax/core";
import { dot, indicator, range, sum } from "@submax/core/internal";
import assert from "node:assert/strict";
import { assertClose, times } from "../../../tests/support.ts";
import { logDet } from "../log_det.ts";

const N = 8;
const SETS = range(2 ** N).map((mask) => range(N).filter((i) => mask >> i & 1));

function gram(rows: number[][]): number[][] {
  return rows.map((a) => rows.map((b) => sum(a.map((entry, c) => entry * b[c]))));
}

function normalRows(random: Random, columns: number, scale: () => number): number[][] {
  return times(N, scale).map((unit) => times(columns, () => unit * random.normal()));
}

function objectives(random: Random): Immediate<SetFunction>[] {
  const features = normalRows(random, 3, () => 1);
  const twins = features.map((_, i) => features[i % 3].map((entry) => 1e3 * entry + 1e-2 * random.normal()));
  return [
    logDet({ features }),
    logDet({ features: [[0, 0, 0], ...features.slice(1)], similarity: "rbf" }),
    // The memory holds only two columns of the factor.
    logDet({ features, similarity: "euclidean", maxMemory: 4 * 16 * N * 2 }),
    ...[1e-4, 1, 1e3, 1e6].map((unit) => logDet({ kernel: gram(normalRows(random, 2 * N, () => unit)) })),
    logDet({ kernel: gram(normalRows(random, N + 1, () => 10 ** (8 * random.uniform() - 3))) }),
    logDet({ kernel: gram(normalRows(random, 2, () => 1e5)) }),
    logDet({ kernel: gram(twins) }),
    logDet({ kernel: gram(twins).map((row, i) => row.map((entry, j) => entry + 1e-5 * Number(i === j))) }),
    logDet({ kernel: gram(features).map((row) => row.map((entry) => Number(entry.toFixed(4)))) }),
  ];
}

function tune(relaxation: ConcaveRelaxation, x: Float64Array): void {
  for (const work of relaxation.tune!(x, Infinity)) assert.ok(work > 0);
}

Deno.test("every tangent of log-det's relaxations lies above every set of the allowed sizes", () => {
  for (let seed = 0; seed < 8; seed++) {
    const random = new Random(seed);
    for (const [kind, f] of objectives(random).entries()) {
      const most = 1 + (seed + kind) % N;
      const sets = SETS.filter((set) => set.length <= most);
      const values = sets.map((set) => f.value(set));
      const relaxations = f.relaxations!({ least: 0, most });
      assert.ok(relaxations.length);
      for (const relaxation of relaxations) {
        for (let round = 0; round < 6; round++) {
          const vertex = indicator(sets[random.integer(sets.length)], N);
          const x = round % 2 ? vertex : vertex.map(() => random.uniform() * most / N);
          const slopes = new Float64Array(N);
          tune(relaxation, x);
          const constant = relaxation.tangent(x, slopes);
          assert.ok(Number.isFinite(constant));
          for (const [k, set] of sets.entries()) {
            const height = constant + sum(set.map((i) => slopes[i]));
            assert.ok(height >= values[k], `seed ${seed}, kind ${kind}: ${height} < ${values[k]} at ${set}`);
          }
        }
      }
    }
  }
});

Deno.test("log-det's relaxations meet the function at a set of the largest size", () => {
  const random = new Random(1);
  for (const [n, columns, size] of [[9, 3, 5], [13, 20, 6], [150, 37, 21], [150, 11, 140]]) {
    const f = logDet({ features: times(n, () => times(columns, () => random.normal())) });
    const set = random.shuffle(range(n)).slice(0, size);
    const x = indicator(set, n);
    const relaxations = f.relaxations!({ least: 0, most: size });
    assert.equal(relaxations.length, 2);
    for (const relaxation of relaxations) {
      const slopes = new Float64Array(n);
      tune(relaxation, x);
      assertClose(relaxation.tangent(x, slopes) + dot(slopes, x), f.value(set), 1e-6);
    }
  }
});

Deno.test("a kernel that is not positive semidefinite gets linx alone", () => {
  const f = logDet({ kernel: [[1, 1.0001], [1.0001, 1]] });
  assert.equal(f.relaxations!({ least: 0, most: 1 }).length, 1);
});

Deno.test("log-det declines to score swaps where the memory would not hold them", () => {
  const f = logDet({ features: normalRows(new Random(1), 3, () => 1), maxMemory: 4 * 8 * N * 3 });
  assert.ok(f.swaps!([0, 1]));
  assert.equal(f.swaps!([0, 1, 2]), undefined);
});
