import { LONG } from "./_arithmetic.ts";
import { ROW_TOLERANCE } from "./_feasibility.ts";
import { provesEmpty } from "./_prices.ts";
import type { Region } from "./_program.ts";
import { askActiveSet, type Solving, type Task } from "./_task.ts";

/** Rows that are widened by this share still pass the test against the originals. */
const WIDENING = ROW_TOLERANCE / 8;

/** For x ≥ 0, the region whose rows forgive `WIDENING` of their terms. */
function widened(region: Region): Region {
  const rows = region.rows.map(({ indices, weights, limit }) => ({
    indices,
    weights: Float64Array.from(weights, (weight) => weight - WIDENING * Math.abs(weight)),
    limit: limit + WIDENING * Math.abs(limit),
  }));
  return { ...region, rows };
}

/** The last resort: the point nearest to a target, in long arithmetic. `empty` has passed Farkas's test. */
export function* solveLong(
  problem: { region: Region; target: Float64Array; maxOperations: number },
  task: Task,
): Solving<{ x?: Float64Array; prices: Float64Array; empty: boolean }> {
  const { region } = problem;
  let answer = yield* askActiveSet(LONG, problem, task);
  if (answer.blocked && !provesEmpty(region.rows, region, answer.prices)) {
    // The rows contradict each other by a mere rounding, as equalities that depend on one another do.
    answer = yield* askActiveSet(LONG, { ...problem, region: widened(region) }, task);
  }
  return { ...answer, empty: answer.blocked && provesEmpty(region.rows, region, answer.prices) };
}
