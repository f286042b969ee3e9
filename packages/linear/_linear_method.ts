import { dot, maxAbs } from "@submax/core/internal";
import { Checker } from "./_feasibility.ts";
import type { Reply } from "./_highs.ts";
import { provesEmpty, weakDuality } from "./_prices.ts";
import type { HighsOptions, ProgramSolution, Region } from "./_program.ts";
import { powerOfTwo, ScaledModel } from "./_scale.ts";
import { solveLong } from "./_solve_long.ts";
import { askHighs, type Method, type Solving, type Task, unanswered } from "./_task.ts";
import { restorePrices, tighten, type Tightened } from "./_tighten.ts";

/** Twice the smallest entry that HiGHS can be told to keep. */
const NEGLIGIBLE = 2e-12;
const DEFAULTS: HighsOptions = {
  small_matrix_value: 1e-12,
  primal_feasibility_tolerance: 1e-9,
  dual_feasibility_tolerance: 1e-10,
};
/** A scaled value this close to a bound is on it but for rounding. */
const SNAP = 1e-13;
/** An answer is optimal when the bound exceeds its value by at most this share of the objective's terms… */
const GAP = 1e-8;
/** …and this many times the bound's allowance for rounding, since HiGHS's prices are not exact to the last place. */
const ROUNDINGS = 16;
/** Each retry looks this much closer around the last answer: well above HiGHS's error, and enough to expose it. */
const ZOOM = 2 ** -20;
/** Together these resolve 1e-27 of a range. */
const MAX_RETRIES = 3;
/** A few seconds of long arithmetic. */
const MAX_LONG_OPERATIONS = 1e7;
/** With a feasible answer in hand, only a better one is at stake, which is worth a fraction of a second. */
const MAX_POLISH_OPERATIONS = 1e6;
/** The point nearest to a target this many times the region's size away, along the cost, is an optimal one. */
const FAR = 2 ** 200;
/** An answer that has followed the target this far has nothing to stop it. */
const ENDLESS = 2 ** 130;

/** The best checked answer and bound of one solve. */
class Findings {
  x?: Float64Array;
  /** The last point that failed the test. */
  rejected?: Float64Array;
  value = -Infinity;
  prices: Float64Array;
  bound = Infinity;
  #rounding = 0;
  readonly #cost: Float64Array;
  readonly #region: Region;
  readonly #checker: Checker;

  constructor(region: Region, checker: Checker, cost: Float64Array) {
    this.#region = region;
    this.#checker = checker;
    this.#cost = cost;
    this.prices = new Float64Array(region.rows.length);
  }

