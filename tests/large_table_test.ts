import { knapsack, partitionMatroid, uniformMatroid } from "@submax/constraints";
import { type Immediate, Random, type SetConstraint, type SetFunction } from "@submax/core";
import { allows, range, sum, takeInOrder, trackerOf } from "@submax/core/internal";
import { maximize } from "@submax/optimizers";
import { facilityLocation, medoids } from "@submax/oracles";
import assert from "node:assert/strict";
import { exactSets } from "../packages/optimizers/sets/exact_plan.ts";
import { byPlan } from "./by_plan.ts";

const STAGE = "swaps among near rows";
const firstAnswer = { ...exactSets, improve: [], finish: [] };

/** A crowd, and small far clusters that a random sample misses. */
function table(rows: number, clusters: number): number[][] {
  const random = new Random(rows);
  const centres = range(clusters).map(() => range(6).map(() => 30 * random.normal()));
  return range(rows).map((i) => centres[i % 10 ? 0 : i / 10 % clusters].map((x, c) => x + random.normal() / (1 + c)));
}

/** The objective as if its gains were as slow as a large table's. */
function asLarge(objective: Immediate<SetFunction>): Immediate<SetFunction> {
  return {
    ...objective,
    incremental(): ReturnType<NonNullable<SetFunction["incremental"]>> {
      const state = objective.incremental!();
      return { ...state, cost: 1e7, screen: state.screen && { ...state.screen, cost: 1e7 } };
    },
  };
}

function totalDistance(features: number[][], set: readonly number[]): number {
  return sum(features.map((row) => Math.min(...set.map((i) => Math.hypot(...row.map((x, c) => x - features[i][c]))))));
}

Deno.test("near rows give about greedy's value or more, under each constraint, with true values and gains", async () => {
  const features = table(1200, 20);
  const random = new Random(1);
  const weights = features.map(() => random.uniform() ** 3);
  const objectives = [
    medoids({ features }),
    medoids({ features, weights, metric: "manhattan" }),
    medoids({ features, existing: features.slice(0, 40) }),
    facilityLocation({ features, similarity: "euclidean" }),
    facilityLocation({ features }),
  ];
  const constraints: SetConstraint[] = [
    uniformMatroid({ k: 30 }),
    uniformMatroid({ k: 200 }),
    partitionMatroid({ sizes: [30, 570, 600], capacities: [10, 25, 5] }),
    knapsack({ costs: features.map(() => 0.2 + 2 * random.uniform()), budget: 20 }),
  ];
  for (const [o, objective] of objectives.entries()) {
    for (const [c, constraint] of constraints.entries()) {
      if (o > 0 && (o + c) % 2) continue;
      const large = asLarge(objective);
      const { selected, value, gains, stages } = await byPlan(firstAnswer, { objective: large, constraint });
      const greedy = await maximize({ objective, constraint, algorithm: "lazy-greedy" });
      const lacks = (worth: number): number => objective.ceiling! - worth;
      assert.ok(stages.includes(STAGE) && allows(constraint, selected));
      assert.ok(lacks(value) < 1.05 * lacks(greedy.value), `${o}, ${c}: ${lacks(value) / lacks(greedy.value)}`);
      assert.ok(Math.abs(objective.value(selected.toReversed()) - value) < 1e-9 * value);
      assert.ok(Math.abs(sum(gains!.slice(0, 5)) - objective.value(selected.slice(0, 5))) < 1e-9 * value);
    }
  }
});

Deno.test("near rows keep included rows, and a run stopped at any point is full and about as good as random", async () => {
  const features = table(1500, 3);
  const objective = asLarge(medoids({ features }));
  const constraint = uniformMatroid({ k: 60 });
  const chance = range(8).map((seed) => takeInOrder(trackerOf(constraint), new Random(seed).shuffle(range(1500))));
  const worst = Math.max(...chance.map((set) => totalDistance(features, set)));
  for (const limit of [{ maxQueries: 1 }, { maxQueries: 2 }, { maxQueries: 4 }, { maxSeconds: 0 }]) {
    const { selected, distance } = await maximize({ objective, constraint, include: [7, 8], ...limit });
    assert.equal(new Set([7, 8, ...selected]).size, 60);
    assert.ok(Math.abs(distance! - totalDistance(features, selected)) < 1e-6 * distance!);
    assert.ok(distance! < 1.1 * worst);
  }
});

Deno.test("an estimated value says so, is within its error, and proves nothing", async () => {
  const features = table(12_000, 50);
  const objective = medoids({ features, weights: features.map((_, i) => i % 100 ? 1 : 50) });
  const constraint = uniformMatroid({ k: 4000 });
  const result = await maximize({ objective, constraint, maxQueries: 1, gap: 0.99 });
  assert.ok(result.warnings.some((warning) => warning.includes("estimated")));
  assert.ok(Math.abs(result.distance! - objective.distance!(result.selected)) < 4 * result.standardError!);
  assert.ok(result.standardError! < 0.05 * result.distance!);
  assert.ok(result.stopReason !== "gap" && result.stopReason !== "optimal");
  const exact = objective.represent!(result.selected).representative;
  const quick = objective.represent!(result.selected, true).representative;
  assert.ok(exact.filter((member, row) => member === quick[row]).length > 0.95 * features.length);
});
