import {
  budgetPolytope,
  intersection,
  knapsack,
  linearConstraint,
  partitionMatroid,
  uniformMatroid,
} from "@submax/constraints";
import { Random } from "@submax/core";
import { allows, range, sum } from "@submax/core/internal";
import { withJournal } from "@submax/evaluators";
import { continuousFunction, setCover, setFunction } from "@submax/oracles";
import assert from "node:assert/strict";
import { maximize } from "../../maximize.ts";
import { RunError, TargetError } from "../../result.ts";

const ROUNDS = Number(Deno.env.get("ROUNDS") ?? 24);
const SIZE = 9;
/** The least spending that reaches t is t² / 14. */
const roots = (x: Float64Array): number => x.reduce((total, amount, i) => total + (i + 1) * Math.sqrt(amount), 0);
const constraint = budgetPolytope({ dimension: 3, budget: 100 });

Deno.test("sets reach a target with the least spending, as enumeration shows", async () => {
  const subsets = range(2 ** SIZE).map((mask) => range(SIZE).filter((i) => mask >> i & 1));
  for (const seed of range(ROUNDS)) {
    const random = new Random(seed);
    const sets = range(SIZE).map(() => range(16).filter(() => random.uniform() < 0.25));
    const covered = (set: readonly number[]): number => new Set(set.flatMap((i) => sets[i])).size;
    const priced = seed % 4 > 1;
    const costs = range(SIZE).map(() => !priced ? 1 : seed % 8 < 4 ? 2 + random.integer(5) : 1 + random.uniform());
    const groups = partitionMatroid({ sizes: [4, 5], capacities: 3 });
    const purse = knapsack({ costs, budget: 0.6 * sum(costs) });
    const constraint = [uniformMatroid({ k: 7 }), groups, purse, intersection([groups, purse])][seed % 4];
    const include = seed % 5 ? [] : [2];
    const feasible = subsets.filter((set) => allows(constraint, set) && include.every((i) => set.includes(i)));
    const target = 6 + random.integer(11);
    const objective = seed % 3 ? setFunction(SIZE, covered, { feasibleOnly: seed % 3 === 2 }) : setCover({ sets });
    const result = await maximize({ objective, constraint, include, target, seed }).catch((error: Error) => error);
    const most = Math.max(...feasible.map(covered));
    if (result instanceof Error) {
      assert.ok(result instanceof TargetError && most < target && result.best.value === most, result);
      continue;
    }
    const cost = (set: number[]): number => sum(set.map((i) => costs[i]));
    const least = Math.min(...feasible.filter((set) => covered(set) >= target).map(cost));
    assert.ok(allows(constraint, result.selected) && include.every((i) => result.selected.includes(i)));
    assert.ok(result.value === covered(result.selected) && result.value >= target);
    assert.ok(Math.abs(cost(result.selected) - least) < 1e-9 && Math.abs(result.spent! - least) < 1e-9, `seed ${seed}`);
    assert.ok((result.spentBound ?? 0) <= least + 1e-9, `seed ${seed}`);
    assert.equal(result.stopReason === "optimal", result.spentBound === result.spent, `seed ${seed}`);
  }
});

Deno.test("costs of 0 and 1 are costs, whatever counts stand beside them", async () => {
  const worth = [10, 4, 4, 4];
  const objective = setFunction(4, (set) => sum(set.map((i) => worth[i])));
  const costs = [1, 0, 0, 0];
  const purse = knapsack({ costs, budget: 1 });
  for (
    const constraint of [
      purse,
      intersection([purse]),
      intersection([uniformMatroid({ k: 3 }), purse]),
      intersection([purse, partitionMatroid({ sizes: [2, 2], capacities: 2 })]),
      linearConstraint({ A: [[1, 1, 1, 1], costs], b: [3, 1] }),
    ]
  ) {
    const { selected, spent, warnings } = await maximize({ objective, constraint, target: 10 });
    assert.deepEqual([selected.toSorted(), spent, warnings], [[1, 2, 3], 0, []]);
  }
  const both = intersection([purse, knapsack({ costs: [2, 3, 3, 3], budget: 9 })]);
  assert.match((await maximize({ objective, constraint: both, target: 10 })).warnings[0], /limit on a group/);
});

