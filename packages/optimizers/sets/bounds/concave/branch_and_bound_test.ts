import { partitionMatroid, uniformMatroid } from "@submax/constraints";
import { type Immediate, Random, type SetFunction } from "@submax/core";
import { range } from "@submax/core/internal";
import * as o from "@submax/oracles";
import assert from "node:assert/strict";
import { assertClose, times } from "../../../../../tests/support.ts";
import { byPlan } from "../../../../../tests/by_plan.ts";
import { openSets } from "../../workspace.ts";
import { firstValue } from "../../methods/first_value.ts";
import { concaveBound } from "./concave_bound.ts";

const N = 11;
const ROUNDS = Number(Deno.env.get("ROUNDS") ?? 28);
const SETS = range(2 ** N).map((mask) => range(N).filter((i) => mask >> i & 1));

function objectiveOf(random: Random, kind: number): Immediate<SetFunction> {
  const features = times(N, () => times(8, () => random.integer(2) * random.uniform() + 1e-3));
  const ends = (): number[] => times(25, () => random.integer(N));
  const cut = o.graphCut({ graph: { nodeCount: N, sources: ends(), targets: ends() } });
  const kinds = [
    cut,
    o.featureBased({ features }),
    o.featureBased({ features, concave: "saturating" }),
    o.saturatedCoverage({ features, saturation: 0.3 }),
    o.probabilisticCoverage({ probabilities: features.map((row) => row.map((p) => 0.9 * p)) }),
    o.logDet({ features }),
    o.mixture({ parts: [{ objective: cut }, { objective: o.facilityLocation({ features }) }] }),
  ];
  return kinds[kind % kinds.length];
}

Deno.test("from a random set, branching on a relaxation alone finds and proves what enumeration finds", async () => {
  // With no search beside it, a node that is wrongly dropped loses the optimum.
  const start = [{ ...firstValue, applies: () => true }];
  const plan = { open: openSets, start, improve: [concaveBound] };
  for (let seed = 0; seed < ROUNDS; seed++) {
    const random = new Random(seed);
    const objective = objectiveOf(random, seed);
    const constraint = seed % 2
      ? uniformMatroid({ k: 2 + random.integer(8) })
      : partitionMatroid({ sizes: [4, 4, 3], capacities: times(3, () => 1 + random.integer(3)) });
    const optimum = Math.max(...SETS.filter((set) => constraint.isIndependent(set)).map((set) => objective.value(set)));
    const result = await byPlan(plan, { objective, constraint, seed, maxSeconds: 60 });
    assertClose(result.value, optimum, 1e-10);
    assertClose(result.upperBound!, optimum, 1e-10);
    assert.deepEqual(result.warnings, []);
  }
});
