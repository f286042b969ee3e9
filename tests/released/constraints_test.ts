import assert from "node:assert/strict";
import * as constraints from "@submax/constraints";
import type { IndexSet, Polytope, SetConstraint } from "@submax/core";
import { maximize } from "@submax/optimizers";
import { continuousFunction, setCover, setFunction } from "@submax/oracles";
import { checkOutcome, checkPoint, covered, near, optimum, response, SETS, subsets, sum } from "./support.ts";

const costs = [3, 2, 2, 1, 1, 1];
const affordable = (set: IndexSet) => sum(set.map((i) => costs[i])) <= 4;
const onePerHalf = (set: IndexSet) => new Set(set.map((i) => i < 3)).size === set.length;
const halves = ["a", "a", "a", "b", "b", "b"];
const limits = [{ elements: [0, 1, 2], capacity: 1 }, { elements: [3, 4, 5], capacity: 1 }];

/** Each constraint, and the rule that it stands for. */
const RULES: Record<string, [SetConstraint, (set: IndexSet) => boolean]> = {
  "uniform": [constraints.uniformMatroid({ k: 2 }), (set) => set.length <= 2],
  "partition by sizes": [constraints.partitionMatroid({ sizes: [3, 3], capacities: [1, 1] }), onePerHalf],
  "partition by names": [constraints.partitionMatroid({ groups: halves, capacities: { a: 1, b: 1 } }), onePerHalf],
  "laminar": [constraints.laminarMatroid({ dimension: 6, limits }), onePerHalf],
  "graphic": [constraints.graphicMatroid({ edges: halves.map((half) => [half, "hub"]) }), onePerHalf],
  "transversal": [constraints.transversalMatroid({ slots: halves.map((half) => [half]) }), onePerHalf],
  "custom": [constraints.matroid({ isIndependent: onePerHalf, dimension: 6 }), onePerHalf],
  "knapsack": [constraints.knapsack({ costs, budget: 4 }), affordable],
  "linear": [constraints.linearConstraint({ A: [costs], b: [4] }), affordable],
  "intersection": [
    constraints.intersection([
      constraints.knapsack({ costs, budget: 4 }),
      constraints.partitionMatroid({ groups: halves, capacities: 1 }),
    ]),
    (set) => affordable(set) && onePerHalf(set),
  ],
};

for (const [name, [constraint, fits]] of Object.entries(RULES)) {
  Deno.test(`the ${name} constraint keeps its meaning and is obeyed`, async () => {
    for (const set of subsets(6)) {
      assert.equal(
        "isIndependent" in constraint ? constraint.isIndependent(set) : constraint.isFeasible(set),
        fits(set),
      );
    }
    const best = optimum(6, covered, fits);
    for (const objective of [setFunction(6, covered), setCover({ sets: SETS })]) {
      const result = await maximize({ objective, constraint });
      checkOutcome(result, best);
      assert.ok(fits(result.selected));
      assert.deepEqual([result.value, covered(result.selected)], [best, best]);
    }
  });
}

Deno.test("polytopes give their vertices and are obeyed", async () => {
  const linear = await constraints.linearPolytope({ A: [[1, 1, 1]], b: [2], upper: 1 });
  const polytopes: Polytope[] = [
    linear,
    constraints.budgetPolytope({ costs: [2, 2, 2], budget: 4, upper: [1, 1, 1] }),
    constraints.partitionPolytope({ sizes: [3], capacities: 2, upper: 1 }),
    constraints.matroidPolytope(constraints.uniformMatroid({ k: 2 }), { dimension: 3 }),
  ];
  const best = response([8 / 9 + 1 / 18, 2 / 3, 7 / 18]);
  for (const constraint of polytopes) {
    const vertex = new Float64Array(constraint.dimension);
    constraint.maximizeLinear(Float64Array.of(3, 1, 2), vertex);
    [1, 0, 1].forEach((expected, i) => near(vertex[i], expected));
    const result = await maximize({ objective: continuousFunction(3, response), constraint, maxQueries: 200 });
    checkOutcome(result, best);
    checkPoint(result.x, 3, 2);
    near(result.value, best, 0.02);
  }
  linear.dispose();
});

Deno.test("a box projects and shrinks, and a false matroid is caught", () => {
  const box = constraints.box({ upper: [1, 2] });
  const point = new Float64Array(2);
  box.project!(Float64Array.of(-1, 5), point);
  [0, 2].forEach((expected, i) => near(point[i], expected));
  const shrunk = constraints.shrink(box, { delta: 0.1, upper: [1, 2] });
  assert.deepEqual([shrunk.delta, shrunk.origin.length, [...shrunk.free]], [0.1, 2, [0, 1]]);
  assert.ok(constraints.checkMatroid({ isIndependent: onePerHalf }, { dimension: 6, trials: 50, seed: 1 }).ok);
  const { ok, witness } = constraints.checkMatroid({ isIndependent: affordable }, { dimension: 6 });
  assert.deepEqual([ok, typeof witness], [false, "string"]);
});
