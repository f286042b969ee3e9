// The goals that stack on a problem. The truth stays in the terms of a maximum, and a cost's report is mirrored.
import type { Objective, Oracle, Query } from "@submax/core";
import type { Result } from "@submax/optimizers";
import { budgetAllocation, continuousFunction, setFunction, worstCase } from "@submax/oracles";
import assert from "node:assert/strict";
import { BUILT_INS, type Dice } from "../set_problems.ts";
import { times } from "../support.ts";
import { lacking } from "./sets.ts";
import { type Answer, type Change, queryOf, remembered, scaleOf, type Trial } from "./trial.ts";
import { hidden, isSampled } from "./wrappers.ts";

function minimize(trial: Trial, dice: Dice): Partial<Trial> | undefined {
  if (isSampled(trial)) return undefined;
  const { ask, settings, truth } = hidden(trial, dice);
  const cost = (query: Query): number | PromiseLike<number> => {
    const value = ask(query);
    return typeof value === "number" ? -value : value.then((later) => -later);
  };
  const make = settings.domain === "set" ? setFunction : continuousFunction;
  const objective = make(settings.dimension, cost, settings);
  return { ...truth, objective, options: { ...trial.options, minimize: true } };
}

function otherPart({ limits }: Trial, dice: Dice): { f: Objective; rounding?: number } {
  if (!limits) return dice.pick(Object.values(BUILT_INS))(dice);
  return {
    f: budgetAllocation({ probabilities: dice.table(2, () => 0.9 * dice.random.uniform()), upper: limits.upper }),
  };
}

function worst(trial: Trial, dice: Dice): Partial<Trial> | undefined {
  const { minimize } = trial.options;
  const drawn = times(1 + dice.below(2), () => otherPart(trial, dice));
  const valueOf = (f: Objective, answer: Answer): number => (f as Oracle<Query>).value(queryOf(f, answer)) as number;
  const make = trial.limits ? continuousFunction : setFunction;
  const others = drawn.map(({ f }) => {
    const cost = (query: Query): number => -valueOf(f, Array.from(query));
    return minimize ? make(f.dimension, cost, { upper: trial.limits?.upper, monotone: f.monotone }) : f;
  });
  const parts = (answer: Answer): number[] => [trial.value(answer), ...drawn.map(({ f }) => valueOf(f, answer))];
  return {
    objective: worstCase({ parts: [trial.objective, ...others].map((objective) => ({ objective })), minimize }),
    parts,
    value: remembered((answer) => Math.min(...parts(answer))),
    // A mean of the parts is rounded as the largest is.
    rounding: Math.max(1e-12 * scaleOf(trial), trial.rounding, ...drawn.map(({ rounding = 0 }) => rounding)),
    doubtful: [...trial.doubtful, ...drawn.flatMap(({ f }) => f.domain === "set" ? lacking(f) : [])],
  };
}

function fewActive(trial: Trial, dice: Dice): Partial<Trial> | undefined {
  if (!trial.limits) return undefined;
  const maxActive = dice.pick([1, 1, 2, 2, undefined]);
  const lowerIfActive = dice.chance(maxActive ? 0.4 : 1)
    ? trial.limits.upper.map((cap) => cap * dice.pick([0, 0.25, 0.5]))
    : undefined;
  const keeps = (x: Answer): boolean =>
    x.filter((amount) => amount > 0).length <= (maxActive ?? Infinity) &&
    x.every((amount, i) => amount === 0 || amount >= (lowerIfActive?.[i] ?? 0));
  return {
    options: { ...trial.options, maxActive, lowerIfActive },
    feasible: trial.feasible.filter(keeps),
    accepts: (x) => keeps(x) && trial.accepts(x),
    refusable: trial.refusable || !trial.options.constraint.rows,
  };
}

export const GOALS: Record<string, [chance: number, change: Change]> = {
  minimize: [0.15, minimize],
  worstCase: [0.15, worst],
  maxActive: [0.25, fewActive],
};

export function asCosts(options: Trial["options"]): Trial["options"] {
  const { target, history } = options;
  return { ...options, target: target && -target, history: history?.map((run) => ({ ...run, value: -run.value! })) };
}

/** What is said of a cost, as it would be said of the value that the cost is the negative of. */
export function mirrored<T extends { value: number; upperBound?: number | null; lowerBound?: number | null }>(
  said: T,
): T {
  const { lowerBound, upperBound, value } = said;
  const { gains, parts, start, frontier } = said as Partial<Result & { gains: number[]; start: T & { gain: number } }>;
  assert.ok(typeof upperBound !== "number", "a cost has an upperBound");
  return {
    ...said,
    value: -value,
    upperBound: typeof lowerBound === "number" ? -lowerBound : lowerBound,
    gains: gains?.map((gain) => -gain),
    parts: parts?.map((part) => -part),
    start: start && { ...start, value: -start.value, gain: -start.gain },
    frontier: frontier?.map(mirrored),
  };
}
