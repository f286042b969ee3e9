import assert from "node:assert/strict";
import { groupQuotas, knapsack, partitionMatroid, uniformMatroid } from "@submax/constraints";
import { InputError, type SetConstraint } from "@submax/core";
import { asyncFunction } from "@submax/evaluators";
import { type Assumption, maximize, type Progress, type StopReason, TargetError } from "@submax/optimizers";
import * as oracles from "@submax/oracles";
import { checkOutcome, covered, near, optimum, SETS, sorted, sum } from "../support.ts";
import { cosine, euclidean, EXISTING, FORMS, kilometres, manhattan, ROWS, WEIGHTS } from "./support.ts";

const two = uniformMatroid({ k: 2 });
const cover = oracles.setCover({ sets: SETS });

Deno.test("weighted and conditioned objectives have the manual's values", async () => {
  const makers = {
    "facility-location": oracles.facilityLocation,
    "log-det": oracles.logDet,
    "graph-cut": oracles.graphCut,
  };
  for (const [type, options, value] of FORMS) {
    const objective = makers[type]({ features: ROWS, ...options });
    near(objective.value([1, 3, 4]), value([1, 3, 4]));
    const best = optimum(6, value, (set) => set.length <= 2);
    const result = await maximize({ objective, constraint: two, maxQueries: 1000 });
    checkOutcome(result, best);
    near(result.value, best);
    near(value(result.selected), best);
  }
});

Deno.test("medoids give the least distance and a bound on it, under each metric", async () => {
  const places = ROWS.map(([lat, lon]) => [5 * lat, 10 * lon]);
  const distances = ROWS.map((a) => ROWS.map((b) => manhattan(a, b)));
  const cases: [oracles.MedoidsOptions, number[][], (a: number[], b: number[]) => number][] = [
    [{ features: ROWS, threads: 1, simd: false, maxMemory: 1e9 }, ROWS, euclidean],
    [{ features: ROWS, metric: "manhattan", existing: EXISTING }, ROWS, manhattan],
    [{ features: ROWS, metric: "cosine" }, ROWS, (a, b) => 1 - cosine(a, b)],
    [{ features: places, metric: "great-circle" }, places, kilometres],
    [{ distances }, ROWS, manhattan],
  ];
  for (const [options, rows, metric] of cases) {
    const total = (set: number[]): number => {
      const sites = [...set.map((i) => rows[i]), ...options.existing ? EXISTING : []];
      return sum(rows.map((row, j) => WEIGHTS[j] * Math.min(...sites.map((site) => metric(row, site)))));
    };
    const least = -optimum(6, (set) => -total(set), (set) => set.length === 2);
    const objective = oracles.medoids({ ...options, weights: WEIGHTS });
    const { selected, distance, distanceBound } = await maximize({ objective, constraint: two });
    for (const found of [total(selected), objective.distance!(selected), distance!, distanceBound!]) near(found, least);
  }
});

Deno.test("rows of mixed cells, metricPoints and assignRows", async () => {
  const features = [[1, "a"], [2, "a"], [null, "a"], [100, "b"], [101, "b"]];
  const objective = oracles.medoids({ features, metric: "mixed", weights: [1, 2, 3, 4, 5] });
  const { selected } = await maximize({ objective, constraint: two });
  const assignment: oracles.RowAssignment = oracles.assignRows(objective, sorted(selected));
  const [first, second] = sorted(selected);
  assert.deepEqual([...assignment.representative], [first, first, first, second, second]);
  assert.deepEqual([assignment.counts, assignment.totals, assignment.square], [[3, 2], [6, 9], true]);
  near(assignment.distance![second], 0);
  assert.equal(oracles.metricPoints({ features, metric: "mixed", others: [[3, "b"]] }).rows, 6);
  const byKernel = oracles.assignRows(oracles.facilityLocation({ kernel: [[1, 0.25], [0.25, 1]] }), [0]);
  assert.deepEqual([...byKernel.similarity!], [1, 0.25]);
});

Deno.test("sparse features count as dense ones do", () => {
  const starts = Int32Array.of(0, 1, 3, 4);
  const features = {
    rows: 3,
    columns: 2,
    starts,
    indices: Int32Array.of(0, 0, 1, 1),
    values: Float64Array.of(1, 3, 4, 2),
  };
  near(oracles.facilityLocation({ features }).value([1]), 0.6 + 1 + 0.8);
  near(oracles.medoids({ features, metric: "manhattan" }).distance!([1]), 6 + 5);
});

