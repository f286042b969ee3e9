import assert from "node:assert/strict";
import * as c from "@submax/constraints";
import { type IndexSet, InfeasibleError, Random, type SetConstraint, type SetFunction } from "@submax/core";
import { allows } from "@submax/core/internal";
import { oneHopInfluence, probabilisticCoverage, setFunction } from "@submax/oracles";
import { assertClose, randomCover, randomMatroids, subsets, times, total } from "../../../tests/support.ts";
import { type Assumption, maximize, RunError } from "../mod.ts";

const N = 8, ALL = subsets(N), choose = (k: number) => c.uniformMatroid({ k });

function constraints(random: Random): SetConstraint[] {
  const row = () => times(N, () => random.integer(5)), matroids = randomMatroids(N, random);
  return [
    ...matroids,
    c.transversalMatroid({ slots: times(N, () => times(random.integer(3), () => random.integer(4))) }),
    c.knapsack({ costs: row(), budget: 5 }),
    c.linearConstraint({ A: [row(), row()], b: [6, 5] }),
    c.linearConstraint({ A: [times(N, () => 1), times(N, (i) => i < 3 ? -1 : 0)], b: [3, -2] }),
    c.intersection([matroids[1], matroids[3]]),
    c.intersection([matroids[4], c.knapsack({ costs: row(), budget: 6 })]),
  ];
}

function objectives(random: Random): SetFunction[] {
  const ends = () => times(10, () => random.integer(N));
  return [
    setFunction(N, randomCover(N, random)),
    probabilisticCoverage({ probabilities: times(N, () => times(5, () => random.uniform() ** 3)) }),
    oneHopInfluence({ graph: { nodeCount: N, sources: ends(), targets: ends() } }),
  ];
}

Deno.test("under every constraint the answer is feasible and the bound holds, whatever the budget", async () => {
  let optimal = 0, unlimited = 0;
  for (let seed = 0; seed < 4; seed++) {
    const random = new Random(seed);
    for (const constraint of constraints(random)) {
      for (const objective of objectives(random)) {
        const feasible = ALL.filter((set) => allows(constraint, set)), forced = seed % 2 === 1;
        const include = forced ? feasible.at(-1)!.slice(0, 1) : [], exclude = forced && include[0] !== 0 ? [0] : [];
        const valid = (set: IndexSet) => include.every((i) => set.includes(i)) && !exclude.some((i) => set.includes(i));
        const optimum = Math.max(...feasible.filter(valid).map((set) => objective.value(set) as number));
        for (const maxQueries of [3, 14, 400]) {
          const result = await maximize({ objective, constraint, include, exclude, maxQueries, seed });
          assert.ok(allows(constraint, result.selected) && valid(result.selected));
          assert.ok(result.queries <= maxQueries && (result.upperBound ?? Infinity) >= optimum - 1e-12);
          assert.ok(result.upperBound !== null || maxQueries < 400);
          assertClose(result.value, objective.value(result.selected) as number);
          if (maxQueries === 400) unlimited++, optimal += +(result.value >= optimum - 1e-9);
        }
      }
    }
  }
  assert.ok(optimal >= 0.97 * unlimited, `${optimal} of ${unlimited} optimal`);
});

Deno.test("no set is paid for twice, and every call is counted", async () => {
  for (const width of [1, 5]) {
    const f = randomCover(30, new Random(1)), seen: string[] = [];
    const objective = setFunction(30, (set) => (seen.push(set.toSorted((a, b) => a - b).join()), f(set)));
    const { queries } = await maximize({ objective, constraint: choose(6), maxQueries: 1500, width });
    assert.deepEqual([seen.length, new Set(seen).size], [queries, queries]);
  }
});

Deno.test("it escapes the trap in which greedy gets a half", async () => {
  const covers = [["a", "tip"], ["b"], ["a"]], worth: Record<string, number> = { a: 1, b: 1, tip: 0.01 };
  const objective = setFunction(3, (set) => total([...new Set(set.flatMap((i) => covers[i]))].map((x) => worth[x])));
  const constraint = c.partitionMatroid({ sizes: [2, 1], capacities: 1 });
  assert.equal((await maximize({ objective, constraint, algorithm: "lazy-greedy" })).value, 1.01);
  assert.equal((await maximize({ objective, constraint })).value, 2);
});

