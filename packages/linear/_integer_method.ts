import type { LinearRow } from "@submax/core";
import { clamp, dot, forgivenRow, maxAbs, sum } from "@submax/core/internal";
import { Checker, isWhole } from "./_feasibility.ts";
import type { Reply } from "./_highs.ts";
import { boundFromPrices } from "./_prices.ts";
import type { Box, HighsOptions, Region } from "./_program.ts";
import { ScaledModel } from "./_scale.ts";
import { askHighs, type Method, type Solving, type Task, unanswered } from "./_task.ts";
import { tighten } from "./_tighten.ts";

const DEFAULTS: HighsOptions = { mip_feasibility_tolerance: 1e-9, mip_rel_gap: 0, mip_abs_gap: 0 };
/** HiGHS is believed only if a row's entries, and the ranges, span no more than this: well clear of its tolerance. */
const MAX_SPAN = 1e6;
/**
 * HiGHS's presolve can lose a point that meets a row exactly, as every point of an equality does. So scaled rows get
 * this much room: a hundred times its tolerance, and less than the smallest entry.
 */
const MARGIN = 1e-7;
/** The largest cost is scaled to this, which lifts the small ones above HiGHS's tolerance on reduced costs. */
const LARGEST_COST = 2 ** 10;
/** That tolerance. */
const DUAL_TOLERANCE = 1e-7;
/** The smallest scaled cost that is a thousand times that tolerance. */
const LEAST_COST = 1e-4;
/** A scaled value this close to a bound is on it but for HiGHS's tolerance. */
const SNAP = 1e-9;
/** Each split takes one large entry out of the way. A row with many of them is not worth more runs than this. */
const MAX_RUNS = 64;

/** A part of the region that is still to be searched, and a bound on it. */
interface Part extends Box {
  readonly bound: number;
}

/** What one run of HiGHS showed of a part. */
interface Visit {
  readonly bound: number;
  /** A feasible point. */
  readonly x?: Float64Array;
  /** Whether HiGHS stopped before it had searched the whole part. */
  readonly limited?: boolean;
  /** Parts to search in its place, the most promising last. */
  readonly halves?: Box[];
}

/** Splits the box at the whole column of greatest effect among the given ones. The half that holds `x` comes last. */
function split(region: Region, terms: Omit<LinearRow, "limit">, x: Float64Array = region.lower): Box[] | undefined {
  const { lower, upper, integers } = region;
  let largest = { effect: 0, at: -1 };
  for (let k = 0; k < terms.indices.length; k++) {
    const i = terms.indices[k];
    const effect = Math.abs(terms.weights[k]) * (upper[i] - lower[i]);
    if (i < integers && effect > largest.effect) largest = { effect, at: i };
  }
  const { at } = largest;
  if (at < 0) return undefined;
  const cut = clamp(x[at], lower[at], upper[at] - 1);
  const halves = [{ lower, upper: upper.with(at, cut) }, { lower: lower.with(at, cut + 1), upper }];
  return x[at] > cut ? halves : halves.reverse();
}

/** Splits at the column of largest cost or, if that is continuous, at a whole column that shares a row with it. */
function splitAtLargestCost(region: Region, columns: number[], cost: Float64Array, x: Float64Array): Box[] | undefined {
  const largest = maxAbs(cost);
  const column = columns[cost.findIndex((value) => Math.abs(value) === largest)];
  if (column >= region.integers) {
    for (const row of region.rows) {
      const halves = Array.prototype.includes.call(row.indices, column) && split(region, row, x);
      if (halves) return halves;
    }
  }
  return split(region, { indices: columns, weights: cost }, x);
}

function holds({ lower, upper }: Box, x: Float64Array): boolean {
  return x.every((value, i) => value >= lower[i] && value <= upper[i]);
}

/**
 * Integer programs. HiGHS gets a relaxation without each row's smallest entries. If its answer then fails a row, we
 * branch on that row's largest entry, after which scaling brings the small ones into view.
 */
export class IntegerMethod implements Method {
  readonly #region: Region;
  readonly #forgiven: readonly LinearRow[];
  readonly #checker: Checker;
  readonly #options: HighsOptions;

  constructor(region: Region, options: HighsOptions) {
    this.#region = region;
    this.#forgiven = region.rows.map((row) => isWhole(row, region.integers) ? forgivenRow(row) : row);
    this.#checker = new Checker(region);
    this.#options = { ...DEFAULTS, ...options };
  }

