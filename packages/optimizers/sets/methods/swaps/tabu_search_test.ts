import assert from "node:assert/strict";
import * as c from "@submax/constraints";
import { type Immediate, type IndexSet, Random, type SetConstraint, type SetFunction } from "@submax/core";
import { allows } from "@submax/core/internal";
import { graphCut, setCover } from "@submax/oracles";
import { randomMatroids, subsets, times } from "../../../../../tests/support.ts";
import { byPlan } from "../../../../../tests/by_plan.ts";
import { Family } from "../../family/family.ts";
import { RunContext } from "../../../engine/context.ts";
import { Meter } from "../../../engine/effort.ts";
import { exactSets } from "../../exact_plan.ts";
import { exchangesAt } from "./exchanges.ts";
import { flipAnnealing } from "./flip_annealing.ts";
import { tabuSearch } from "./tabu_search.ts";

const N = 12, ALL = subsets(N);
const searchAlone = { open: exactSets.open, start: exactSets.start, improve: [flipAnnealing, tabuSearch] };

function constraints(random: Random): SetConstraint[] {
  const row = () => times(N, () => 1 + random.integer(5)), matroids = randomMatroids(N, random);
  const knapsack = c.knapsack({ costs: row(), budget: 9 });
  return [
    ...matroids,
    knapsack,
    c.linearConstraint({ A: [row(), times(N, (i) => i < 4 ? -1 : 0)], b: [14, -2] }),
    c.intersection([matroids[1], { isFeasible: (set: IndexSet) => allows(knapsack, set) }]),
  ];
}

function cover(random: Random): Immediate<SetFunction> {
  return setCover({ sets: times(N, () => [...new Set(times(7, () => random.integer(30)))]) });
}

Deno.test("exchanges agree with the membership test along a random walk", async () => {
  const random = new Random(1);
  for (const constraint of constraints(random)) {
    const family = new Family(constraint, N);
    const meter = await RunContext.open({ objective: cover(random), constraint }, (c) => Promise.resolve(new Meter(c)));
    let set = ALL.findLast((set) => allows(constraint, set))!;
    const exchanges = exchangesAt(family, set, meter);
    for (let step = 0; step < 300; step++) {
      const member = set[random.integer(set.length)],
        element = family.candidates[random.integer(family.candidates.length)];
      if (member === undefined || set.includes(element)) continue;
      const rest = set.filter((i) => i !== member), fits = exchanges.canSwap(member, element);
      const expected = [[...set, element], rest, [...rest, element]].map((moved) => allows(constraint, moved));
      assert.deepEqual([exchanges.canAdd(element), exchanges.canDrop(member), fits], expected);
      if (!fits) continue;
      exchanges.change(element, 1);
      exchanges.change(member, -1);
      set = [...rest, element];
    }
  }
});

Deno.test("with no bound to help, the swap searches reach the optimum under every constraint", async () => {
  for (let seed = 0; seed < 2; seed++) {
    const random = new Random(seed), ends = () => times(30, () => random.integer(N));
    for (const objective of [cover(random), graphCut({ graph: { nodeCount: N, sources: ends(), targets: ends() } })]) {
      for (const constraint of [...constraints(random), c.uniformMatroid({ k: N })]) {
        const { value } = await byPlan(searchAlone, { objective, constraint, seed });
        assert.equal(value, Math.max(...ALL.filter((set) => allows(constraint, set)).map(objective.value)));
      }
    }
  }
});
