import type { IndexSet, Polytope, Query } from "@submax/core";
import { ascending } from "@submax/core/internal";
import { fingerprint } from "../engine/fingerprint.ts";
import { type History, signed } from "../engine/history.ts";
import { pooled } from "../engine/measure.ts";
import type { Found, Instance, Reduction } from "../engine/solver.ts";
import { feasibilityOf } from "../reductions/feasibility.ts";
import { type Result, RunError, TargetError } from "../result.ts";
import { type Evidence, thinned } from "./evidence.ts";
import type { Alternative, Change, Learnt, RunValue } from "./learnt.ts";
import { learntOfPoints } from "./of_points.ts";
import { learntOfSets } from "./of_sets.ts";

/** More runs than this would only blacken a chart. */
const MOST_LISTED = 600;
/** An alternative may lose this share of what the worst feasible run does. Probes near 0 are no plans. */
const MOST_LOSS = 0.3;

function learntFrom(problem: Instance, history: History, result: Result): Learnt {
  const { objective } = problem;
  const turned = (value: number): number => signed({ negated: problem.minimize }, value);
  const inUsersSign = <T extends Change>(known: T): T => ({ ...known, change: turned(known.change) });
  const answer = "x" in result ? result.x : result.selected;
  const answerKey = fingerprint(answer);
  const isFeasible = feasibilityOf(problem);
  const trials = history.trials();
  const runs = trials.map(({ query, value }, k) => ({ run: k + 1, value, feasible: isFeasible(query) }));
  const records: RunValue[] = [];
  for (const run of objective.noisy ? [] : runs) {
    if (run.feasible && !(turned(run.value) <= turned(records.at(-1)?.value ?? NaN))) records.push(run);
  }

  const evidence: Evidence<Query> = {
    answer,
    runs: pooled(trials).map((run) => ({ ...run, value: turned(run.value) })),
    measured(query): Change | undefined {
      const change = (history.valueAt(query) ?? NaN) - result.value;
      return Number.isNaN(change) ? undefined : { change: turned(change) };
    },
    // With a target the answers compete by their spending.
    isOption: (query) =>
      problem.target === undefined && fingerprint(query) !== answerKey && !history.hasFailed(query) &&
      isFeasible(query),
  };
  const found = objective.domain === "set"
    ? learntOfSets(objective, evidence as Evidence<IndexSet>)
    : learntOfPoints(objective, (problem.constraint as Polytope).rows ?? [], evidence as Evidence<Float64Array>);
  // No estimate may promise more than the bound allows.
  const room = turned((result.lowerBound ?? result.upperBound ?? turned(Infinity)) - result.value);
  const worst = runs.reduce((least, run) => run.feasible ? Math.min(least, turned(run.value)) : least, Infinity);
  const good = found.options.filter(({ change }) => !(change < MOST_LOSS * (worst - turned(result.value))));
  const alternatives = good.map(({ query, ...known }): Alternative => ({
    ...query instanceof Float64Array ? { x: Array.from(query) } : { selected: ascending(query) },
    ...known,
    ...known.standardError !== undefined && known.change > room && { change: room },
  }));
  return {
    count: runs.length,
    past: history.pastCount,
    runs: thinned(runs, MOST_LISTED),
    records: thinned(records, MOST_LISTED),
    modelled: found.modelled,
    ..."worths" in found ? { worths: found.worths.map(inUsersSign) } : {
      curves: found.curves.map((curve) => ({ ...curve, points: curve.points.map(inUsersSign) })),
    },
    alternatives: alternatives.sort((a, b) => b.change - a.change).map(inUsersSign),
  };
}

/** Adds what was learnt to a result, however the run ends. It asks nothing, and the search does not know of it. */
export const withLearnt: Reduction = (inner) => ({
  ...inner,
  async solve({ learn, ...problem }, context): Promise<Found> {
    if (!learn) return await inner.solve(problem, context);
    const told = (result: Result): Result => ({ ...result, learnt: learntFrom(problem, context.history, result) });
    const found = await inner.solve(problem, context).catch((error) => {
      if (error instanceof TargetError) throw new TargetError(error.target, told(error.best));
      throw error instanceof RunError ? new RunError(error, told(error.best)) : error;
    });
    return { ...found, result: told(found.result) };
  },
});
