import assert from "node:assert/strict";
import { budgetPolytope, partitionPolytope } from "@submax/constraints";
import { InputError, type Polytope } from "@submax/core";
import { batchFunction } from "@submax/evaluators";
import { type Margins, maximize, type StartResult, TargetError } from "@submax/optimizers";
import { budgetAllocation, continuousFunction } from "@submax/oracles";
import { BEST_RESPONSE, checkOutcome, checkPoint, near, response, sum } from "../support.ts";
import { checkMultiples } from "./support.ts";

const constraint = budgetPolytope({ dimension: 3, budget: 1.5 });
const maxQueries = 120;

Deno.test("no query goes below a floor, and the margins say which limits bind", async () => {
  const value = (x: Float64Array): number => {
    assert.ok(x[2] >= 0.75, `asked about ${x}`);
    return response(x);
  };
  const objective = continuousFunction(3, value, { lower: [0, 0, 0.75], upper: 1, monotone: true, concave: true });
  const result = await maximize({ objective, constraint, maxQueries, labels: ["tv", "radio", "web"] });
  const slope = 3.25 / 2.75;
  const best = response([1.75 / slope - 1, 1.5 / slope - 1, 0.75]);
  checkOutcome(result, best);
  checkPoint(result.x, 3, 1.5);
  near(result.value, best, 1e-3);
  const { returns, atLower, atUpper, budgets: [budget] }: Margins = result.margins!;
  assert.deepEqual([atLower, atUpper, budget.limit, budget.exact, budget.binds], [[2], [], 1.5, false, true]);
  near(budget.spent, 1.5);
  for (const found of [budget.worth!, returns![0]!]) near(found, slope, 0.05);
});

Deno.test("a built-in objective takes floors and steps by spreading", async () => {
  const builtIn = budgetAllocation({ probabilities: [[0.5, 0], [0, 0.5], [0.01, 0]], upper: 10 });
  const objective = { ...builtIn, lower: [0, 0, 2], step: 1 };
  const result = await maximize({ objective, constraint: budgetPolytope({ dimension: 3, budget: 6.5 }) });
  assert.deepEqual([...result.x], [2, 2, 2]);
  checkOutcome(result, builtIn.value(result.x));
});

Deno.test("an evaluator with steps and feasibleOnly is asked about whole, feasible points", async () => {
  const values = (points: Float64Array[]): number[] =>
    points.map((x) => {
      checkMultiples(x, 0.25);
      checkPoint(x, 3, 1.5);
      return response(x);
    });
  const shape = { domain: "continuous", dimension: 3, lower: 0.25, upper: 1, step: 0.25, concave: true } as const;
  await using objective = batchFunction({ ...shape, feasibleOnly: true, retries: 0, concurrency: 2, values });
  assert.deepEqual([...(await maximize({ objective, constraint })).x], [0.75, 0.5, 0.25]);
});

Deno.test("an exact budget is spent even where the function falls", async () => {
  const objective = continuousFunction(3, (x) => response(x) - 2 * sum(x), { monotone: false });
  const budgets = [
    budgetPolytope({ dimension: 3, budget: 1.5, exact: true }),
    partitionPolytope({ sizes: [3], capacities: 1.5, exact: true }),
  ];
  for (const constraint of budgets) {
    const result = await maximize({ objective, constraint, maxQueries });
    near(sum(result.x), 1.5);
    near(result.value, BEST_RESPONSE - 3, 0.01);
  }
});

Deno.test("a start is valued, is moved if it must be, and is never better than the answer", async () => {
  const objective = continuousFunction(3, response);
  for (const [given, moved] of [[[0.5, 0.5, 0.5], false], [[1, 1, 1], true]] as const) {
    const result = await maximize({ objective, constraint, start: given, maxQueries: 20 });
    const start: StartResult = result.start!;
    for (const amount of start.x) near(amount, 0.5);
    assert.deepEqual([start.moved, result.warnings.length > 0], [moved, moved]);
    near(start.value, response(start.x));
    near(start.gain, result.value - start.value);
    assert.ok(start.gain >= 0);
  }
  await assert.rejects(maximize({ objective, constraint, start: [0, 0, 0], algorithm: "bcg" }), InputError);
});

Deno.test("a target over points is reached with little spending, floors counted", async () => {
  const objective = continuousFunction(3, response, { lower: 0.1, concave: true });
  const roomy = budgetPolytope({ dimension: 3, budget: 2.5 });
  const result = await maximize({ objective, constraint: roomy, target: BEST_RESPONSE, maxQueries: 400 });
  assert.ok(response(result.x) >= BEST_RESPONSE - 1e-9 && (result.spentBound ?? 0) <= 1.5 + 1e-6);
  near(result.spent!, sum(result.x));
  near(result.spent!, 1.5, 0.02);
  await assert.rejects(maximize({ objective, constraint, target: 100, maxQueries }), TargetError);
});

Deno.test("a polytope with an approximate oracle gives its own linear bound", async () => {
  const approximate: Polytope = {
    dimension: 3,
    maximizeLinear: (direction, out) => constraint.maximizeLinear(direction, out),
    boundLinear: (direction) => sum(direction.map((slope) => Math.max(0, slope))),
  };
  const result = await maximize({ objective: continuousFunction(3, response), constraint: approximate, maxQueries });
  checkOutcome(result, BEST_RESPONSE);
  checkPoint(result.x, 3, 1.5);
});
