import { budgetPolytope, uniformMatroid } from "@submax/constraints";
import { Random } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import { continuousFunction, setFunction } from "@submax/oracles";
import assert from "node:assert/strict";
import { ask, maximize, type PastRun, RunError } from "./mod.ts";

const N = 14;
const random = new Random(8);
const items = range(N).map(() => range(6).map(() => random.integer(40)));
const covered = (set: readonly number[]): number => new Set(set.flatMap((i) => items[i])).size;
const TRIPLES = range(N).flatMap((c) => range(c).flatMap((b) => range(b).map((a) => [a, b, c])));
const OPTIMUM = Math.max(...TRIPLES.map(covered));
const constraint = uniformMatroid({ k: 3 });
const key = (set: readonly number[]): string => set.toSorted((a, b) => a - b).join();
const runOf = (selected: number[]): PastRun => ({ selected, value: covered(selected) });
const roots = (x: ArrayLike<number>): number => sum([4, 3, 2, 1].map((a, i) => a * Math.sqrt(x[i])));
const budget = budgetPolytope({ dimension: 4, budget: 30 });
const never = (): never => assert.fail("the objective was called");

Deno.test("past runs are free, are not asked again, and give the answer where no query is allowed", async () => {
  const history = [...TRIPLES.slice(0, 30), range(8)].map(runOf);
  const known = new Set(history.map(({ selected }) => key(selected!)));
  const objective = setFunction(N, (set) => known.has(key(set)) ? never() : covered(set));
  const standing = await maximize({ objective, constraint, history, maxQueries: 0 });
  assert.deepEqual([standing.value, standing.queries], [Math.max(...TRIPLES.slice(0, 30).map(covered)), 0]);
  for (const options of [{}, { include: [2] }, { algorithm: "lazy-greedy" as const }, { target: 10 }]) {
    assert.ok((await maximize({ objective, constraint, history, ...options })).value >= 10);
  }
});

Deno.test("past runs give bounds", async () => {
  const problem = { objective: setFunction(N, never), constraint, maxQueries: 0 };
  const singles = range(N).map((i) => [i]);
  const best = singles.map(covered).sort((a, b) => b - a);
  const cut = await maximize({ ...problem, history: [[], ...singles].map(runOf) });
  assert.ok(Math.abs(cut.upperBound! - sum(best.slice(0, 3))) < 1e-9);
  const whole = await maximize({ ...problem, history: [range(N), [0, 1, 2]].map(runOf) });
  assert.ok(Math.abs(whole.upperBound! - covered(range(N))) < 1e-9);
});

Deno.test("a faulty history is refused by its place", async () => {
  const faults: [unknown[], RegExp][] = [
    [
      [runOf([0, 1]), { selected: [1, 0], value: 99, place: "row 3" }],
      /row 3 gives 99 for the same run as history\[0\]/,
    ],
    [[{ selected: [N], value: 1 }], /history\[0\]: selected/],
    [[{ selected: [1, 1], value: 1 }], /repeats/],
    [[{ x: [1], value: 1 }], /history\[0\]: selected/],
    [[{ selected: [1], value: NaN }], /finite/],
    [[{ selected: [1], value: 1, standardError: 1 }], /noisy/],
    [[null], /history\[0\]/],
  ];
  for (const [history, message] of faults) {
    await assert.rejects(
      maximize({ objective: setFunction(N, never), constraint, history: history as PastRun[] }),
      message,
    );
  }
});

Deno.test("with no query, a noisy answer is a past run, valued by its own samples", async () => {
  const history = [1, 2, 3].flatMap((
    value,
  ) => [{ selected: [0, 1, 2], value }, { selected: [3, 4, 5], value: value + 5 }]);
  const sets = await maximize({
    objective: setFunction(N, never, { noisy: true }),
    constraint,
    history,
    maxQueries: 0,
  });
  assert.deepEqual([sets.selected, sets.value, sets.warnings.length], [[3, 4, 5], 7, 1]);
  const plans = [[9, 9, 9, 3], [16, 9, 4, 1], [30, 30, 0, 0]].map((x) => ({ x, value: roots(x) }));
  for (const options of [{ noisy: true }, {}, { step: 1 }, { noisy: true, step: 1 }, { lower: 0.5 }]) {
    const objective = continuousFunction(4, never, { upper: 30, ...options });
    const { x, value } = await maximize({ objective, constraint: budget, history: plans, maxQueries: 0 });
    assert.deepEqual([Array.from(x), value], [[16, 9, 4, 1], 30], JSON.stringify(options));
  }
});

Deno.test("a past run off the step is not the answer", async () => {
  const history = [[16.4, 9, 4, 0.6], [10, 10, 5, 5]].map((x, k) => ({ x, value: 50 - k }));
  const objective = continuousFunction(4, never, { upper: 30, step: 1 });
  assert.equal((await maximize({ objective, constraint: budget, history, maxQueries: 0 })).value, 49);
});

