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
  const results = await Promise.all(times(8, (seed) => maximize({ objective, constraint, seed })));
  assert.ok(results.every(({ upperBound }) => upperBound === null));
  // Only a random move finds the pair, so some seeds miss it.
  assert.ok(results.filter(({ selected }) => `${selected.toSorted((a, b) => a - b)}` === "0,30,38,39").length >= 4);
});

Deno.test("a black-box cut with a planted optimum is found by flips", async () => {
  const random = new Random(1);
  const edges = times(500, () => [2 * random.integer(60), 2 * random.integer(60) + 1]);
  function cut(set: IndexSet): number {
    const inside = new Set(set);
    return edges.filter(([a, b]) => inside.has(a) !== inside.has(b)).length;
  }
  const objective = setFunction(120, cut, { monotone: false });
  const result = await maximize({ objective, constraint: c.uniformMatroid({ k: 120 }), maxQueries: 6000 });
  assert.equal(result.value, edges.length);
});

Deno.test("a rule that hides its costs is searched by gain per cost too", async () => {
  const random = new Random(2);
  const costs = times(150, (i) => i % 2 ? 10 : 2 + random.integer(2));
  // Dear elements gain the most each, and ten of the cheapest gain the most together.
  const objective = setFunction(150, (set) => total(set.map((i) => Math.sqrt(costs[i]))));
  const constraint = { isFeasible: (set: IndexSet) => total(set.map((i) => costs[i])) <= 20 };
  assert.ok((await maximize({ objective, constraint, maxQueries: 2000 })).value > 10 * Math.SQRT2 - 1e-9);
});
