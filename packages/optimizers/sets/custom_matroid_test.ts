import { matroid, partitionMatroid, uniformMatroid } from "@submax/constraints";
import { type Matroid, Random, type SetFunction } from "@submax/core";
import { range } from "@submax/core/internal";
import { facilityLocation, graphCut, logDet, setCover } from "@submax/oracles";
import assert from "node:assert/strict";
import { maximize } from "../maximize.ts";

/** Too many elements to enumerate, so that the searches decide the value. */
const N = 36;

function features(random: Random): number[][] {
  return range(N).map(() => range(5).map(() => random.normal()));
}

const OBJECTIVES: Record<string, (random: Random) => SetFunction> = {
  "covers": (random) => setCover({ sets: range(N).map(() => [...new Set(range(7).map(() => random.integer(3 * N)))]) }),
  "cuts": (random) => {
    const ends = (): number[] => range(5 * N).map(() => random.integer(N));
    return graphCut({ graph: { nodeCount: N, sources: ends(), targets: ends() } });
  },
  "facility location": (random) => facilityLocation({ features: features(random), similarity: "rbf" }),
  "log-det": (random) => logDet({ features: features(random), similarity: "rbf" }),
};

const BUILT_IN: Matroid[] = [
  uniformMatroid({ k: 7 }),
  partitionMatroid({ sizes: [6, 12, 18], capacities: [3, 2, 3] }),
];

for (const [name, build] of Object.entries(OBJECTIVES)) {
  Deno.test(`a custom matroid gets the value of the built-in one that it imitates, on ${name}`, async () => {
    for (const [seed, builtIn] of BUILT_IN.entries()) {
      const objective = build(new Random(seed));
      const custom = matroid({ isIndependent: (set) => builtIn.isIndependent(set) });
      const expected = await maximize({ objective, constraint: builtIn, seed });
      const { value } = await maximize({ objective, constraint: custom, seed });
      assert.ok(Math.abs(value / expected.value - 1) < 1e-9, `seed ${seed}: ${value}, not ${expected.value}`);
    }
  });
}
