import assert from "node:assert/strict";
import { knapsack, partitionMatroid, uniformMatroid } from "@submax/constraints";
import { Random, type SetFunction } from "@submax/core";
import { allows } from "@submax/core/internal";
import * as o from "@submax/oracles";
import { assertClose, randomCover, subsets, times, total } from "../../../../../tests/support.ts";
import { maximize, selectFromStream } from "../../../mod.ts";

const ALL = subsets(9), choose = (k: number) => uniformMatroid({ k });
const SHARES = {
  "lazy-greedy": 0.63,
  "naive-greedy": 0.63,
  "threshold-greedy": 0.58,
  "stochastic-greedy": 0.62,
  "sieve-streaming": 0.4,
  "random-greedy": 0,
  "auto": 0.63,
};

Deno.test("each greedy method is feasible, keeps its guarantee and its budget, and gives ranked gains", async () => {
  for (let seed = 0; seed < 5; seed++) {
    const random = new Random(seed), features = times(9, () => times(4, () => random.normal()));
    const constraints = [
      choose(3),
      partitionMatroid({ sizes: [4, 5], capacities: 2 }),
      knapsack({ costs: times(9, () => random.integer(4)), budget: 4 }),
    ];
    for (
      const objective of [
        o.setFunction(9, randomCover(9, random)),
        o.facilityLocation({ features }),
        o.logDet({ features }),
      ]
    ) {
      for (const constraint of constraints) {
        const f = (set: number[]) => objective.value(set) as number,
          optimum = Math.max(...ALL.filter((set) => allows(constraint, set)).map(f));
        for (const algorithm of Object.keys(SHARES) as (keyof typeof SHARES)[]) {
          const { selected, gains, value, upperBound } = await maximize({ objective, constraint, algorithm, seed });
          assert.ok(
            allows(constraint, selected) && new Set(selected).size === selected.length && upperBound! >= optimum - 1e-9,
          );
          assertClose(value, f(selected));
          if (constraint === constraints[0]) {
            assert.ok(value >= SHARES[algorithm] * optimum, `${algorithm}: ${value / optimum}`);
          }
          if (algorithm !== "auto" || objective.incremental) {
            selected.forEach((_, k) => assertClose(total(gains!.slice(0, k + 1)), f(selected.slice(0, k + 1))));
          }
          assert.ok((await maximize({ objective, constraint, algorithm, maxQueries: 12 })).queries <= 12);
        }
      }
    }
  }
});

Deno.test("lazy greedy behind the screen picks what naive greedy picks on the full kernel", async () => {
  const random = new Random(1), features = times(300, () => times(16, () => random.normal()));
  const kernel = features.map((a) =>
    features.map((b) => total(a.map((x, c) => x * b[c])) / Math.hypot(...a) / Math.hypot(...b))
  );
  const { selected } = await maximize({
    objective: o.facilityLocation({ kernel }),
    constraint: choose(25),
    algorithm: "naive-greedy",
  });
  for (const simd of [true, false]) {
    const objective = o.facilityLocation({ features, simd });
    assert.deepEqual(
      (await maximize({ objective, constraint: choose(25), algorithm: "lazy-greedy" })).selected,
      selected,
    );
  }
});

Deno.test("a function that is not monotone gets a valid bound, and random greedy's 1/e", async () => {
  for (let seed = 0; seed < 6; seed++) {
    const random = new Random(seed), ends = () => times(20, () => random.integer(9)), constraint = choose(3 + seed);
    const objective = o.graphCut({ graph: { nodeCount: 9, sources: ends(), targets: ends() } });
    const optimum = Math.max(...ALL.filter((set) => allows(constraint, set)).map(objective.value));
    const { value, upperBound } = await maximize({ objective, constraint });
    assert.ok(value >= 0.9 * optimum && upperBound! >= optimum);
    const runs = await Promise.all(
      times(20, (seed) => maximize({ objective, constraint, seed, algorithm: "random-greedy" })),
    );
    assert.ok(total(runs.map((run) => run.value)) / 20 >= optimum / Math.E);
    assert.match((await maximize({ objective, constraint, algorithm: "lazy-greedy" })).warnings[0], /not monotone/);
  }
});

Deno.test("a costly objective is searched through its sketch, and valued exactly", async () => {
  const random = new Random(2),
    features = times(400, () => times(5, () => random.normal())),
    exact = o.facilityLocation({ features });
  const objective: SetFunction = {
    ...exact,
    incremental: () => ({ ...exact.incremental!(), cost: 1.2e7 }),
    sketch: () => o.facilityLocation({ features, represent: features.slice(0, 150) }),
    nearby: undefined,
  };
  const { stages, value, selected, upperBound } = await maximize({ objective, constraint: choose(8) });
  const greedy = await maximize({ objective: exact, constraint: choose(8), algorithm: "lazy-greedy" });
  assert.deepEqual(stages, ["lazy greedy on a sample", "lazy greedy on a shortlist"]);
  assertClose(value, exact.value(selected));
  assert.ok(value >= 0.98 * greedy.value && upperBound! >= greedy.value);
});

Deno.test("a sampled objective reports fresh samples and a confidence", async () => {
  const graph = { nodeCount: 5, sources: [0, 0, 3], targets: [1, 2, 4], directed: true };
  const result = await maximize({ objective: o.cascadeInfluence({ graph, probability: 0.5 }), constraint: choose(2) });
  assert.deepEqual([result.selected, result.confidence, result.stopReason], [[0, 3], 0.99, "completed"]);
  assertClose(result.value, 3.5, 4 * result.standardError!);
  assert.ok(result.upperBound! >= 3.5);
});

Deno.test("a stream is sieved with a bounded number of queries for each item", async () => {
  const worth = (i: number) => 1.001 ** i, best = worth(4999) + worth(4998) + worth(4997);
  const { value, queries, items, selected } = await selectFromStream({
    items: Array(5000).keys(),
    value: (set) => total(set.map(worth)),
    k: 3,
  });
  assert.ok(value >= 0.4 * best && queries < 22 * 5000);
  assert.deepEqual(items, selected);
});