Deno.test("points reach a target in few queries, none of them repeated", async () => {
  const asked: string[] = [];
  const objective = continuousFunction(3, (x) => (asked.push(x.join()), roots(x)), { upper: 100 });
  const result = await maximize({ objective, constraint, target: 7 });
  assert.ok(result.value >= 7 && result.spent! < 3.5 * 1.001 && result.upperBound === null);
  assert.deepEqual([new Set(asked).size, result.queries], [asked.length, asked.length]);
  assert.ok(asked.length < 150, `${asked.length}`);
});

Deno.test("a gap is a share of the spending, and its bound holds", async () => {
  const objective = continuousFunction(3, roots, { upper: 100, concave: true });
  const { spent, spentBound, stopReason } = await maximize({ objective, constraint, target: 14, gap: 0.05 });
  assert.ok(spentBound! <= 14 && spentBound! >= 0.95 * spent! && stopReason === "gap", `${spentBound}`);
});

Deno.test("floors count as spent, and a start is compared with", async () => {
  const objective = continuousFunction(3, roots, { lower: [4, 0, 0], upper: 100, feasibleOnly: true });
  const { spent, start } = await maximize({ objective, constraint, target: 15, start: [25, 25, 25] });
  assert.ok(Math.abs(spent! - 17) < 0.02, `${spent}`);
  assert.equal(start?.value, 30);
});

Deno.test("limits, progress and failures hold over the whole search", async () => {
  const objective = continuousFunction(3, roots, { upper: 100 });
  for (const maxQueries of [1, 5, 30]) {
    const counts: number[] = [];
    const onProgress = ({ queries }: { queries: number }): void => void counts.push(queries);
    const result = await maximize({ objective, constraint, target: 14, maxQueries, onProgress });
    assert.ok(result.queries <= maxQueries && result.value >= 14);
    assert.deepEqual(counts, counts.toSorted((a, b) => a - b));
  }
  const controller = new AbortController();
  const onProgress = ({ queries }: { queries: number }): void => void (queries > 15 && controller.abort());
  const aborted = await maximize({ objective, constraint, target: 14, signal: controller.signal, onProgress });
  assert.ok(aborted.stopReason === "aborted" && aborted.value >= 14);
  let calls = 0;
  const failing = continuousFunction(3, (x) => ++calls > 20 ? NaN : roots(x), { upper: 100 });
  await assert.rejects(
    maximize({ objective: failing, constraint, target: 14 }),
    (error) => error instanceof RunError && error.best.value >= 14 && error.best.queries === 21,
  );
  await assert.rejects(maximize({ objective, constraint, target: 14, algorithm: "bcg" }), /cannot search for a target/);
});

Deno.test("a resumed search ends as one that was never stopped", async () => {
  for (const step of [undefined, 0.25]) {
    const path = await Deno.makeTempFile();
    const solve = async (calls: number) => {
      const limited = continuousFunction(3, (x) => calls-- > 0 ? roots(x) : NaN, { upper: 100, step });
      await using objective = withJournal(limited, { path, id: "roots" });
      return await maximize({ objective, constraint, target: 13 });
    };
    await assert.rejects(solve(25), RunError);
    const plain = await maximize({
      objective: continuousFunction(3, roots, { upper: 100, step }),
      constraint,
      target: 13,
    });
    assert.deepEqual((await solve(plain.queries - 25)).x, plain.x);
    await Deno.remove(path);
  }
});

Deno.test("under noise the true value reaches the target, at little more than the least spending", async () => {
  const random = new Random(3);
  const objective = continuousFunction(3, (x) => roots(x) + 0.2 * random.normal(), { upper: 100, noisy: true });
  const { x, spent, queries, spentBound } = await maximize({ objective, constraint, target: 14, maxQueries: 600 });
  assert.ok(roots(x) > 13.9 && spent! < 15.5 && queries <= 600 && spentBound === undefined, `${roots(x)}, ${spent}`);
});
