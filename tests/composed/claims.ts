// All that a run says, held against the truth. A new field of the result is one entry in the table.
import type { Assumption, Outcome, Progress, Result } from "@submax/optimizers";
import assert from "node:assert/strict";
import { times, total } from "../support.ts";
import { dot } from "./points.ts";
import { CERTAIN } from "./sets.ts";
import { type Answer, scaleOf, type Trial } from "./trial.ts";

/** Two ways to work out a value may differ by this share of the values. */
const ROUNDING = { set: 1e-12, continuous: 1e-9 };
/** The same for an amount spent, which the result cleans to a decimal. */
const SPENDING_ROUNDING = 1e-9;

/** What came of a trial. */
export interface Report {
  readonly result: Result;
  readonly answer: Answer;
  readonly progress: readonly (Omit<Progress, "answer"> & { readonly answer: Answer })[];
  /** Set where the target was not reached. */
  readonly missed?: { readonly proven: boolean };
}

interface Facts {
  readonly optimum: number;
  /** How far off a value may be. */
  readonly slack: number;
  /** What each feasible answer that surely reaches the target spends. */
  readonly spendings: number[];
}

type Claim = (trial: Trial, report: Report, facts: Facts) => void;

/** The cost of each element or coordinate toward a target, as the manual defines spending. */
function costsOf({ rows, objective }: Trial): number[] {
  const given = rows.filter((row) => row.some(Boolean));
  const budgets = given.filter((row) => row.every((cost) => cost >= 0) && row.some((cost) => cost !== 1));
  const priced = budgets.filter((row) => row.some((cost) => cost !== 0 && cost !== 1));
  const onlyPricedCount = priced.length > 0 || (objective.domain === "continuous" && given.length > 1);
  const costs = onlyPricedCount ? priced : budgets;
  return costs.length === 1 ? costs[0] : times(objective.dimension, () => 1);
}

function spendingOf(trial: Trial, answer: Answer): number {
  const costs = costsOf(trial);
  return trial.objective.domain === "set" ? total(answer.map((i) => costs[i])) : dot(costs, answer);
}

/** Whether a bound must hold: nothing that it assumes is in doubt, and it leaves no room for bad luck. */
function binds(trial: Trial, bound: { assumes?: readonly Assumption[]; confidence?: number }): boolean {
  const { assumes = [], confidence = 1 } = bound;
  return confidence >= CERTAIN && !assumes.some((assumption) => trial.doubtful.includes(assumption));
}

function checkNear(what: string, found: number | undefined, expected: number, slack: number): void {
  assert.ok(found === expected || Math.abs(found! - expected) <= slack, `${what} is ${found}, not ${expected}`);
}

function checkBound(trial: Trial, bound: Partial<Outcome>, { optimum, slack }: Facts): void {
  if (typeof bound.upperBound !== "number") return;
  assert.ok(!trial.objective.noisy, `a bound of ${bound.upperBound} under noise`);
  assert.ok(!binds(trial, bound) || bound.upperBound >= optimum - slack, `${bound.upperBound} is under ${optimum}`);
}

/** Whether the result is about spending, and not about value. */
function reached({ options }: Trial, { missed }: Report): boolean {
  return options.target !== undefined && !missed;
}

