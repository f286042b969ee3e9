import { knapsack, linearConstraint, partitionMatroid, uniformMatroid } from "@submax/constraints";
import { type Immediate, type IndexSet, Random, type SetConstraint, type SetFunction } from "@submax/core";
import { allows, range, sum } from "@submax/core/internal";
import { facilityLocation, type FacilityLocationOptions, medoids } from "@submax/oracles";
import assert from "node:assert/strict";
import { Cuts } from "../../../shared/cuts.ts";
import { byPlan } from "../../../../../tests/by_plan.ts";
import { Ledger } from "../../../engine/ledger.ts";
import type { Method } from "../../../engine/method.ts";
import { openSets, type SetWorkspace } from "../../workspace.ts";
import { firstValue } from "../../methods/first_value.ts";
import { lazyGreedy } from "../../methods/greedy/lazy_greedy.ts";
import type { Problem } from "../../../problem.ts";
import type { SetResult } from "../../../result.ts";
import { facilityLagrangian } from "./lagrangian.ts";
import { greatestMean, smallSampleBound } from "./sample_bound.ts";

const ELEMENTS = 12;
const ROUNDING = 1e-12;

type Exact = Immediate<SetFunction>;

function table(rows: number, columns: number, entry: () => number): number[][] {
  return range(rows).map(() => range(columns).map(entry));
}

/** They start from a random answer, so the answer and the bound are these methods' own. */
function solveWith(methods: Method<SetWorkspace>[], problem: Problem<SetFunction>): Promise<SetResult> {
  const start = [{ ...firstValue, applies: () => true }];
  return byPlan({ open: openSets, start, improve: methods }, problem);
}

function optimumOf(f: Exact, constraint: SetConstraint, include: IndexSet = [], exclude: IndexSet = []): number {
  const sets = range(2 ** f.dimension).map((mask) => range(f.dimension).filter((i) => mask >> i & 1));
  const feasible = sets.filter((set) =>
    include.every((i) => set.includes(i)) && !exclude.some((i) => set.includes(i)) && allows(constraint, set)
  );
  return Math.max(...feasible.map((set) => f.value(set)));
}

function ofKernel(kernel: FacilityLocationOptions["kernel"]): Exact {
  return facilityLocation({ kernel, rectangular: true });
}

/** Unrelated entries leave a gap between the LP and the optimum, which takes branching to close. */
const OBJECTIVES: Record<string, (random: Random) => Exact> = {
  "whole kernel": (random) => ofKernel(table(ELEMENTS, 40, () => random.integer(100))),
  "signed kernel": (random) => ofKernel(table(ELEMENTS, 40, () => 1e-7 * random.normal())),
  "sparse kernel": (random) => {
    const rows = range(ELEMENTS).map(() => range(40).filter(() => random.uniform() < 0.3));
    const starts = Int32Array.from(range(ELEMENTS + 1), (i) => rows.slice(0, i).flat().length);
    const indices = Int32Array.from(rows.flat());
    const values = Float64Array.from(indices, () => random.integer(5) - 1);
    return ofKernel({ rows: ELEMENTS, columns: 40, starts, indices, values });
  },
  "represent": (random) =>
    facilityLocation({
      features: table(ELEMENTS, 8, () => random.normal()),
      represent: table(40, 8, () => random.normal()),
    }),
  "weighted distances": (random) =>
    medoids({
      distances: table(ELEMENTS, 40, () => random.integer(50)),
      weights: range(40).map(() => random.integer(4) / 2),
    }),
};

const COSTS = range(ELEMENTS).map((i) => 1 + i % 3);
const MATROIDS = [uniformMatroid({ k: 4 }), partitionMatroid({ sizes: [5, 7], capacities: [2, 2] })];
const OTHERS = [
  knapsack({ costs: COSTS, budget: 6 }),
  linearConstraint({ A: [COSTS, range(ELEMENTS).map((i) => -(i % 2))], b: [6, -2] }),
];

/** Each objective under each constraint, with and without forced elements, and the optimum by enumeration. */
function* problems(constraints: SetConstraint[]): Generator<[string, Problem<SetFunction>, number]> {
  const random = new Random(1);
  for (const [name, draw] of Object.entries(OBJECTIVES)) {
    for (const constraint of constraints) {
      for (const [include, exclude] of [[[], []], [[3], [0, 7]]]) {
        const objective = draw(random);
        yield [name, { objective, constraint, include, exclude }, optimumOf(objective, constraint, include, exclude)];
      }
    }
  }
}

