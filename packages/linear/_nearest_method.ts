import { clamp, rowValue } from "@submax/core/internal";
import { DOUBLES } from "./_arithmetic.ts";
import { Checker, rowMagnitude } from "./_feasibility.ts";
import { reducedCosts } from "./_prices.ts";
import type { Region } from "./_program.ts";
import { solveLong } from "./_solve_long.ts";
import { askActiveSet, type Method, type Solving, type Task, unanswered } from "./_task.ts";

/** How closely an answer must meet the optimality conditions, as a share of each coordinate and row. */
const ACCURACY = 1e-9;
/** The share of the terms that cancel in a coordinate which is put down to rounding. */
const CANCELLATION = 1e-13;
/** Long arithmetic gets about a second to better a feasible point, and half a minute where there is none. */
const MAX_LONG_OPERATIONS = { toPolish: 3e6, toFind: 1e8 };

/**
 * Projections. They do not go to HiGHS: the distance fixes the columns' units, so that no scaling can bring a region
 * with long and short sides within its absolute tolerances.
 */
export class NearestMethod implements Method {
  readonly #region: Region;
  readonly #checker: Checker;

  constructor(region: Region) {
    this.#region = region;
    this.#checker = new Checker(region);
  }

  *solve(task: Task): Solving {
    const problem = { region: this.#region, target: task.cost.map((cost) => 0 - cost), maxOperations: Infinity };
    let { x, prices } = yield* askActiveSet(DOUBLES, problem, task);
    if (x && this.#checker.repair(x)) x = undefined;
    if (!x || !this.#isNearest(problem.target, x, prices)) {
      const maxOperations = x ? MAX_LONG_OPERATIONS.toPolish : MAX_LONG_OPERATIONS.toFind;
      const long = yield* solveLong({ ...problem, maxOperations }, task);
      if (!long.x || this.#checker.repair(long.x)) {
        if (x) return { status: "unfinished", feasible: true, x, prices, bound: Infinity, work: task.work };
        return unanswered(this.#region, task, long.empty ? "infeasible" : "unfinished");
      }
      x = long.x;
      prices = long.prices;
    }
    return { status: "optimal", feasible: true, x, prices, bound: Infinity, work: task.work };
  }

  /** The optimality conditions: `x` is the target less the priced rows, put into the box, and those rows bind. */
  #isNearest(target: Float64Array, x: Float64Array, prices: Float64Array): boolean {
    const { rows, lower, upper } = this.#region;
    const { reduced, size } = reducedCosts(rows, target, prices);
    const stationary = x.every((value, i) => {
      const rounding = Math.min(CANCELLATION * size[i], ACCURACY * (upper[i] - lower[i]));
      return Math.abs(value - clamp(reduced[i], lower[i], upper[i])) <= ACCURACY * Math.abs(value) + rounding;
    });
    return stationary &&
      rows.every((row, r) => prices[r] === 0 || row.limit - rowValue(row, x) <= ACCURACY * rowMagnitude(row, x));
  }
}