Deno.test("a campaign over sets proposes nothing twice, and finds the optimum", async () => {
  const history: PastRun[] = [];
  for (let round = 0; round < 12; round++) {
    const { asked } = await ask({ objective: setFunction(N, never), constraint, history, count: 4 });
    const sets = asked.map((run) => (run as { selected: number[] }).selected);
    assert.ok(sets.length === 4 && sets.every((set) => set.length === 3));
    history.push(runOf(sets[0]), runOf(sets[1]), runOf(sets[2]), {
      selected: sets[3],
      value: round % 2 ? null : "failed",
    });
  }
  assert.equal(new Set(history.map(({ selected }) => key(selected!))).size, 48);
  assert.ok(Math.max(...history.map(({ value }) => Number(value) || 0)) >= OPTIMUM - 1);
});

Deno.test("a campaign over points comes close, with floors, steps and noise", async () => {
  for (const options of [{}, { lower: [0, 0, 0, 2] }, { step: 1 }, { noisy: true }]) {
    const objective = continuousFunction(4, never, { upper: 30, ...options });
    const history: PastRun[] = [];
    for (let round = 0; round < 8; round++) {
      const { asked } = await ask({ objective, constraint: budget, history, count: 3 });
      for (const [k, { x }] of (asked as { x: Float64Array }[]).entries()) {
        assert.ok(
          sum(x) <= 30 + 1e-6 && x[3] >= (options.lower?.[3] ?? 0) && (!options.step || x.every(Number.isInteger)),
        );
        history.push({ x, value: k === 2 && round % 3 === 0 ? null : roots(x) });
      }
    }
    assert.equal(new Set(history.map(({ x }) => `${x}`)).size, 24);
    assert.ok(Math.max(...history.map(({ value }) => Number(value))) > 29.7, JSON.stringify(options));
  }
});

Deno.test("ask says when the feasible sets are used up", async () => {
  const { asked, warnings } = await ask({
    objective: setFunction(3, never),
    constraint: uniformMatroid({ k: 2 }),
    count: 5,
  });
  assert.ok(asked.length === 3 && /Only 3 of 5/.test(warnings[0]));
});

Deno.test("failures are skipped, counted and never the answer, and no bound rests on them", async () => {
  const best = TRIPLES.find((set) => covered(set) === OPTIMUM)!;
  const fails = (set: readonly number[]): boolean => set.includes(best[0]);
  const right = Math.max(...TRIPLES.filter((set) => !fails(set)).map(covered));
  const ways = [() => NaN, never, () => Promise.reject(new Error("no licence"))];
  for (const [seed, failure] of ways.entries()) {
    for (const options of [{}, { maxQueries: 60 }, { width: 4 }, { algorithm: "gsemo" as const }]) {
      const failed: string[] = [];
      const value = (set: number[]) => fails(set) ? (failed.push(key(set)), failure()) : covered(set);
      const result = await maximize({
        objective: setFunction(N, value, { onFailure: "skip" }),
        constraint,
        seed,
        ...options,
      });
      assert.deepEqual([result.value, covered(result.selected), result.upperBound], [right, right, null]);
      assert.ok(
        !fails(result.selected) && result.failures!.length === failed.length && new Set(failed).size === failed.length,
      );
      if (options.maxQueries) assert.ok(failed.length < 15, `${failed.length} failures`);
    }
  }
});

Deno.test("a search over points keeps out of a region that fails", async () => {
  const edge = roots([12, 18 * 9 / 14, 18 * 4 / 14, 18 / 14]);
  for (const options of [{}, { noisy: true }, { step: 1 }]) {
    const objective = continuousFunction(4, (x) => x[0] > 12 ? NaN : roots(x), {
      upper: 30,
      onFailure: "skip",
      ...options,
    });
    const { x, value } = await maximize({ objective, constraint: budget, maxQueries: 80 });
    assert.ok(
      x[0] <= 12 && Math.abs(value - roots(x)) < 1e-9 && value > 0.985 * edge,
      `${JSON.stringify(options)}: ${x}`,
    );
  }
});

Deno.test("failed samples play no part in a noisy answer's value", async () => {
  const own = new Random(1);
  const objective = setFunction(N, (set) => own.uniform() < 0.3 ? NaN : covered(set), {
    noisy: true,
    onFailure: "skip",
  });
  const { selected, value } = await maximize({ objective, constraint, maxQueries: 400 });
  assert.deepEqual([value, covered(selected)], [OPTIMUM, OPTIMUM]);
});

Deno.test("a run in which all fail stops and says so, and the default's error names the option", async () => {
  for (const maxQueries of [5, 1000]) {
    const objective = setFunction(N, never, { onFailure: "skip" });
    const error = await maximize({ objective, constraint, maxQueries }).catch((error) => error);
    assert.ok(
      error instanceof RunError && /queries failed/.test(error.message) && error.best.queries <= 20,
      error.message,
    );
  }
  await assert.rejects(maximize({ objective: setFunction(N, () => NaN), constraint }), /set onFailure to "skip"/);
});
