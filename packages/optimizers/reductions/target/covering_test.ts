import { intersection, knapsack, partitionMatroid, uniformMatroid } from "@submax/constraints";
import { Random, type SetFunction } from "@submax/core";
import { allows, range, sum } from "@submax/core/internal";
import { setCover, setFunction } from "@submax/oracles";
import assert from "node:assert/strict";
import { RunContext } from "../../engine/context.ts";
import { maximize } from "../../maximize.ts";
import type { Problem, Progress } from "../../problem.ts";
import { type SetResult, TargetError } from "../../result.ts";
import { reduced } from "../../solve.ts";
import { auto } from "../../solvers/auto.ts";

const ROUNDS = Number(Deno.env.get("ROUNDS") ?? 120);
const SIZE = 12;
const SUBSETS = range(2 ** SIZE).map((mask) => range(SIZE).filter((i) => mask >> i & 1));
const COSTS: ((random: Random) => number)[] = [
  () => 1,
  (random) => random.integer(6),
  (random) => (5 + random.integer(9)) / 10,
  (random) => 1 + random.uniform(),
];

/** Each item has a few coverers, so that reductions leave something to search. */
function randomSets(random: Random, elements: number, items: number, coverers: number): number[][] {
  const sets = range(elements).map((): number[] => []);
  for (const item of range(items)) {
    for (const element of random.shuffle(range(elements)).slice(0, coverers)) sets[element].push(item);
  }
  return sets;
}

async function firstCover(problem: Problem): Promise<SetResult> {
  const goal = { firstAnswer: true };
  const found = await RunContext.open(problem, (context) => reduced(auto).solve(problem, context.child({ goal })));
  return found.result as SetResult;
}

Deno.test("least covers, their bounds and their refusals agree with enumeration", async () => {
  for (const seed of range(ROUNDS)) {
    const random = new Random(seed);
    const items = 5 + random.integer(30);
    const weights = range(items).map(() => seed % 3 ? random.integer(4) : random.uniform());
    const objective = setCover({ sets: randomSets(random, SIZE, items, 2 + random.integer(3)), weights });
    const costs = range(SIZE).map(() => COSTS[seed % 4](random));
    const cost = (set: readonly number[]): number => sum(set.map((i) => costs[i]));
    const include = random.integer(4) ? [] : [2];
    const exclude = random.integer(4) ? [] : [3, 7];
    const allowed = SUBSETS.filter((set) =>
      include.every((i) => set.includes(i)) && !exclude.some((i) => set.includes(i))
    );
    const all = objective.value(allowed.at(-1)!);
    const partial = seed % 7 < 2;
    const target = partial ? (0.6 + 0.4 * random.uniform()) * all : all;
    const covers = allowed.filter((set) => objective.value(set) > target - 1e-12);
    const budget = Math.max(cost(include), Math.min(...covers.map(cost)) * [0.95, 1, 1.2, 9][random.integer(4)]);
    const purse = knapsack({ costs, budget });
    const grouped = random.integer(4) === 0;
    const constraint = grouped ? intersection([purse, partitionMatroid({ sizes: [6, 6], capacities: [2, 5] })]) : purse;
    const least = Math.min(...covers.filter((set) => allows(constraint, set)).map(cost));
    const most = Math.max(...allowed.filter((set) => allows(constraint, set)).map((set) => objective.value(set)));
    const problem = {
      objective,
      constraint,
      include,
      exclude,
      seed,
      target: seed % 5 && !partial ? "all" as const : target,
    };
    for (const solve of [maximize<SetFunction>, firstCover]) {
      const result = await solve(problem).catch((error: Error) => error);
      if (result instanceof Error) {
        assert.ok(result instanceof TargetError && least === Infinity, `seed ${seed}: ${result.stack}`);
        assert.ok(
          (result.proven || grouped || partial) && (result.best.upperBound ?? Infinity) > most - 1e-12,
          `seed ${seed}`,
        );
        continue;
      }
      const { selected, value, spent, spentBound = 0, stopReason } = result;
      assert.ok(
        allows(constraint, selected) && covers.some((set) => `${set}` === `${selected.toSorted((a, b) => a - b)}`),
      );
      assert.ok(
        Math.abs(value - objective.value(selected)) < 1e-12 && Math.abs(spent! - cost(selected)) < 1e-9,
        `seed ${seed}`,
      );
      assert.ok(spentBound < least + 1e-9, `seed ${seed}`);
      if (solve !== firstCover && !grouped && !partial) {
        assert.deepEqual([stopReason, spentBound], ["optimal", spent], `${seed}`);
      }
    }
  }
});

Deno.test("a cover stops at a gap, an abort or no time with a whole answer, and shows its progress", async () => {
  const objective = setCover({ sets: randomSets(new Random(1), 300, 600, 8) });
  const problem = { objective, constraint: uniformMatroid({ k: 300 }), target: "all" as const };
  const sizes: number[] = [];
  const controller = new AbortController();
  function onProgress({ answer }: Progress): void {
    if (sizes.push(answer().length) === 2) controller.abort();
  }
  const aborted = await maximize({ ...problem, signal: controller.signal, onProgress });
  const hurried = await maximize({ ...problem, maxSeconds: 0, maxQueries: 0 });
  const near = await maximize({ ...problem, gap: 0.4 });
  assert.deepEqual([aborted, hurried, near].map(({ stopReason }) => stopReason), ["aborted", "time-limit", "gap"]);
  for (const { selected } of [aborted, hurried, near]) assert.equal(objective.value(selected), 600);
  assert.equal(aborted.spent, sizes.at(-1));
  assert.ok(sizes[1] < sizes[0] && near.spentBound! >= 0.6 * near.spent!);
});

Deno.test('"all" is the value of all allowed elements of any monotone set function', async () => {
  const heights = [[3, 0], [0, 2], [2, 1], [9, 9]];
  const value = (set: readonly number[]): number =>
    sum([0, 1].map((j) => Math.max(0, ...set.map((i) => heights[i][j]))));
  const problem = { objective: setFunction(4, value), constraint: uniformMatroid({ k: 4 }), target: "all" as const };
  assert.deepEqual((await maximize(problem)).selected, [3]);
  assert.deepEqual((await maximize({ ...problem, exclude: [3] })).selected.toSorted(), [0, 1]);
  await assert.rejects(maximize({ ...problem, exclude: [3], constraint: uniformMatroid({ k: 1 }) }), { target: 5 });
  await assert.rejects(maximize({ ...problem, objective: setFunction(4, value, { monotone: false }) }), /monotone/);
  await assert.rejects(maximize({ ...problem, objective: setFunction(4, value, { noisy: true }) }), /exact values/);
  await assert.rejects(maximize({ ...problem, target: "most" as "all" }), /a finite number or "all"/);
});
