// The options that stack on a problem, in the order that they are drawn. Each has its chance of coming up.
import type { ContinuousFunction } from "@submax/core";
import { type Dice, GREEDY } from "../set_problems.ts";
import { GOALS } from "./goals.ts";
import { type Change, scaleOf, type Trial } from "./trial.ts";

/** Runs that fit a model or average out noise are slow, so they always get a limit, of up to this many queries. */
const SLOW_RUN_QUERIES = 60;

function withOptions(trial: Trial, options: Partial<Trial["options"]>): Partial<Trial> {
  return { options: { ...trial.options, ...options } };
}

/** Whether there is an equality, or only one size of set. The least spending may then have no meaning. */
function fixesSpending({ objective, rows, feasible }: Trial): boolean {
  if (objective.domain === "set" && feasible.every((set) => set.length === feasible[0].length)) return true;
  return rows.some((row) => row.some(Boolean) && rows.some((other) => other.every((entry, i) => entry === -row[i])));
}

/** Some answer's very value, a little under it, or more than any has. */
function target(trial: Trial, dice: Dice): Partial<Trial> | undefined {
  if (!trial.feasible.length) return undefined;
  const values = trial.feasible.map(trial.value);
  const best = Math.max(...values);
  const margin = scaleOf(trial) * dice.pick([0, 1e-6, 0.01, 0.1]);
  const wanted = dice.pick([dice.pick(values) - margin, dice.pick(values) - margin, best - margin, best + margin]);
  return { ...withOptions(trial, { target: wanted }), refusable: trial.refusable || fixesSpending(trial) };
}

function frontier(trial: Trial): Partial<Trial> {
  const refusable = trial.refusable || fixesSpending(trial) || trial.options.target !== undefined;
  return { ...withOptions(trial, { frontier: true }), refusable };
}

function start(trial: Trial, dice: Dice): Partial<Trial> | undefined {
  const anywhere = trial.limits?.upper.map((cap) => cap * dice.random.uniform());
  if (!anywhere || !trial.feasible.length) return undefined;
  const start = dice.pick([anywhere, dice.pick(trial.feasible)]);
  // Only multiples near the start are tried, and an exact budget may have none there.
  const farOff = start === anywhere && !!(trial.objective as ContinuousFunction).step && fixesSpending(trial);
  return { ...withOptions(trial, { start }), refusable: trial.refusable || farOff };
}

function algorithm(trial: Trial, dice: Dice): Partial<Trial> | undefined {
  const { objective, options } = trial;
  if (dice.chance(0.3)) {
    const name = objective.domain === "set" ? dice.pick(["random-search", "gsemo"] as const) : "random-search";
    const baseline = withOptions(trial, { algorithm: name, maxQueries: 1 + dice.below(SLOW_RUN_QUERIES) });
    return { ...baseline, refusable: trial.refusable || (objective.domain !== "set" && !options.constraint.rows) };
  }
  if (options.target !== undefined || options.start || (objective as ContinuousFunction).step) return undefined;
  if (options.frontier || objective.worstOf || options.maxActive || options.lowerIfActive) return undefined;
  const name = dice.pick(objective.domain === "set" ? [...GREEDY, "random" as const] : ["bcg", "random"] as const);
  const refusable = name === "bcg" || (name !== "random" && (objective.feasibleOnly || objective.noisy));
  return { ...withOptions(trial, { algorithm: name }), refusable };
}

function maxQueries(trial: Trial, dice: Dice): Partial<Trial> | undefined {
  const isSlow = trial.objective.noisy || trial.limits;
  if (!isSlow && dice.chance(0.3)) return undefined;
  const { n } = dice;
  const most = dice.pick(isSlow ? [1, 4, 15, SLOW_RUN_QUERIES] : [1, 4, 3 * n, n * n, 2 ** n, 200]);
  return withOptions(trial, { maxQueries: 1 + dice.below(most) });
}

/** Past runs, among them some that are not feasible. */
function history(trial: Trial, dice: Dice): Partial<Trial> | undefined {
  const { objective, estimated, feasible } = trial;
  if (estimated || !feasible.length) return undefined;
  const isSet = objective.domain === "set";
  const answers = Array.from({ length: 1 + dice.below(12) }, () => dice.pick(feasible));
  const elements = Array.from({ length: objective.dimension }, (_, i) => i);
  if (isSet && dice.chance(0.4)) answers.push([], elements, ...elements.map((i) => [i]));
  const distinct = [...new Map(answers.map((answer) => [`${isSet ? answer.toSorted() : answer}`, answer])).values()];
  const runs = distinct.map((answer) => ({ [isSet ? "selected" : "x"]: answer, value: trial.value(answer) }));
  return withOptions(trial, { history: runs.filter(({ value }) => Number.isFinite(value)) });
}

export const SETTINGS: Record<string, [chance: number, change: Change]> = {
  ...GOALS,
  target: [0.4, target],
  frontier: [0.25, frontier],
  start: [0.4, start],
  gap: [0.25, (trial, dice) => withOptions(trial, { gap: dice.pick(trial.estimated ? [0.5] : [0.001, 0.05, 0.3]) })],
  algorithm: [0.2, algorithm],
  history: [0.2, history],
  width: [0.15, (trial) => withOptions(trial, { width: 4 })],
  maxQueries: [1, maxQueries],
  abort: [0.1, (_, dice) => ({ abortAt: 1 + dice.below(3) })],
};