  *solve(task: Task): Solving {
    let best = task.start && this.#checked(task.start);
    const open: Part[] = [{ lower: this.#region.lower, upper: this.#region.upper, bound: Infinity }];
    let bound = -Infinity;
    let complete = true;
    for (let runs = 0; open.length && runs < MAX_RUNS && (runs === 0 || !task.stopped()); runs++) {
      const part = open.pop()!;
      if (best && part.bound <= dot(task.cost, best)) {
        bound = Math.max(bound, part.bound);
        continue;
      }
      const visit = yield* this.#visit(part, best, task);
      if (visit.x && !(best && dot(task.cost, best) > dot(task.cost, visit.x))) best = visit.x;
      const partBound = Math.min(part.bound, visit.bound);
      if (visit.halves) {
        open.push(...visit.halves.map((half) => ({ ...half, bound: partBound })));
        continue;
      }
      bound = Math.max(bound, partBound);
      if (visit.limited) complete = false;
    }
    bound = Math.max(bound, ...open.map((part) => part.bound));
    // Under budgets alone, a search that is stopped at once still has this answer.
    best ??= this.#checked(this.#region.lower.map((value) => Math.max(0, value)));
    if (!best) return { ...unanswered(this.#region, task, bound === -Infinity ? "infeasible" : "unfinished"), bound };
    // A bound that a feasible point exceeds shows that HiGHS went wrong somewhere.
    if (bound < dot(task.cost, best)) bound = Infinity;
    const status = complete && !open.length && bound < Infinity ? "optimal" : "unfinished";
    return { ...unanswered(this.#region, task, status), feasible: true, x: best, bound };
  }

  /** A repaired copy of the point, if that is feasible. */
  #checked(point: Float64Array): Float64Array | undefined {
    const { lower, upper, integers } = this.#region;
    const x = point.slice();
    const broken = this.#checker.repair(x);
    const outside = !holds({ lower, upper }, x) || !x.subarray(0, integers).every(Number.isInteger);
    return broken || outside ? undefined : x;
  }

  *#visit(box: Box, best: Float64Array | undefined, task: Task): Solving<Visit> {
    const region = tighten({ ...box, rows: this.#forgiven, integers: this.#region.integers });
    if (!region) return { bound: -Infinity };
    const model = new ScaledModel(region, 1 / MAX_SPAN, MARGIN);
    const { cost, unit } = model.scaleCost(task.cost, LARGEST_COST);
    const start = best && holds(region, best) ? model.toScaled(best) : undefined;
    const job = { model: model.data, cost, options: this.#optionsFor(task), start };
    let reply = yield* askHighs(job, task);
    if (reply.outcome === "infeasible") {
      // There is no witness to check, so a search without presolve must agree.
      reply = yield* askHighs({ ...job, options: { ...job.options, presolve: "off" } }, task);
    }
    const rowsInRange = model.smallest * MAX_SPAN * 2 >= 1 && maxAbs(model.ranges) <= MAX_SPAN;
    const costsInRange = cost.every((value) => value === 0 || Math.abs(value) >= LEAST_COST);
    if (reply.outcome === "infeasible" && rowsInRange && !start) return { bound: -Infinity };
    if (!["optimal", "limited"].includes(reply.outcome)) {
      const halves = split(region, { indices: model.columns, weights: model.ranges });
      return { bound: Infinity, limited: true, halves };
    }

    const x = reply.x && model.toPoint(reply.x, SNAP);
    const broken = x && this.#checker.repair(x);
    const atOrigin = boundFromPrices([], model.origin, model.origin, task.cost, []);
    const bound = rowsInRange && costsInRange ? atOrigin + unit * this.#allowedBound(reply, model, cost) : Infinity;
    if (broken) return { bound, limited: true, halves: split(region, broken, x) };
    const limited = reply.outcome === "limited";
    if (!x || costsInRange || limited) return { bound, x, limited };
    // If the answer earns none of the largest costs, they only served to hide the costs that decide.
    const earned = sum(model.toScaled(x).map((value, c) => Math.abs(value * cost[c])));
    const halves = earned < 1 ? splitAtLargestCost(region, model.columns, cost, x) : undefined;
    return { bound, x, halves };
  }

  /** The caller's limit on nodes covers all the runs together, except that each may solve its root. */
  #optionsFor(task: Task): HighsOptions {
    const { mip_max_nodes: maxNodes } = this.#options;
    if (typeof maxNodes !== "number" || task.work.nodes === 0) return this.#options;
    return { ...this.#options, mip_max_nodes: Math.max(1, maxNodes - task.work.nodes) };
  }

  /** HiGHS's bound in scaled units, with all that its tolerances and its allowed gap could hide. */
  #allowedBound(reply: Reply, model: ScaledModel, cost: Float64Array): number {
    if (!cost.length) return 0;
    // With no whole column left HiGHS solves an LP, and branch and bound has no figure.
    const value = reply.x ? dot(cost, reply.x) : undefined;
    const figure = model.data.integrality || reply.outcome !== "optimal" ? reply.bound : value;
    if (figure === undefined || !Number.isFinite(figure)) return Infinity;
    const { mip_feasibility_tolerance: tolerance, mip_rel_gap: relative, mip_abs_gap: absolute } = this.#options;
    const pruned = value === undefined ? figure : value + Math.max(+relative * Math.abs(value), +absolute);
    const hidden = sum(model.ranges.map((range, c) => range * (DUAL_TOLERANCE + +tolerance * Math.abs(cost[c]))));
    return Math.max(figure, pruned) + (cost.some((entry) => entry !== 0) ? hidden + +tolerance : 0);
  }
}
