import assert from "node:assert/strict";
import * as c from "@submax/constraints";
import { type IndexSet, Random, type SetConstraint } from "@submax/core";
import { allows } from "@submax/core/internal";
import { setFunction } from "@submax/oracles";
import { randomCover, subsets, times, total } from "../../../../tests/support.ts";
import { maximize } from "../../mod.ts";

const N = 16, ALL = subsets(N);

async function shareOfOptimum(f: (set: IndexSet) => number, constraint: SetConstraint, maxQueries: number) {
  const optimum = ALL.reduce((most, set) => allows(constraint, set) ? Math.max(most, f(set)) : most, -Infinity);
  const result = await maximize({ objective: setFunction(N, f), constraint, maxQueries });
  assert.ok(allows(constraint, result.selected) && !result.stages.includes("enumeration"));
  assert.ok(result.upperBound === null || result.upperBound >= optimum - 1e-9, `${result.upperBound} < ${optimum}`);
  return result.value / optimum;
}

Deno.test("a team that is worth something only when complete is found among many elements", async () => {
  for (let seed = 0; seed < 5; seed++) {
    const team = new Random(seed).shuffle(times(300, (i) => i)).slice(0, 4);
    const f = (set: IndexSet) => team.every((i) => set.includes(i)) ? 10 : 0;
    const result = await maximize({ objective: setFunction(300, f), constraint: c.uniformMatroid({ k: 5 }), seed });
    assert.equal(result.value, 10);
    assert.match(result.warnings[0], /not submodular/);
  }
});

Deno.test("functions with complements come close to their optimum", async () => {
  const shares = await Promise.all(times(6, (seed) => {
    const random = new Random(seed), pairs = times(N, () => times(N, () => random.uniform() ** 6));
    const f = (set: IndexSet) => total(set.flatMap((i) => set.map((j) => pairs[i][j])));
    return shareOfOptimum(f, c.uniformMatroid({ k: 6 }), 1500);
  }));
  assert.ok(total(shares) / shares.length > 0.99, `${shares}`);
});

Deno.test("an equality or a minimum is searched as well as a limit", async () => {
  const shares = await Promise.all(times(8, (seed) => {
    const random = new Random(seed), f = randomCover(N, random), costs = times(N, () => 1 + random.integer(9));
    const minimum = seed % 2 ? costs.map((cost) => -cost) : times(N, (i) => i < 4 ? -1 : 0);
    const constraint = c.linearConstraint({ A: [costs, minimum], b: [25, seed % 2 ? -25 : -2] });
    return shareOfOptimum(f, constraint, 300);
  }));
  assert.ok(total(shares) / shares.length > 0.99, `${shares}`);
});

Deno.test("a rule with prerequisites is searched beyond the sets that greedy can build", async () => {
  const constraint = { isFeasible: (set: IndexSet) => set.length <= 4 && (!set.includes(30) || set.includes(0)) };
  const objective = setFunction(40, (set) => total(set.map((i) => i === 30 ? 50 : i / 10)));
  const { selected, upperBound } = await maximize({ objective, constraint });
  assert.deepEqual([selected.toSorted((a, b) => a - b), upperBound], [[0, 30, 38, 39], null]);
});
