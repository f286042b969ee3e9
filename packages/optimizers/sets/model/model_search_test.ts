import { knapsack, partitionMatroid, uniformMatroid } from "@submax/constraints";
import { Random } from "@submax/core";
import { allows, range, sum } from "@submax/core/internal";
import { setFunction } from "@submax/oracles";
import assert from "node:assert/strict";
import { maximize } from "../../maximize.ts";

const N = 30;
const SEEDS = range(6);
const random = new Random(4);
const places = range(N).map(() => [random.uniform(), random.uniform()]);
const homes = range(60).map(() => [random.uniform() ** 2, random.uniform()]);
const near = places.map(([x, y]) => homes.map(([u, v]) => Math.exp(-5 * Math.hypot(x - u, y - v))));
const served = (set: readonly number[]): number => sum(homes.map((_, j) => Math.max(0, ...set.map((i) => near[i][j]))));
const constraints = [
  uniformMatroid({ k: 4 }),
  partitionMatroid({ sizes: [10, 10, 10], capacities: 1 }),
  knapsack({ costs: range(N).map((i) => 2 + i % 3), budget: 11 }),
];

async function meanValue(options: object, declared: object = {}, noise = 0): Promise<number> {
  const results = await Promise.all(SEEDS.map((seed) => {
    const own = new Random(seed);
    const objective = setFunction(N, (set) => served(set) + noise * own.normal(), { noisy: noise > 0, ...declared });
    return maximize({ objective, constraint: constraints[0], seed, ...options });
  }));
  return sum(results.map(({ selected }) => served(selected))) / SEEDS.length;
}

Deno.test("a small budget goes to full feasible sets alone, in full batches, none twice", async () => {
  for (const constraint of constraints) {
    const rounds: number[][][] = [];
    let open = false;
    const objective = setFunction(N, async (set) => {
      if (!open) rounds.push([]);
      open = true;
      rounds.at(-1)!.push(set);
      await new Promise((resolve) => setTimeout(resolve));
      open = false;
      return served(set);
    }, { concurrency: 4 });
    await maximize({ objective, constraint, maxQueries: 40 });
    assert.deepEqual(rounds.map(({ length }) => length), new Array(10).fill(4));
    assert.equal(new Set(rounds.flat().map(String)).size, 40);
    assert.ok(rounds.flat().every((set) => allows(constraint, set) && set.length >= 3));
  }
});

Deno.test("it beats random search under each constraint, with noise too, and more queries do no harm", async () => {
  for (const constraint of constraints) {
    for (const noise of [0, 0.5]) {
      const few = await meanValue({ constraint, maxQueries: 30 }, {}, noise);
      assert.ok(few > await meanValue({ constraint, maxQueries: 30, algorithm: "random-search" }, {}, noise));
      assert.ok(await meanValue({ constraint, maxQueries: 120 }, {}, noise) >= few);
    }
  }
});

Deno.test("features help, and useless ones cost little", async () => {
  const plain = await meanValue({ maxQueries: 15 });
  assert.ok(await meanValue({ maxQueries: 15 }, { features: places }) > plain);
  for (const features of [places.map(() => [random.uniform()]), places.map(() => [1, 1])]) {
    assert.ok(await meanValue({ maxQueries: 15 }, { features }) > 0.96 * plain);
  }
});

Deno.test("samples count by their stated errors", async () => {
  const run = async (states: boolean): Promise<number> =>
    sum(
      await Promise.all(SEEDS.map(async (seed) => {
        const own = new Random(seed);
        const objective = setFunction(N, (set) => {
          const stderr = own.uniform() < 0.5 ? 0.05 : 10;
          const value = served(set) + stderr * own.normal();
          return states ? { value, stderr } : value;
        }, { noisy: true });
        return served((await maximize({ objective, constraint: constraints[0], maxQueries: 90, seed })).selected);
      })),
    );
  assert.ok(await run(true) > 1.03 * await run(false));
});

Deno.test("a run with no limit that is stopped at any moment is no worse than random search", async () => {
  const own = new Random(2);
  const items = range(1500).map(() => range(2 + Math.floor(20 * own.uniform() ** 2)).map(() => own.integer(600)));
  const covered = (set: readonly number[]): number => new Set(set.flatMap((i) => items[i])).size;
  for (const noisy of [false, true]) {
    for (const queries of [150, 400, 1000]) {
      const [ours, baseline] = await Promise.all((["auto", "random-search"] as const).map(async (algorithm) => {
        const stop = new AbortController();
        let asked = 0;
        const objective = setFunction(items.length, (set) => (++asked === queries && stop.abort(), covered(set)), {
          noisy,
        });
        return covered(
          (await maximize({ objective, constraint: uniformMatroid({ k: 6 }), algorithm, signal: stop.signal }))
            .selected,
        );
      }));
      assert.ok(ours >= baseline, `${ours} against ${baseline} after ${queries}`);
    }
  }
});
