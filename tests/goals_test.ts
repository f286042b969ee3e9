// How good the other goals' answers are. What they claim is held against enumeration in composed/.
import { budgetPolytope, uniformMatroid } from "@submax/constraints";
import { Random } from "@submax/core";
import { withJournal } from "@submax/evaluators";
import { maximize, type MaximizeOptions, RunError, TargetError } from "@submax/optimizers";
import { continuousFunction, facilityLocation, setFunction, worstCase } from "@submax/oracles";
import assert from "node:assert/strict";
import { subsets, times, total } from "./support.ts";

const N = 14;
const constraint = uniformMatroid({ k: 4 });
const sets = subsets(N).filter((set) => set.length <= 4);

function served(seed: number): (set: readonly number[]) => number {
  const random = new Random(seed);
  const worth = times(20, () => times(N, () => random.uniform() < 0.25 ? random.uniform() : 0));
  return (set) => total(worth.map((row) => Math.max(0, ...set.map((i) => row[i]))));
}

function roots(weights: readonly number[]): (x: Float64Array) => number {
  return (x) => total(weights.map((weight, i) => weight * Math.sqrt(x[i])));
}

function near(found: number, expected: number, share: number): void {
  assert.ok(Math.abs(found - expected) <= share * expected, `${found} is not near ${expected}`);
}

Deno.test("a cost's errors speak in its own sign", async () => {
  const cost = (set: readonly number[]): number => 20 - served(1)(set);
  const least = Math.min(...sets.map(cost));
  const missed = await maximize({ objective: setFunction(N, cost), constraint, minimize: true, target: 1 })
    .catch((error) => error);
  assert.ok(missed instanceof TargetError && missed.proven);
  assert.match(missed.message, /target of 1 cannot be reached: the least that can be is \d/);
  assert.equal(missed.best.value, least);

  let calls = 0;
  const failing = setFunction(N, (set) => calls++ < 30 ? cost(set) : NaN);
  const failed = await maximize({ objective: failing, constraint, minimize: true }).catch((error) => error);
  assert.ok(failed instanceof RunError && "selected" in failed.best);
  assert.equal(failed.best.value, cost(failed.best.selected));
  await assert.rejects(
    maximize({ objective: facilityLocation({ kernel: [[1]] }), constraint, minimize: true }),
    /never falls/,
  );
});

Deno.test("a frontier is near the best at every size on few queries, and asks nothing twice", async () => {
  const f = served(2);
  const asked = new Set<string>();
  const objective = setFunction(N, (set) => (asked.add(`${set.toSorted()}`), f(set)));
  const { frontier, queries } = await maximize({ objective, constraint, frontier: true, maxQueries: 70 });
  assert.deepEqual([frontier!.map(({ spent }) => spent), asked.size], [[1, 2, 3, 4], queries]);
  for (const { spent, value } of frontier!) {
    near(
      value,
      Math.max(...sets.filter((set) => set.length <= spent).map(f)),
      0.05,
    );
  }
});

Deno.test("a built-in objective's frontier has every size, and is no worse than greedy at any", async () => {
  const random = new Random(3);
  const objective = facilityLocation({ features: times(150, () => times(5, () => random.uniform())) });
  const problem = { objective, constraint: uniformMatroid({ k: 40 }), maxQueries: 20_000 };
  const { frontier } = await maximize({ ...problem, frontier: true });
  const { selected } = await maximize({ ...problem, algorithm: "lazy-greedy" });
  assert.equal(frontier!.length, 40);
  for (const { spent, value } of frontier!) assert.ok(value >= objective.value(selected.slice(0, spent)) - 1e-9);
});

Deno.test("a worst case finds the best set of black boxes, and its journal replays the parts", async () => {
  const parts = [4, 5, 6].map(served);
  const path = await Deno.makeTempFile();
  for (const replays of [false, true]) {
    const worst = worstCase({ parts: parts.map((f) => ({ objective: setFunction(N, f) })) });
    await using objective = withJournal(worst, { path, id: "seasons" });
    const result = await maximize({ objective, constraint, maxQueries: 200 });
    assert.equal(result.value, Math.max(...sets.map((set) => Math.min(...parts.map((f) => f(set))))));
    assert.deepEqual(result.parts, parts.map((f) => f(result.selected)));
    assert.equal(objective.replayed, replays ? result.queries : 0);
  }
  await Deno.remove(path);
});

Deno.test("each goal goes on past skipped failures, asks none again, and lists them", async () => {
  const failed: string[] = [];
  const flaky = <Q extends ArrayLike<number>>(f: (query: Q) => number, fails: (query: Q) => boolean) => (query: Q) => {
    if (!fails(query)) return f(query);
    failed.push(`${query instanceof Float64Array ? query : Array.from(query).sort()}`);
    return NaN;
  };
  const onFailure = "skip";
  const ofSets = setFunction(N, flaky<number[]>(served(4), (set) => total(set) % 4 === 1), { onFailure });
  const ofPoints = continuousFunction(4, flaky(roots([4, 3, 2, 1]), (x) => x[0] > 0 && x[1] > 0 && !x[2]), {
    onFailure,
  });
  const problems: MaximizeOptions[] = [
    { objective: ofSets, constraint, frontier: true },
    { objective: worstCase({ parts: [{ objective: ofSets }, { objective: setFunction(N, served(5)) }] }), constraint },
    { objective: ofPoints, constraint: budgetPolytope({ dimension: 4, budget: 1 }), maxActive: 2 },
  ];
  for (const problem of problems) {
    failed.length = 0;
    const result = await maximize({ ...problem, maxQueries: 150 });
    const answers = [result, ...result.frontier ?? []].map((one) => "x" in one ? one.x! : one.selected!.toSorted());
    assert.deepEqual([result.failures!.length, new Set(failed).size], [failed.length, failed.length]);
    assert.ok(result.value > 4 && answers.every((answer) => !failed.includes(`${answer}`)));
  }
});

Deno.test("a worst case on points balances its parts", async () => {
  // 2√x = √y and x + y = 5 give x = 1.
  const parts = [[2, 0], [0, 1]].map((weights) => ({ objective: continuousFunction(2, roots(weights), { upper: 5 }) }));
  const budget = budgetPolytope({ dimension: 2, budget: 5 });
  near((await maximize({ objective: worstCase({ parts }), constraint: budget, maxQueries: 150 })).value, 2, 0.002);
});

Deno.test("a floor counts as active, and lowerIfActive drops a channel that is not worth its least", async () => {
  const problem = { constraint: budgetPolytope({ dimension: 4, budget: 10 }), maxQueries: 150 };
  const objective = (lower?: number[]): ReturnType<typeof continuousFunction> =>
    continuousFunction(4, roots([4, 3, 0.5, 0.1]), { upper: 10, lower });
  const floored = await maximize({ ...problem, objective: objective([0, 0, 0, 1]), maxActive: 2 });
  near(floored.value, 12.1, 1e-6);
  const optional = await maximize({ ...problem, objective: objective(), lowerIfActive: 3 });
  near(optional.value, 5 * Math.sqrt(10), 1e-4);
  assert.deepEqual([...optional.x.slice(2)], [0, 0]);
  await assert.rejects(maximize({ ...problem, objective: objective([1, 1, 1, 0]), maxActive: 2 }), /as lowerIfActive/);
});
