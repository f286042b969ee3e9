import { type Polytope, Random } from "@submax/core";
import { dot, range, sum } from "@submax/core/internal";
import assert from "node:assert/strict";
import { loadSolver, rowsPolytope, solveOnce, withOraclePauses } from "./internal.ts";

const COLUMNS = 600;
const random = new Random(1);
/** Enough entries for HiGHS to be suspended on its way. */
const rows = range(250).map(() => {
  const weights = range(COLUMNS).map(() => random.integer(100));
  return { indices: range(COLUMNS), weights, limit: sum(weights) / 10 };
});
const upper = new Float64Array(COLUMNS).fill(1);
const cost = upper.map(() => 1 + 0.1 * random.uniform());

/** Runs work on a clock that gains a tenth of a second at each reading, and counts the pauses. */
async function hurried<T>(work: () => T): Promise<{ answer: T; pauses: number }> {
  const { now } = performance;
  let time = 0;
  performance.now = () => time += 100;
  try {
    const steps = withOraclePauses(work);
    for (let pauses = 0;; pauses++) {
      const step = steps.next();
      if (step.done) return { answer: step.value, pauses };
      if (!pauses) await step.value;
    }
  } finally {
    performance.now = now;
    await new Promise((resolve) => setTimeout(resolve, 5));
  }
}

function ask(polytope: Polytope): { vertex: Float64Array; bound: number; nearest: Float64Array } {
  const vertex = new Float64Array(COLUMNS);
  const nearest = new Float64Array(COLUMNS);
  polytope.maximizeLinear(cost, vertex);
  const bound = polytope.boundLinear!(cost);
  polytope.project!(cost.map((value) => value / 10), nearest);
  return { vertex, bound, nearest };
}

Deno.test("pauses change no answer, and an LP solved in steps is as good as one solved at once", async () => {
  const factory = await loadSolver();
  const [plain, paused] = range(2).map(() => rowsPolytope(factory, rows, upper));
  const { answer, pauses } = await hurried(() => ask(paused));
  assert.ok(pauses > 1);
  assert.deepEqual(answer, ask(plain));
  const { bound } = solveOnce(factory, { rows, upper, cost });
  for (const value of [answer.bound, dot(cost, answer.vertex)]) assert.ok(Math.abs(value / bound - 1) < 1e-7);
  plain.dispose();
  paused.dispose();
});

Deno.test("work that asks something new each time is paused only once", async () => {
  const polytope = rowsPolytope(await loadSolver(), rows.slice(0, 20), upper);
  const { pauses } = await hurried(() => polytope.project!(upper.map(() => random.uniform()), upper.slice()));
  assert.equal(pauses, 1);
  polytope.dispose();
});