Deno.test("limits at their extremes", async () => {
  const objective = setFunction(4, (set) => Math.sqrt(total(set.map((i) => i + 1))));
  const cases: [SetConstraint, number[]][] = [
    [choose(0), []],
    [choose(9), [0, 1, 2, 3]],
    [c.partitionMatroid({ sizes: [2, 2], capacities: [1, 0] }), [1]],
    [c.partitionMatroid({ sizes: [2, 0, 2], capacities: 1 }), [1, 3]],
    [c.knapsack({ costs: [0, 0, 0, 0], budget: 0 }), [0, 1, 2, 3]],
    [c.knapsack({ costs: [0, 1, 1, 9], budget: 1 }), [0, 2]],
  ];
  for (const [constraint, expected] of cases) {
    assert.deepEqual((await maximize({ objective, constraint })).selected.sort(), expected);
  }
  assert.deepEqual((await maximize({ objective: setFunction(1, total), constraint: choose(1) })).selected, [0]);
  await assert.rejects(maximize({ objective, constraint: choose(1), include: [0, 1] }), InfeasibleError);
});

Deno.test("tied and zero gains never choose an element twice", async () => {
  for (const f of [() => 0, (set: number[]) => set.length, (set: number[]) => Math.min(1, set.length)]) {
    const { selected } = await maximize({ objective: setFunction(9, f), constraint: choose(4) });
    assert.deepEqual([selected.length, new Set(selected).size], [4, 4]);
  }
});

Deno.test("neither an offset nor a scale changes the answer's quality", async () => {
  const f = randomCover(N, new Random(5)), optimum = Math.max(...ALL.filter((set) => set.length <= 3).map(f));
  for (const [scale, offset] of [[1, 100], [1, -100], [1e-12, 0], [1e12, 0]]) {
    const objective = setFunction(N, (set) => offset + scale * f(set));
    const { selected, upperBound, warnings } = await maximize({ objective, constraint: choose(3) });
    assertClose(f(selected), optimum);
    assert.ok((upperBound! - offset) / scale >= optimum - 1e-9 && !warnings.length);
  }
});

Deno.test("fewer queries than elements still fill the set", async () => {
  const f = randomCover(200, new Random(2));
  for (const maxQueries of [1, 2, 7, 60]) {
    const result = await maximize({ objective: setFunction(200, f), constraint: choose(5), maxQueries });
    assert.ok(result.queries <= maxQueries && result.selected.length === 5);
    assertClose(result.value, f(result.selected));
  }
  const none = await maximize({ objective: setFunction(200, f), constraint: choose(5), maxQueries: 0 });
  assert.deepEqual([none.queries, none.value, none.stopReason], [0, NaN, "query-budget"]);
});

Deno.test("an oracle may change or keep the array it is given", async () => {
  const f = randomCover(12, new Random(3)), kept: [number[], string][] = [];
  const solve = (value: (set: number[]) => number) =>
    maximize({ objective: { domain: "set", dimension: 12, value }, constraint: choose(3) }).then((r) => r.selected);
  const expected = await solve(f);
  assert.deepEqual(await solve((set) => f(set.splice(0))), expected);
  assert.deepEqual(await solve((set) => (kept.push([set, set.join()]), f(set))), expected);
  assert.ok(kept.every(([set, text]) => set.join() === text));
});

Deno.test("an oracle that returns undefined fails by name, with the best answer so far", async () => {
  let answers = 2;
  const objective = setFunction(300, (set) => answers-- > 0 ? set.length : undefined as never);
  const error = await maximize({ objective, constraint: choose(4) }).catch((error) => error);
  assert.ok(error instanceof RunError && /returned undefined at \[/.test(error.message));
  assert.deepEqual([error.best.value, error.best.stopReason], [4, "failed"]);
});

Deno.test("a broken assumption gives a witness, and drops the bounds that rest on it", async () => {
  const cases: [(set: IndexSet) => number, SetConstraint, Assumption, RegExp][] = [
    [(set) => set.length ** 2, choose(3), "submodular", /not submodular: adding \d/],
    [(set) => set.length * (2.5 - set.length), choose(3), "monotone", /not monotone: adding \d/],
    [total, { isIndependent: (set) => total(set) <= 5 }, "matroid", /not a matroid/],
  ];
  for (const [f, constraint, broken, witness] of cases) {
    const { upperBound, assumes, warnings } = await maximize({ objective: setFunction(N, f), constraint });
    assert.ok(upperBound! >= Math.max(...ALL.filter((set) => allows(constraint, set)).map(f)));
    assert.ok(!assumes!.includes(broken));
    assert.match(warnings[0], witness);
  }
});

Deno.test("an abort or a time limit returns the best answer so far", async () => {
  const controller = new AbortController(), f = randomCover(40, new Random(6));
  const problem = { objective: setFunction(40, f), constraint: choose(8) };
  const onProgress = ({ queries }: { queries: number }) => queries > 50 && controller.abort();
  const aborted = await maximize({ ...problem, signal: controller.signal, onProgress });
  assert.ok(aborted.stopReason === "aborted" && aborted.selected.length > 0);
  assertClose(aborted.value, f(aborted.selected));
  assert.equal((await maximize({ ...problem, maxSeconds: 0 })).stopReason, "time-limit");
});
