import { knapsack, linearConstraint, partitionMatroid, uniformMatroid } from "@submax/constraints";
import { type IndexSet, InfeasibleError, Random, type SetConstraint, SubmaxError } from "@submax/core";
import { allows, range, sum } from "@submax/core/internal";
import { facilityLocation, setCover, setFunction } from "@submax/oracles";
import assert from "node:assert/strict";
import { type Algorithm, maximize } from "../mod.ts";

const N = 60;
const random = new Random(1);
const cover = setCover({ sets: range(N).map(() => random.shuffle(range(400)).slice(0, 3 + random.integer(20))) });
const constraints: SetConstraint[] = [
  uniformMatroid({ k: 9 }),
  partitionMatroid({ sizes: [20, 20, 20], capacities: [1, 5, 3] }),
  knapsack({ costs: range(N).map((i) => 1 + i % 5), budget: 25 }),
];

function assertFull(constraint: SetConstraint, set: IndexSet): void {
  assert.ok(allows(constraint, set));
  assert.equal(new Set(set).size, set.length);
  assert.deepEqual(range(N).filter((i) => !set.includes(i) && allows(constraint, [...set, i])), []);
}

Deno.test("a run that is stopped before it starts gives a full, valued set", async () => {
  const algorithms: Algorithm[] = ["auto", "lazy-greedy", "stochastic-greedy", "sieve-streaming", "random", "dbg"];
  for (const algorithm of algorithms) {
    for (const constraint of algorithm === "auto" ? constraints : constraints.slice(0, 1)) {
      for (const limit of [{ signal: AbortSignal.abort() }, { maxSeconds: 0 }]) {
        const result = await maximize({ objective: cover, constraint, algorithm, ...limit });
        assertFull(constraint, result.selected);
        assert.equal(result.value, cover.value(result.selected));
        assert.equal(result.stopReason, "signal" in limit ? "aborted" : "time-limit");
      }
    }
  }
});

Deno.test("an abort during greedy keeps the picks, and fills up by the known gains", async () => {
  const weigh = (set: IndexSet): number => sum(set.map((i) => 1 + i));
  for (const value of [weigh, (set: IndexSet) => Promise.resolve(weigh(set))]) {
    const controller = new AbortController();
    const result = await maximize({
      objective: { domain: "set", dimension: N, value },
      constraint: uniformMatroid({ k: 9 }),
      include: [0],
      algorithm: "lazy-greedy",
      signal: controller.signal,
      onProgress: ({ answer }) => void (answer().length === 3 && controller.abort()),
    });
    assert.equal(result.stopReason, "aborted");
    assert.deepEqual(result.selected.toSorted((a, b) => a - b), [0, ...range(N).slice(-8)]);
    assert.equal(result.value, weigh(result.selected));
  }
});

Deno.test("filling up neither lowers the value nor exceeds the queries", async () => {
  const objective = { ...setFunction(N, (set) => -set.length), monotone: false };
  const stopped = { constraint: constraints[0], signal: AbortSignal.abort() };
  assert.deepEqual((await maximize({ ...stopped, objective })).selected, []);
  assert.equal((await maximize({ ...stopped, objective: cover, maxQueries: 0 })).queries, 0);
});

Deno.test("a stopped noisy run has a full set and a standard error", async () => {
  const controller = new AbortController();
  let calls = 0;
  const value = (set: IndexSet): number => {
    if (++calls === 100) controller.abort();
    return cover.value(set) + random.normal();
  };
  const objective = { ...setFunction(N, value), noisy: true };
  const result = await maximize({ objective, constraint: constraints[1], signal: controller.signal });
  assertFull(constraints[1], result.selected);
  assert.ok(result.standardError! > 0 && Math.abs(result.value - cover.value(result.selected)) < 3);
});

Deno.test("a run that is stopped before any feasible set is known says so", async () => {
  const constraint = linearConstraint({ A: [range(N).map(() => -1)], b: [-2] });
  for (const noisy of [false, true]) {
    await assert.rejects(
      maximize({ objective: { ...cover, noisy }, constraint, signal: AbortSignal.abort() }),
      (error) =>
        error instanceof SubmaxError && !(error instanceof InfeasibleError) && /aborted before any/.test(error.message),
    );
  }
});

Deno.test("under a time limit, a large table has a good full answer before its first sweep", async () => {
  const features = range(15_000).map((i) => range(12).map((j) => Number(i % 12 === j) + 0.01 * random.uniform()));
  const controller = new AbortController();
  const result = await maximize({
    objective: facilityLocation({ features, threads: 1, maxMemory: 1e8 }),
    constraint: uniformMatroid({ k: 12 }),
    maxSeconds: 600,
    signal: controller.signal,
    onProgress: ({ answer }) => void (answer().length === 12 && controller.abort()),
  });
  assert.equal(new Set(result.selected.map((i) => i % 12)).size, 12);
  assert.ok(result.queries < features.length);
});
