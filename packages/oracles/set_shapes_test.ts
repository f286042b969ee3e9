import { type Immediate, Random, type SetFunction } from "@submax/core";
import { range } from "@submax/core/internal";
import assert from "node:assert/strict";
import * as oracles from "./mod.ts";

const N = 5;
const TOLERANCE = 1e-9;

/** The shape that the values of all sets show. */
function trueShape(f: Immediate<SetFunction>): { monotone: boolean; submodular: boolean } {
  const values = range(2 ** N).map((mask) => f.value(range(N).filter((i) => mask >> i & 1)));
  const slack = TOLERANCE * Math.max(...values.map(Math.abs));
  const gain = (mask: number, i: number): number => values[mask | 1 << i] - values[mask];
  const always = (holds: (mask: number, i: number) => boolean): boolean =>
    values.every((_, mask) => range(N).every((i) => mask >> i & 1 || holds(mask, i)));
  return {
    monotone: always((mask, i) => gain(mask, i) >= -slack),
    submodular: always((mask, i) => range(N).every((j) => j === i || gain(mask | 1 << j, i) <= gain(mask, i) + slack)),
  };
}

function builtIns(random: Random): Record<string, Immediate<SetFunction>> {
  const table = (columns: number, entry: () => number): number[][] => range(N).map(() => range(columns).map(entry));
  const features = table(3, () => random.integer(3) ? random.normal() : 0);
  const chances = table(4, () => [0, 1, random.uniform()][random.integer(3)]);
  const signed = table(N, () => random.normal());
  const diagonal = 8 * random.integer(2);
  const kernel = signed.map((row, i) => row.map((entry, j) => i === j ? diagonal : entry + signed[j][i]));
  const gram = features.map((a) => features.map((b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2]));
  const graph = {
    nodeCount: N,
    sources: range(6).map(() => random.integer(N)),
    targets: range(6).map(() => random.integer(N)),
  };
  const penalty = random.uniform();
  const similarity = (["cosine", "rbf", "euclidean"] as const)[random.integer(3)];
  const cover = oracles.setCover({ covers: chances });
  return {
    cover,
    facility: oracles.facilityLocation({ kernel: signed }),
    saturated: oracles.saturatedCoverage({ kernel: signed, saturation: penalty }),
    features: oracles.featureBased({
      features: chances,
      concave: (["sqrt", "log", "saturating"] as const)[random.integer(3)],
    }),
    probabilistic: oracles.probabilisticCoverage({ probabilities: chances }),
    oneHop: oracles.oneHopInfluence({ graph }),
    cutOfKernel: oracles.graphCut({ kernel, penalty }),
    cutOfFeatures: oracles.graphCut({ features, similarity, penalty }),
    cutOfGraph: oracles.graphCut({ graph: { ...graph, weights: range(6).map(() => random.normal()) }, penalty }),
    logDetOfFeatures: oracles.logDet({ features, similarity }),
    logDetOfKernel: oracles.logDet({ kernel: gram }),
    mixture: oracles.mixture({
      parts: [{ objective: cover }, { objective: oracles.logDet({ features }) }, {
        objective: oracles.graphCut({ graph }),
        weight: 0,
      }],
    }),
  };
}

Deno.test("each built-in set function declares the shape that its values show", () => {
  for (let seed = 0; seed < 60; seed++) {
    for (const [name, f] of Object.entries(builtIns(new Random(seed)))) {
      assert.deepEqual(f.shape, trueShape(f), `${name}, seed ${seed}`);
    }
  }
});

Deno.test("a kernel that is semidefinite only up to its digits leaves monotonicity open", () => {
  assert.deepEqual(oracles.logDet({ kernel: [[1, 0], [0, -1e-5]] }).shape, { submodular: true });
});

Deno.test("a kernel that is symmetric only up to its digits gives a set one value in any order", () => {
  const cut = oracles.graphCut({ kernel: [[0, 1, 1e6], [2, 0, 0], [1e6, 0, 0]] });
  assert.equal(cut.value([0, 1]), cut.value([1, 0]));
});

Deno.test("a mixture declares only what all its parts do, and noise changes nothing", () => {
  const cover = oracles.setCover({ sets: [[0], [1]] });
  const cut = oracles.graphCut({ graph: { nodeCount: 2, sources: [0], targets: [1] } });
  const own = oracles.setFunction(2, (set) => set.length ** 2);
  assert.deepEqual(oracles.mixture({ parts: [{ objective: cover }, { objective: cut }] }).shape, { submodular: true });
  assert.deepEqual(oracles.mixture({ parts: [{ objective: cover }, { objective: own }] }).shape, {});
  assert.deepEqual(oracles.withNoise(cut, { sigma: 1 }).shape, { monotone: false, submodular: true });
});
