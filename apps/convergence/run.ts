import { clamp, range } from "@submax/core/internal";
import type { Algorithm, Result } from "@submax/optimizers";
import type { Experiment } from "../experiment/experiment.ts";
import { mean } from "../experiment/summary.ts";
import { onsets } from "./claims.ts";
import { fitRate, PREDICTED_RATE } from "./gradient_error.ts";
import { type Series, studies, type Study } from "./problems.ts";
import type { BudgetRecord, ConvergenceRecord, ProblemRecord, SeriesRecord } from "./record.ts";
import { exactValue, runOnce, solve, type Trial } from "./run_once.ts";

export interface Effort {
  /** The largest budget. */
  maxQueries: number;
  /** The most runs for each budget. */
  seeds: number;
  /** Of SCG and GA. */
  iterations: number;
}

export const LEAST_BUDGET = 1000;
/** Long runs average their own noise away, so each budget gets only as many seeds as these queries pay for. */
const QUERIES_FOR_SEEDS = 100_000;
const RANDOM_ANSWERS = 200;
const REFERENCE_QUERIES = 10_000;

/** 1,000, 3,000, 10,000, … and last `maxQueries`. */
export function budgetsUpTo(maxQueries: number): number[] {
  const budgets: number[] = [];
  for (let decade = LEAST_BUDGET; decade < maxQueries; decade *= 10) budgets.push(decade, 3 * decade);
  return [...budgets.filter((budget) => budget < maxQueries), maxQueries];
}

async function baseline(
  experiment: Experiment,
  algorithm: Algorithm,
  seeds: number,
  iterations?: number,
): Promise<number[]> {
  const values: number[] = [];
  for (const k of range(seeds)) {
    values.push(exactValue(experiment, await solve(experiment, { algorithm, seed: k + 1, iterations })));
  }
  return values;
}

async function runSeries(experiment: Experiment, series: Series, effort: Effort): Promise<Map<number, Trial[]>> {
  const trials = new Map<number, Trial[]>();
  const largest = Math.min(effort.maxQueries, series.upTo ?? Infinity);
  for (const budget of budgetsUpTo(largest)) {
    if (!series.options(budget)) continue;
    const runs: Trial[] = [];
    const seeds = clamp(Math.floor(QUERIES_FOR_SEEDS / budget), 1, effort.seeds);
    for (const k of range(seeds)) {
      const traced = series.traced && budget === largest && k === 0;
      runs.push(await runOnce(experiment, { ...series, traced }, budget, k + 1));
    }
    trials.set(budget, runs);
  }
  return trials;
}

function seriesRecord(name: string, trials: Map<number, Trial[]>, reference: number): SeriesRecord {
  const budgets = Array.from(trials, ([budget, runs]): BudgetRecord => {
    const shares = runs.map((run) => run.value / reference);
    return {
      budget,
      queries: Math.max(...runs.map((run) => run.result.queries)),
      iterations: runs[0].iterations,
      delta: runs[0].delta,
      seeds: runs.length,
      mean: mean(shares),
      low: Math.min(...shares),
      high: Math.max(...shares),
    };
  });
  return { name, budgets, gradient: fitRate([...trials.values()].at(-1)?.[0].errors ?? []) };
}

async function runStudy(study: Study, effort: Effort, onSeries: (label: string) => void): Promise<ProblemRecord> {
  const { experiment } = study;
  const { name, description } = experiment;
  const trials = new Map<string, Map<number, Trial[]>>();
  for (const series of study.series) {
    onSeries(`${name}, ${series.name}`);
    trials.set(series.name, await runSeries(experiment, series, effort));
  }
  const random = await baseline(experiment, "random", RANDOM_ANSWERS);
  const scg = await baseline(experiment, "scg", effort.seeds, effort.iterations);
  const ga = await baseline(experiment, "ga", effort.seeds, effort.iterations);
  const best: Result[] = [];
  for (const k of range(effort.seeds)) {
    best.push(
      await solve({ ...experiment, noise: 0 }, { algorithm: "auto", seed: k + 1, maxQueries: REFERENCE_QUERIES }),
    );
  }
  const reached = [...trials.values()].flatMap((budgets) => [...budgets.values()].flat()).map((run) => run.value);
  const reference = Math.max(...best.map((result) => result.value), ...scg, ...ga, ...reached);
  return {
    name,
    description,
    reference,
    referenceIs: best.some((result) => result.stopReason === "optimal") ? "optimum" : "best known",
    baselines: { random: mean(random) / reference, scg: mean(scg) / reference, ga: mean(ga) / reference },
    series: Array.from(trials, ([series, budgets]) => seriesRecord(series, budgets, reference)),
  };
}

export async function runConvergence(effort: Effort, onSeries: (label: string) => void): Promise<ConvergenceRecord> {
  const problems: ProblemRecord[] = [];
  for (const study of studies()) problems.push(await runStudy(study, effort, onSeries));
  return { problems, claims: onsets(problems), predictedRate: PREDICTED_RATE };
}