  /** Returns whether the point is feasible once repaired. */
  offerPoint(point: Float64Array): boolean {
    const x = point.slice();
    if (this.#checker.repair(x)) {
      this.rejected = x;
      return false;
    }
    const value = dot(this.#cost, x);
    if (value >= this.value) {
      this.x = x;
      this.value = value;
    }
    return true;
  }

  offerPrices(prices: Float64Array): void {
    const { bound, rounding } = weakDuality(this.#region.rows, this.#region, this.#cost, prices);
    if (bound > this.bound) return;
    this.prices = prices;
    this.bound = bound;
    this.#rounding = rounding;
  }

  get closed(): boolean {
    if (!this.x) return false;
    let magnitude = 0;
    for (let i = 0; i < this.x.length; i++) magnitude += Math.abs(this.#cost[i] * this.x[i]);
    return this.bound - this.value <= GAP * magnitude + ROUNDINGS * this.#rounding;
  }
}

/** The part of a region close around `x`, without the columns whose large costs hide the others'. */
function zoomed(region: Region, x: Float64Array, cost: Float64Array): Region {
  const effects = cost.map((value, i) => Math.abs(value) * (region.upper[i] - region.lower[i]) || 0);
  const visible = ZOOM * maxAbs(effects);
  const radii = x.map((value, i) => {
    const settled = effects[i] > visible && value === (cost[i] > 0 ? region.upper : region.lower)[i];
    if (settled) return 0;
    // HiGHS could not tell where a column of such small effect belongs, so that column keeps its range.
    if (effects[i] > 0 && effects[i] <= visible) return Infinity;
    return ZOOM * Math.max(region.upper[i] - region.lower[i], Math.abs(value));
  });
  return {
    ...region,
    lower: region.lower.map((value, i) => Math.max(value, x[i] - radii[i])),
    upper: region.upper.map((value, i) => Math.min(value, x[i] + radii[i])),
  };
}

/** Linear programs: HiGHS, then HiGHS again closer to its answer, then our own method, until the checks pass. */
export class LinearMethod implements Method {
  readonly #region: Region;
  readonly #checker: Checker;
  readonly #options: HighsOptions;
  readonly #tight?: Tightened;
  readonly #model?: ScaledModel;

  constructor(region: Region, options: HighsOptions) {
    this.#region = region;
    this.#checker = new Checker(region);
    this.#options = { ...DEFAULTS, ...options };
    this.#tight = tighten(region);
    this.#model = this.#tight && new ScaledModel(this.#tight, NEGLIGIBLE);
  }

  *solve(task: Task): Solving {
    const tight = this.#tight;
    if (!tight) return unanswered(this.#region, task, "infeasible");
    const findings = new Findings(tight, this.#checker, task.cost);
    if (task.start) findings.offerPoint(task.start);
    let status = yield* this.#byHighs(tight, findings, task);
    status ??= yield* this.#byOwnMethod(tight, findings, task);
    if (status === "infeasible") return unanswered(this.#region, task, status);
    if (findings.bound === Infinity) findings.offerPrices(findings.prices);
    return {
      status,
      feasible: findings.x !== undefined,
      x: findings.x ?? findings.rejected ?? tight.lower.slice(),
      prices: restorePrices(tight, task.cost, findings.prices),
      bound: findings.bound,
      work: task.work,
    };
  }

  /** Returns the status, or `undefined` if HiGHS cannot settle it. */
  *#byHighs(tight: Tightened, findings: Findings, task: Task): Solving<ProgramSolution["status"] | undefined> {
    let part = tight;
    let model = this.#model!;
    let options = this.#options;
    for (let retry = 0; retry <= MAX_RETRIES; retry++) {
      const { cost, unit } = model.scaleCost(task.cost, 1);
      const reply: Reply = yield* askHighs({ model: model.data, cost, options }, task);
      const x = reply.x && model.toPoint(reply.x, SNAP);
      const prices = reply.prices && model.toPrices(reply.prices, unit);
      if (x) findings.offerPoint(x);
      if (prices && reply.outcome === "infeasible") {
        if (!findings.x && provesEmpty(tight.rows, tight, prices)) return "infeasible";
      } else if (prices) {
        findings.offerPrices(part === tight ? prices : restorePrices(part, task.cost, prices));
      }
      if (findings.closed) return "optimal";
      if (reply.outcome === "limited") return "unfinished";
      if (x && reply.outcome === "optimal") {
        const closer = tighten(zoomed(part, x, task.cost));
        if (!closer) return undefined;
        part = closer;
        model = new ScaledModel(part, NEGLIGIBLE);
      } else if (options === this.#options) {
        // Without presolve there is a ray to check, and no doubt between infeasible and unbounded.
        options = { ...options, presolve: "off", simplex_scale_strategy: 0 };
      } else return undefined;
    }
  }

  *#byOwnMethod(tight: Tightened, findings: Findings, task: Task): Solving<ProgramSolution["status"]> {
    const sides = [...tight.lower, ...tight.upper].filter(Number.isFinite);
    const size = powerOfTwo(Math.max(1, maxAbs(sides)));
    const costUnit = powerOfTwo(maxAbs(task.cost));
    const target = task.cost.map((cost) => cost / costUnit * FAR * size);
    const maxOperations = findings.x && findings.bound < Infinity ? MAX_POLISH_OPERATIONS : MAX_LONG_OPERATIONS;
    const { x, prices, empty } = yield* solveLong({ region: tight, target, maxOperations }, task);
    if (empty && !findings.x) return "infeasible";
    if (x && maxAbs(x) > ENDLESS * size) return "unbounded";
    findings.offerPrices(prices.map((price) => price / FAR / size * costUnit));
    // Long arithmetic needs no second opinion, even where prices in doubles are too coarse to close the gap.
    const solved = x !== undefined && findings.offerPoint(x);
    return solved || findings.closed ? "optimal" : "unfinished";
  }
}