Deno.test("exact sizes and quotas hold even where fewer would be worth more", async () => {
  const value = (set: number[]): number => covered(set) - 2.5 * set.length;
  const groups = ["a", "a", "a", "b", "b", "c"];
  const count = (set: number[], group: string): number => set.filter((i) => groups[i] === group).length;
  const cases: [SetConstraint, (set: number[]) => boolean][] = [
    [uniformMatroid({ k: 4, exact: true }), (set) => set.length === 4],
    [partitionMatroid({ groups, capacities: 1, exact: true }), (set) => groups.every((g) => count(set, g) === 1)],
    [
      groupQuotas({ groups, minimums: { a: 0, b: 2, c: 1 }, capacities: 2, k: 4 }),
      (set) => set.length <= 4 && count(set, "b") === 2 && count(set, "c") === 1,
    ],
  ];
  for (const [constraint, fits] of cases) {
    const result = await maximize({ objective: oracles.setFunction(6, value, { monotone: false }), constraint });
    checkOutcome(result, optimum(6, value, fits));
    assert.ok(fits(result.selected));
    near(result.value, optimum(6, value, fits));
  }
});

Deno.test("a target is reached with the least spending, counting include", async () => {
  const costs = [2, 5, 4, 1, 1.5, 1];
  const cost = (set: number[]): number => sum(set.map((i) => costs[i]));
  const cases: [SetConstraint, number[], (set: number[]) => number][] = [
    [uniformMatroid({ k: 6 }), [], (set) => set.length],
    [knapsack({ costs, budget: 20 }), [], cost],
    [knapsack({ costs, budget: 20 }), [5], cost],
  ];
  for (const [constraint, include, spending] of cases) {
    const reaches = (set: number[]): boolean => covered(set) >= 8 && include.every((i) => set.includes(i));
    const least = -optimum(6, (set) => -spending(set), reaches);
    const result = await maximize({ objective: cover, constraint, include, target: 8, labels: [..."abcdef"] });
    assert.ok(reaches(result.selected));
    assert.deepEqual([result.spent, spending(result.selected), result.upperBound], [least, least, null]);
    assert.ok(result.spentBound! <= least + 1e-6);
  }
});

Deno.test("a target out of reach throws with the best answer", async () => {
  const error = await maximize({ objective: cover, constraint: two, target: 9 }).catch((thrown) => thrown);
  assert.ok(error instanceof TargetError && error instanceof InputError);
  assert.deepEqual([error.name, error.proven, error.best.value], ["TargetError", true, 8]);
  assert.equal(new TargetError(9, error.best).best, error.best);
});

Deno.test("a gap is proven, and progress and results say what a bound assumes", async () => {
  const seen: Progress[] = [];
  const result = await maximize({ objective: cover, constraint: two, gap: 0.3, onProgress: (p) => void seen.push(p) });
  const reasons: StopReason[] = ["gap", "optimal"];
  assert.ok(reasons.includes(result.stopReason) && result.value >= 0.7 * result.upperBound!);
  assert.deepEqual(result.assumes, []);
  assert.ok(
    seen.length && seen.every(({ upperBound = Infinity, assumes = [] }) => upperBound >= 8 - 1e-6 && !assumes.length),
  );

  const objective = oracles.setFunction(60, (set) => Math.sqrt(sum(set)));
  const hidden = await maximize({ objective, constraint: uniformMatroid({ k: 10 }), maxQueries: 1000 });
  const assumes: readonly Assumption[] = hidden.assumes!;
  assert.ok(assumes.includes("submodular"));
});

Deno.test("with feasibleOnly, every query is a valid answer", async () => {
  const value = (set: number[]): number => {
    assert.ok(set.length <= 3 && set.includes(5) && !set.includes(2), `asked about [${set}]`);
    return covered(set);
  };
  await using evaluator = asyncFunction({ domain: "set", dimension: 6, value, feasibleOnly: true, retries: 0 });
  for (const objective of [oracles.setFunction(6, value, { feasibleOnly: true }), evaluator]) {
    const result = await maximize({ objective, constraint: uniformMatroid({ k: 3 }), include: [5], exclude: [2] });
    assert.equal(result.value, 6);
  }
});

Deno.test("objectives show their warnings, shape and swaps", async () => {
  const objective = oracles.facilityLocation({ kernel: [[0, 2, 3], [2, 0, 4], [3, 4, 0]] });
  const { warnings } = await maximize({ objective, constraint: two });
  assert.ok(objective.warnings!.length && objective.warnings!.every((warning) => warnings.includes(warning)));
  assert.equal(oracles.logDet({ features: ROWS, query: EXISTING }).shape!.submodular, false);
  const state = cover.swaps!([0])!;
  state.flip(1);
  assert.deepEqual([state.flips[0], state.flips[2]], [-2, 2]);
});

Deno.test("a cascade takes a gap and a time limit", async () => {
  const graph = { nodeCount: 6, sources: [0, 0, 0, 4], targets: [1, 2, 3, 5], directed: true };
  const objective = oracles.cascadeInfluence({ graph, probability: 1, gap: 0.2, maxSeconds: 600 });
  const result = await maximize({ objective, constraint: two, gap: 0.2 });
  assert.deepEqual(sorted(result.selected), [0, 4]);
  near(result.value, 6, 0.05);
});
