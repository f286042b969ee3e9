import { budgetPolytope, uniformMatroid } from "@submax/constraints";
import { InputError } from "@submax/core";
import { continuousFunction, setFunction } from "@submax/oracles";
import assert from "node:assert/strict";
import { maximize } from "../maximize.ts";
import { BudgetExhausted, RunContext } from "./context.ts";

const constraint = uniformMatroid({ k: 8 });
const roots = (set: readonly number[]): number => Math.sqrt(set.reduce((total, i) => total + i + 1, 0));

/** Answers so many queries, and then none. */
function hangingAfter<Q>(answers: number, f: (query: Q) => number): (query: Q) => Promise<number> {
  return (query) => answers-- > 0 ? Promise.resolve(f(query)) : new Promise(() => {});
}

Deno.test("a child spends its parent's share, and both know what either was told", async () => {
  await RunContext.open({ objective: setFunction(9, roots), constraint, maxQueries: 10 }, (parent) => {
    parent.spend(3);
    const restatement = { toOuter: (set: readonly number[]) => [8, ...set], toInner: () => undefined };
    const child = parent.child({ maxQueries: 4, restatement });
    child.spend(4);
    assert.throws(() => child.spend(1), BudgetExhausted);
    assert.deepEqual([parent.queries, parent.queriesLeft, parent.child({ maxQueries: 99 }).queriesLeft], [7, 3, 3]);
    child.history.record([1], 5);
    assert.equal(parent.history.valueAt([1, 8]), 5);
    assert.equal(parent.child({ anotherFunction: setFunction(9, roots) }).history.valueAt([1, 8]), undefined);
    return Promise.resolve();
  });
});

Deno.test("the time limit holds whichever query hangs, and leaves a full set with its value or a warning", async () => {
  await Promise.all(
    [0, 1, 5, 45, 60].flatMap((answers) =>
      [{}, { include: [3] }, { algorithm: "lazy-greedy" as const }].map(async (options) => {
        const objective = setFunction(40, hangingAfter(answers, roots));
        const result = await maximize({ objective, constraint, maxSeconds: 0.5, ...options });
        assert.deepEqual([result.stopReason, result.selected.length], ["time-limit", 8], `after ${answers}`);
        assert.ok(Number.isNaN(result.value) ? result.warnings.length > 0 : result.value === roots(result.selected));
      })
    ),
  );
});

Deno.test("the time limit holds when the first query about a point hangs", async () => {
  const objective = continuousFunction(3, hangingAfter(0, () => 1));
  const result = await maximize({
    objective,
    constraint: budgetPolytope({ dimension: 3, budget: 1 }),
    maxSeconds: 0.1,
  });
  assert.ok(result.stopReason === "time-limit" && result.warnings.some((warning) => warning.includes("no value")));
});

Deno.test("an absurd width is refused", async () => {
  await assert.rejects(maximize({ objective: setFunction(9, roots), constraint, width: 1e9 }), InputError);
});