const CLAIMS: Record<string, Claim> = {
  "feasibility": (trial, { answer }) => assert.ok(trial.accepts(answer), `[${answer}] is no valid answer`),

  "value"(trial, { result, answer }, { slack }) {
    const unvalued = trial.deferred && result.stopReason === "aborted" && Number.isNaN(result.value);
    if (unvalued) return;
    if (trial.estimated) assert.ok(Number.isFinite(result.value), `the value is ${result.value}`);
    else checkNear("the value", result.value, trial.value(answer), slack);
  },

  "gains"(trial, { result, answer }, { slack }) {
    if (!("gains" in result) || !result.gains || trial.estimated) return;
    const values = times(answer.length + 1, (size) => trial.value(answer.slice(0, size)));
    const allowance = slack + ROUNDING.set * Math.max(...values.map(Math.abs));
    assert.equal(result.gains.length, answer.length, `${result.gains.length} gains for [${answer}]`);
    for (const [k, gain] of result.gains.entries()) checkNear(`gain ${k}`, gain, values[k + 1] - values[k], allowance);
  },

  "upperBound": (trial, { result }, facts) => checkBound(trial, result, facts),

  "optimal"(trial, report, { optimum, slack }) {
    const { result, answer } = report;
    if (result.stopReason !== "optimal" || reached(trial, report) || !binds(trial, result)) return;
    assert.ok(trial.value(answer) >= optimum - slack, `${trial.value(answer)} is under ${optimum}`);
  },

  "gap"(trial, report, { slack }) {
    const { stopReason, value, upperBound, distance, distanceBound } = report.result;
    if (stopReason !== "gap" || reached(trial, report)) return;
    const [open, whole] = distance === undefined
      ? [upperBound! - value, upperBound]
      : [distance - distanceBound!, distanceBound];
    assert.ok(
      typeof whole === "number" && open <= trial.options.gap! * Math.abs(whole) + slack,
      `${open} of ${whole} is open`,
    );
  },

  "distance"(trial, { result, answer }, { slack }) {
    if (result.distance === undefined) {
      assert.ok(!("distance" in trial.objective && trial.objective.distance) || !answer.length, "there is none");
      return;
    }
    const truth = trial.distance!(answer);
    checkNear("the distance", result.distance, truth, ROUNDING.set * truth);
    if (result.distanceBound === undefined || !binds(trial, result)) return;
    const least = Math.min(...trial.feasible.map(trial.distance!));
    assert.ok(result.distanceBound <= least * (1 + ROUNDING.set) + slack, `${result.distanceBound} is over ${least}`);
  },

  "spent"(trial, report, { slack }) {
    const { result, answer } = report;
    if (!reached(trial, report)) return;
    const spending = spendingOf(trial, answer);
    checkNear("it", result.spent, spending, SPENDING_ROUNDING * spending);
    assert.equal(result.upperBound, null);
    assert.ok(
      trial.estimated || trial.value(answer) >= Number(trial.options.target) - slack,
      "the target is not reached",
    );
  },

  "spentBound"(trial, report, { spendings }) {
    const { spent, spentBound, stopReason } = report.result;
    if (!reached(trial, report) || !binds(trial, report.result)) return;
    const least = Math.min(...spendings) * (1 + SPENDING_ROUNDING);
    assert.ok((spentBound ?? 0) <= least, `${spentBound} is over ${least}`);
    assert.ok(stopReason !== "optimal" || spent! <= least, `${spent} is called optimal, where ${least} is enough`);
    assert.ok(stopReason !== "gap" || (1 - trial.options.gap!) * spent! <= least, `${spent} is too far over ${least}`);
  },

  "TargetError"(trial, { result, missed }, { spendings }) {
    if (!missed) return;
    assert.ok(
      trial.estimated || !(result.value >= Number(trial.options.target)),
      `${result.value} does reach the target`,
    );
    assert.ok(!missed.proven || !binds(trial, result) || !spendings.length, "proven, but the target can be reached");
  },

  "start"(trial, { result }, { slack }) {
    const given = trial.options.start && Array.from(trial.options.start);
    const start = "start" in result ? result.start : undefined;
    if (!given || !start) return;
    assert.ok(trial.accepts(start.x), `[${start.x}] is no valid answer`);
    if (trial.accepts(given)) assert.deepEqual([start.x, start.moved], [given, false], `moved to [${start.x}]`);
    if (trial.estimated || (result.stopReason === "aborted" && Number.isNaN(start.value))) return;
    checkNear("its value", start.value, trial.value(start.x), slack);
    checkNear("the gain", start.gain, result.value - start.value, slack);
    assert.ok(trial.options.target !== undefined || start.gain >= 0, `the answer is worse, by ${-start.gain}`);
  },

  "parts"(trial, { result, answer }, { slack }) {
    if (!trial.parts || Number.isNaN(result.value)) return;
    const key = (one: ArrayLike<number>): string => `${"x" in result ? one : Array.from(one).sort()}`;
    if (!result.parts && trial.options.history?.some(({ selected, x }) => key((selected ?? x)!) === key(answer))) {
      return;
    }
    const truth = trial.parts(answer);
    assert.equal(result.parts?.length, truth.length);
    if (trial.estimated) return;
    for (const [p, value] of truth.entries()) {
      checkNear(`part ${p}`, result.parts![p], value, slack + ROUNDING.continuous * Math.abs(value));
    }
  },

  "frontier"(trial, { result: { frontier, value } }, { slack }) {
    if (!trial.options.frontier) return;
    assert.ok(trial.estimated || Number.isNaN(value) || frontier!.at(-1)!.value === value, "it ends elsewhere");
    for (const [k, point] of frontier!.entries()) {
      const answer = (point.selected ?? point.x)!;
      const spending = spendingOf(trial, answer);
      assert.ok(trial.accepts(answer), `[${answer}] is no valid answer`);
      checkNear("spent", point.spent, spending, SPENDING_ROUNDING * spending);
      if (!trial.estimated) checkNear("a value", point.value, trial.value(answer), slack);
      assert.ok(!k || (point.spent > frontier![k - 1].spent && point.value >= frontier![k - 1].value), "it falls");
      const within = trial.feasible.filter((other) => spendingOf(trial, other) <= spending);
      checkBound(trial, point, { optimum: Math.max(...within.map(trial.value)), slack, spendings: [] });
      if (point.distance === undefined) continue;
      checkNear("a distance", point.distance, trial.distance!(answer), slack + ROUNDING.set * point.distance);
    }
  },

  "progress"(trial, { result, progress }, facts) {
    for (const shown of progress) {
      checkBound(trial, shown, facts);
      assert.ok(trial.accepts(shown.answer), `[${shown.answer}] is no valid answer`);
      assert.ok(shown.queries <= result.queries, `${shown.queries} queries of ${result.queries}`);
    }
  },

  "queries"({ options, counters, journaled }, { result: { queries, stopReason } }) {
    assert.ok(queries <= (options.maxQueries ?? Infinity), `${queries} is over the limit`);
    for (const { calls } of counters) {
      const mayBeFewer = journaled || stopReason === "aborted";
      assert.ok(calls === queries || (mayBeFewer && calls < queries), `${calls} calls are counted as ${queries}`);
    }
  },

  "warnings"(trial, { result }) {
    for (const warning of trial.warnings) assert.ok(result.warnings.includes(warning), `lost: ${warning}`);
  },
};

function factsOf(trial: Trial): Facts {
  const values = trial.feasible.map(trial.value);
  const slack = trial.rounding + ROUNDING[trial.objective.domain] * scaleOf(trial);
  // Whole values have no rounding, so an answer that just meets the target counts.
  const isWhole = !trial.rounding && values.every((value) => Number.isInteger(value) && Math.abs(value) < 1e6);
  const enough = Number(trial.options.target ?? Infinity) + (isWhole && trial.objective.domain === "set" ? 0 : slack);
  const reaching = trial.feasible.filter((_, k) => values[k] >= enough);
  return { optimum: Math.max(...values), slack, spendings: reaching.map((answer) => spendingOf(trial, answer)) };
}

/** A line for each claim that the truth refutes. */
export function falseClaims(trial: Trial, report: Report): string[] {
  const facts = factsOf(trial);
  return Object.entries(CLAIMS).flatMap(([name, check]) => {
    try {
      check(trial, report, facts);
      return [];
    } catch (error) {
      return [`${name}: ${(error as Error).message.split("\n")[0]}`];
    }
  });
}
