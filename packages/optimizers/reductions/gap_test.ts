import { budgetPolytope, uniformMatroid } from "@submax/constraints";
import { InputError, Random } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import { continuousFunction, setFunction, withNoise } from "@submax/oracles";
import assert from "node:assert/strict";
import { maximize } from "../maximize.ts";
import type { Result } from "../result.ts";
import { byPlan } from "../../../tests/by_plan.ts";
import { type Method, PAUSE, type Workspace } from "../engine/method.ts";
import type { Plan } from "../engine/plan.ts";

const random = new Random(5);
const sets = range(80).map(() => [...new Set(range(12).map(() => random.integer(200)))]);
const covered = (set: readonly number[]): number => new Set(set.flatMap((i) => sets[i])).size;
const blackBox = setFunction(sets.length, covered);
const constraint = uniformMatroid({ k: 12 });

function gapOf({ value, upperBound }: Result): number {
  return 1 - value / upperBound!;
}

function missed({ warnings }: Result): string {
  return warnings.find((warning) => warning.includes("was not reached")) ?? "";
}

Deno.test("a wide gap ends the run early, with that much proven", async () => {
  const logs = continuousFunction(20, (x) => sum(x.map((v, i) => (1 + i % 7) * Math.log1p(v))));
  const maxQueries = 2000;
  const runs = [
    (gap?: number) => maximize({ objective: blackBox, constraint, gap, maxQueries }),
    (gap?: number) =>
      maximize({ objective: logs, constraint: budgetPolytope({ dimension: 20, budget: 5 }), gap, maxQueries }),
  ];
  for (const run of runs) {
    const early = await run(0.4);
    assert.deepEqual([early.stopReason, early.warnings], ["gap", []]);
    assert.ok(gapOf(early) <= 0.4);
    assert.ok(early.queries < (await run(0.001)).queries);
  }
});

Deno.test("a gap that cannot be proven ends the run all the same, with a warning", async () => {
  const usual = await maximize({ objective: blackBox, constraint });
  const result = await maximize({ objective: blackBox, constraint, gap: 0.001 });
  assert.match(missed(result), /0\.1% was not reached: the proven gap is \d/);
  assert.ok(result.queries > usual.queries && result.queries < 10 * usual.queries);
  assert.ok(result.value >= usual.value);
  const limited = await maximize({ objective: blackBox, constraint, gap: 0.001, maxQueries: 500 });
  assert.ok(limited.queries <= 500 && missed(limited));
});

Deno.test("a run goes on past its usual effort while the bound falls, and no longer", async () => {
  const solve = (floor: number, gap?: number): Promise<Result> => {
    const slowBound: Method<Workspace> = {
      name: "slow bound",
      anytime: true,
      applies: () => true,
      *search({ incumbent, ledger, effort }) {
        incumbent.offer([0], 100);
        for (let excess = 100;; excess *= 0.99) {
          ledger.record(floor + excess, []);
          effort.charge(1e7);
          yield PAUSE;
        }
      },
    };
    const solver: Plan<Workspace> = {
      *open(run) {
        yield PAUSE;
        return { ...run.workspace(), opaque: false, smallestStep: 1 };
      },
      start: [],
      improve: [slowBound],
    };
    return byPlan(solver, { objective: blackBox, constraint, gap });
  };
  assert.ok(gapOf(await solve(100)) > 0.2);
  const reached = await solve(100, 0.01);
  assert.ok(reached.stopReason === "gap" && gapOf(reached) > 0.0098 && gapOf(reached) <= 0.01);
  const stuck = await solve(110, 0.01);
  assert.ok(stuck.stopReason === "completed" && missed(stuck));
});

Deno.test("assumptions are challenged before a gap counts as proven", async () => {
  // The first half pays only together, which greedy never sees.
  const objective = setFunction(60, (set) => {
    const team = set.filter((i) => i < 30).length;
    return Math.sqrt(set.length - team) + 0.01 * team ** 4;
  });
  const result = await maximize({ objective, constraint, gap: 0.5 });
  assert.ok(result.stopReason !== "gap" || result.value >= 0.5 * await objective.value(range(12)));
  assert.ok(result.warnings.some((warning) => warning.includes("proved false")));
});

Deno.test("a large constant does not make the empty set the answer", async () => {
  const objective = setFunction(sets.length, (set) => 1e6 + covered(set));
  const result = await maximize({ objective, constraint, gap: 0.01 });
  assert.deepEqual([result.stopReason, result.selected.length], ["gap", 12]);
});

Deno.test("other algorithms honour a gap or say that they cannot", async () => {
  const problem = { objective: blackBox, constraint };
  assert.equal((await maximize({ ...problem, algorithm: "lazy-greedy", gap: 0.4 })).stopReason, "gap");
  assert.match(missed(await maximize({ ...problem, algorithm: "lazy-greedy", gap: 0.001 })), /has nothing more to try/);
  assert.match(missed(await maximize({ ...problem, algorithm: "random", gap: 0.4 })), /no bound/);
  const noisy = withNoise(blackBox, { sigma: 1 });
  assert.match(missed(await maximize({ objective: noisy, constraint, gap: 0.4, maxQueries: 300 })), /no bound/);
});

Deno.test("a gap must be a share", async () => {
  for (const gap of [-0.1, 1, 5, NaN, "1%" as unknown as number]) {
    await assert.rejects(maximize({ objective: blackBox, constraint, gap }), InputError);
  }
});
