// What can be put around an objective. Each entry also says what that does to the truth.
import type { Objective, Oracle, Query, SetFunction } from "@submax/core";
import { asyncFunction, batchFunction, withJournal } from "@submax/evaluators";
import { continuousFunction, mixture, setFunction, withNoise } from "@submax/oracles";
import assert from "node:assert/strict";
import { BUILT_INS, type Dice } from "../set_problems.ts";
import { times, total } from "../support.ts";
import { lacking } from "./sets.ts";
import { type Change, queryOf, remembered, scaleOf, type Trial } from "./trial.ts";

type Ask = (query: Query) => number | PromiseLike<number>;

/** A user's function that calls the objective, counts its calls, and fails on a query that it was promised not to get. */
export function hidden(trial: Trial, dice: Dice, feasibleOnly: boolean = !!trial.objective.feasibleOnly) {
  const { objective, limits, doubtful } = trial;
  const counter = { calls: 0 };
  const ask: Ask = (query) => {
    counter.calls++;
    const allowed = feasibleOnly ? trial.accepts : trial.inDomain;
    assert.ok(allowed(Array.from(query)), `asked about [${query}]`);
    return (objective as Oracle<Query>).value(query);
  };
  const { domain, dimension, noisy, monotone } = objective;
  const concave = limits && !doubtful.includes("concave") && dice.chance(0.5);
  const settings = { domain, dimension, noisy, monotone, feasibleOnly, ...limits && { ...limits, concave } };
  return { ask, settings, truth: { counters: [...trial.counters, counter], warnings: [] } };
}

function blackBox(trial: Trial, dice: Dice, feasibleOnly?: boolean): Partial<Trial> | undefined {
  if (isSampled(trial)) return undefined;
  const { ask, settings, truth } = hidden(trial, dice, feasibleOnly);
  const make = settings.domain === "set" ? setFunction : continuousFunction;
  return { ...truth, objective: make(settings.dimension, ask, settings) };
}

/** Its values are those of its first samples, which are not the truth, and only the objective itself can say so. */
export function isSampled({ estimated, objective }: Trial): boolean {
  return !!estimated && !objective.noisy;
}

function mixed(trial: Trial, dice: Dice, others: number): Partial<Trial> | undefined {
  if (trial.objective.domain !== "set" || trial.objective.noisy || trial.deferred) return undefined;
  const drawn = times(others, () => dice.pick(Object.values(BUILT_INS))(dice));
  const objectives: SetFunction[] = [trial.objective, ...drawn.map(({ f }) => f)];
  const weights = objectives.map((_, p) => dice.pick(p ? [0, 0.5, 1, 3] : [0.1, 1, 1, 3]));
  const weighted = (terms: number[]): number => total(terms.map((term, p) => weights[p] * term));
  return {
    objective: mixture({ parts: objectives.map((objective, p) => ({ objective, weight: weights[p] })) }),
    value: remembered((set) => weighted([trial.value(set), ...drawn.map(({ f }) => f.value(set))])),
    distance: weights.slice(1).some(Boolean) ? undefined : trial.distance,
    rounding: weighted([trial, ...drawn].map(({ rounding = 0 }) => rounding)),
    doubtful: [...trial.doubtful, ...drawn.flatMap(({ f }) => lacking(f))],
    warnings: [...trial.warnings, ...drawn.flatMap(({ f }) => f.warnings ?? [])],
  };
}

/** Its journal already holds a few answers. */
async function journaled(trial: Trial, dice: Dice, opened: AsyncDisposableStack): Promise<Partial<Trial>> {
  const path = opened.adopt(Deno.makeTempFileSync(), (file) => Deno.removeSync(file));
  const objective = opened.use(withJournal<Objective>(trial.objective, { path, id: "composed" }));
  for (const answer of times(trial.feasible.length && dice.below(4), () => dice.pick(trial.feasible))) {
    await (objective as Oracle<Query>).value(queryOf(objective, answer));
  }
  return { objective, journaled: true };
}

export const WRAPPERS: Record<string, Change> = {
  "withNoise": (trial, dice) => ({
    objective: withNoise(trial.objective, { sigma: dice.pick([0.001, 0.05]) * scaleOf(trial), seed: dice.below(9) }),
    estimated: true,
  }),
  "mixture of one": (trial, dice) => mixed(trial, dice, 0),
  "mixture of several": (trial, dice) => mixed(trial, dice, 1 + dice.below(2)),
  "withJournal": journaled,
  "black box": (trial, dice) => blackBox(trial, dice),
  "feasibleOnly": (trial, dice) => blackBox(trial, dice, true),
  "asyncFunction"(trial, dice, opened) {
    if (isSampled(trial)) return undefined;
    const { ask, settings, truth } = hidden(trial, dice);
    const evaluator = asyncFunction({ ...settings, concurrency: dice.pick([1, 3]), retries: 0, value: ask });
    return { ...truth, objective: opened.use(evaluator), deferred: true };
  },
  "batchFunction"(trial, dice, opened) {
    if (isSampled(trial)) return undefined;
    const { ask, settings, truth } = hidden(trial, dice);
    const values = (queries: Query[]): Promise<number[]> => Promise.all(queries.map(ask));
    const evaluator = batchFunction({ ...settings, concurrency: dice.pick([2, 5]), retries: 0, values });
    return { ...truth, objective: opened.use(evaluator), deferred: true };
  },
};