Deno.test("prices give a close bound that holds, under any constraint with a linear oracle", async () => {
  for (const [name, problem, optimum] of problems([...MATROIDS, ...OTHERS])) {
    const { upperBound, confidence } = await solveWith([facilityLagrangian], problem);
    assert.ok(upperBound! >= optimum * (1 - ROUNDING), `${name}: false bound ${upperBound}, under ${optimum}`);
    assert.ok(upperBound! <= 1.15 * optimum, `${name}: loose bound ${upperBound}, over ${optimum}`);
    assert.equal(confidence, undefined);
  }
});

Deno.test("branch and bound finds the optimum and closes the gap that prices leave", async () => {
  let branched = 0;
  for (const [name, problem, optimum] of problems(MATROIDS)) {
    const result = await solveWith([facilityLagrangian], { ...problem, maxSeconds: 600 });
    assert.ok(Math.abs(result.value - optimum) <= 1e-9 * optimum, `${name}: ${result.value} is not ${optimum}`);
    assert.ok(result.upperBound! >= optimum * (1 - ROUNDING) && result.upperBound! <= optimum * (1 + 2e-9), name);
    branched += Number(result.stages.includes("branch and bound"));
  }
  assert.ok(branched >= 10, `only ${branched} problems branched`);
});

Deno.test("the greatest mean leaves a binomial tail no heavier than the risk, and not far lighter", () => {
  const count = 200;
  const risk = 0.01;
  for (const successes of [0, 3, 100, 190]) {
    const p = greatestMean(successes / count, count, risk);
    const chances = [(1 - p) ** count];
    const logChoose = (k: number): number => sum(range(k).map((i) => Math.log((count - i) / (i + 1))));
    for (let k = 1; k <= successes; k++) {
      chances.push(Math.exp(logChoose(k) + k * Math.log(p) + (count - k) * Math.log(1 - p)));
    }
    assert.ok(sum(chances) <= risk * (1 + 1e-9) && sum(chances) > risk / 20, `${successes}: ${sum(chances)}`);
  }
});

/** Greedy without its bounds, which then says that the problem is too large for a sweep. */
const shortlisting: Method<SetWorkspace> = {
  ...lazyGreedy,
  *search(workspace) {
    yield* lazyGreedy.search({ ...workspace, cuts: new Cuts(new Ledger(assert.fail), workspace.cuts.polytopes, []) });
    workspace.scale = () => ({ vast: true });
  },
};

Deno.test("a bound from a sample holds, states its confidence and makes nothing optimal", async () => {
  const random = new Random(2);
  const constraint = uniformMatroid({ k: 3 });
  for (const similarity of ["cosine", "rbf", "euclidean"] as const) {
    const [features, represent] = [8, 3000].map((rows) => table(rows, 3, () => random.normal()));
    const objective = facilityLocation({ features, represent, similarity });
    for (const [include, exclude] of [[[], []], [[3], [0, 7]]]) {
      const optimum = optimumOf(objective, constraint, include, exclude);
      for (const seed of range(4)) {
        const problem = { objective, constraint, include, exclude, seed };
        const { upperBound, confidence, stopReason } = await solveWith([shortlisting, smallSampleBound], problem);
        assert.ok(upperBound! >= optimum && upperBound! < 1.35 * optimum, `${upperBound} against ${optimum}`);
        assert.deepEqual([confidence, stopReason], [0.99, "completed"]);
      }
    }
  }
});

Deno.test("a bound from a sample holds for distances, from a poor answer", async () => {
  const random = new Random(3);
  const constraint = uniformMatroid({ k: 2 });
  const open = range(10);
  for (const seed of range(6)) {
    const features = table(1500, 3, () => seed % 2 && random.uniform() < 0.1 ? NaN : random.normal());
    const objective = medoids({ features, metric: "mixed", weights: range(1500).map((j) => 1 + j % (1 + seed % 3)) });
    const least = Math.min(...open.flatMap((a) => range(a).map((b) => objective.distance!([a, b]))));
    const problem = { objective, constraint, exclude: range(1500).slice(open.length), seed };
    const { distanceBound, confidence } = await solveWith([shortlisting, smallSampleBound], problem);
    assert.ok(distanceBound! <= least && (seed % 3 || distanceBound! > 0.7 * least), `${distanceBound} of ${least}`);
    assert.ok(seed % 3 || confidence === 0.99);
  }
});
