import assert from "node:assert/strict";
import * as c from "@submax/constraints";
import { type IndexSet, InputError, Random, type SetConstraint } from "@submax/core";
import { allows } from "@submax/core/internal";
import { setFunction } from "@submax/oracles";
import { randomMatroids, subsets, times, total } from "../../../../tests/support.ts";
import { maximize } from "../../mod.ts";

const N = 7, ALL = subsets(N);

Deno.test("where the budget covers every feasible set, any function and rule get the optimum with no assumption", async () => {
  for (let seed = 0; seed < 12; seed++) {
    const random = new Random(seed), mask = (set: IndexSet) => total(set.map((i) => 2 ** i));
    const table = times(2 ** N, () => random.uniform()), allowed = times(2 ** N, (m) => !m || random.uniform() < 0.3);
    const constraints: SetConstraint[] = [
      ...randomMatroids(N, random),
      c.linearConstraint({ A: [times(N, () => 1), times(N, () => -1)], b: [3, -3] }),
      { isFeasible: (set) => allowed[mask(set)] },
    ];
    for (const constraint of constraints) {
      const result = await maximize({ objective: setFunction(N, (set) => table[mask(set)]), constraint });
      const optimum = Math.max(...ALL.filter((set) => allows(constraint, set)).map((set) => table[mask(set)]));
      const { value, upperBound, assumes, stopReason } = result;
      assert.deepEqual([value, upperBound, assumes, stopReason], [optimum, optimum, [], "optimal"]);
    }
  }
});

Deno.test("a bound that closes on assumptions lists them, and is tried before it makes the answer optimal", async () => {
  const problem = { objective: setFunction(300, total), constraint: c.uniformMatroid({ k: 4 }) };
  const tried = await maximize(problem);
  assert.deepEqual([tried.stopReason, tried.assumes], ["optimal", ["submodular"]]);
  const untried = await maximize({ ...problem, maxQueries: 306, algorithm: "lazy-greedy" });
  assert.deepEqual([untried.upperBound, untried.stopReason === "optimal"], [tried.value, false]);
});

Deno.test("a repeated element in include or exclude is refused", async () => {
  const problem = { objective: setFunction(4, total), constraint: c.uniformMatroid({ k: 3 }) };
  await assert.rejects(maximize({ ...problem, include: [0, 1, 0, 1] }), /include\[2\] repeats element 0/);
  await assert.rejects(maximize({ ...problem, exclude: [3, 3] }), InputError);
});
