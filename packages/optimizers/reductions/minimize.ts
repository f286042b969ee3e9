import {
  type ContinuousFunction,
  type GainState,
  InputError,
  type Objective,
  type Oracle,
  type Query,
  type SetFunction,
} from "@submax/core";
import {
  type Answer,
  answering,
  answerOf,
  checkNumber,
  derive,
  flawIn,
  NO_SHORTCUTS,
  whenAnswered,
} from "@submax/core/internal";
import type { Report } from "../engine/context.ts";
import { AS_GIVEN } from "../engine/history.ts";
import type { Found, Instance, Reduction } from "../engine/solver.ts";
import { type FrontierPoint, type Margins, type Result, RunError, TargetError } from "../result.ts";

/** The searches speak of the function that they see. */
const QUOTES_NEGATIVE = /[ (]-\d/;
const SIGN_NOTE = " (with minimize, values here are costs with their sign turned)";

/** It never makes −0. */
function minus(value: number): number {
  return 0 - value;
}

function negatedAnswer(answer: Answer): Answer {
  if (flawIn(answer)) return answer;
  if (typeof answer === "number") return minus(answer);
  return { value: minus(answer.value), stderr: answer.stderr, parts: answer.parts?.map(minus) };
}

function negatedGains(state: GainState): GainState {
  return {
    cost: state.cost,
    changeCost: state.changeCost,
    gain: (i) => minus(state.gain(i)),
    add: (i) => state.add(i),
    remove: state.remove && ((i) => state.remove!(i)),
  };
}

/** The savings. `monotone` and `concave` are the user's words about those, but `shape` is a fact about the cost. */
function negated(cost: Objective): Objective {
  const { shape, worstOf } = cost;
  const { incremental, assess, spread } = cost as SetFunction;
  const { gradient, earlierAnswers } = cost as ContinuousFunction;
  if (spread) throw new InputError(`minimize does not go with ${spread.kind}, which is maximized`);
  if (shape?.monotone || assess) {
    throw new InputError(
      "minimize is for a cost that falls as more is chosen, and this objective never falls. Built-in objectives are " +
        "maximized, and medoids then has the least distance",
    );
  }
  return derive(cost, {
    ...answering((query: Query) => whenAnswered(answerOf(cost as Oracle<Query>, query), negatedAnswer)),
    borrows: "keep",
    asking: "keep",
    claims: {
      shape: shape?.submodular || worstOf ? { submodular: false } : "drop",
      monotone: shape && !worstOf ? "drop" : "keep",
      concave: "keep",
      ceiling: "drop",
    },
    hints: "keep",
    exact: {
      ...NO_SHORTCUTS,
      incremental: incremental && (() => negatedGains(incremental.call(cost))),
    },
    figures: "drop",
    sample: "drop",
    box: "keep",
    gradient: gradient && ((x, out) => {
      gradient.call(cost, x, out);
      out.set(out.map(minus));
    }),
    earlierAnswers: earlierAnswers &&
      ((run) => earlierAnswers.call(cost, run).map(({ x, value }) => ({ x, value: minus(value) }))),
    worstOf: worstOf && { parts: worstOf.parts.map(negated) },
  });
}

function restated({ minimize, ...problem }: Instance): Instance {
  const { objective, target } = problem;
  if (objective.worstOf && !objective.worstOf.minimize !== !minimize) {
    throw new InputError("The worst of costs is the greatest, so give minimize to both worstCase and the problem");
  }
  if (!minimize) return problem;
  const wanted = target === undefined || target === "all" ? target : minus(checkNumber("target", target, "finite"));
  return { ...problem, objective: negated(objective), target: wanted };
}

function asCost<T extends Report | FrontierPoint>(shown: T): T {
  const { upperBound, ...rest } = shown;
  return { ...rest, value: minus(shown.value), ...upperBound !== undefined && { lowerBound: minus(upperBound) } } as T;
}

function marginsOfCost({ returns, budgets, ...margins }: Margins): Margins {
  return {
    ...returns && { returns: returns.map((slope) => slope === null ? null : minus(slope)) },
    ...margins,
    budgets: budgets.map((budget) => budget.worth === undefined ? budget : { ...budget, worth: minus(budget.worth) }),
  };
}

function resultOfCost(result: Result): Result {
  const { value, upperBound, parts, frontier, warnings } = result;
  const { gains } = "selected" in result ? result : {};
  const { start, margins } = "x" in result ? result : {};
  return {
    ...result,
    value: minus(value),
    upperBound: null,
    lowerBound: upperBound === null ? null : minus(upperBound),
    ...parts && { parts: parts.map(minus) },
    ...frontier && { frontier: frontier.map(asCost) },
    ...gains && { gains: gains.map(minus) },
    ...start && { start: { ...start, value: minus(start.value), gain: minus(start.gain) } },
    ...margins && { margins: marginsOfCost(margins) },
    warnings: warnings.map((warning) => QUOTES_NEGATIVE.test(warning) ? warning + SIGN_NOTE : warning),
  };
}

/** Minimizes a cost by maximizing its negative. All that comes back, errors included, is in the user's sign. */
export const asSavings: Reduction = (inner) => ({
  name: inner.name,
  objection: (problem) => inner.objection(restated(problem)),
  async solve(given, context): Promise<Found> {
    const problem = restated(given);
    if (!given.minimize) return await inner.solve(problem, context);
    try {
      const child = context.child({ restatement: { ...AS_GIVEN, negated: true }, reword: asCost });
      const { result, provenGap, ledger } = await inner.solve(problem, child);
      return { result: resultOfCost(result), provenGap, ledger };
    } catch (error) {
      if (error instanceof TargetError) throw new TargetError(minus(error.target), resultOfCost(error.best));
      throw error instanceof RunError ? new RunError(error, resultOfCost(error.best)) : error;
    }
  },
});
