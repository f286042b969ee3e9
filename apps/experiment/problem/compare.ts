import { range } from "@submax/core/internal";
import { maximize, type Progress, type Result, TargetError } from "@submax/optimizers";
import { setImmediate } from "node:timers/promises";
import { type Contender, nameOf } from "../applicable.ts";
import type { ExperimentRecord, Failure, RunRecord } from "../experiment.ts";
import { type Effort, failureOf } from "../run.ts";
import { mean } from "../summary.ts";
import type { Comparison } from "./open.ts";
import { Curve, freshValue, scoringQueries } from "./scoring.ts";
import { Stopwatch } from "./stopwatch.ts";

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** What a comparison may cost, for the user to see before it starts. */
export function announcement({ name, problem, algorithms, skipped, journal }: Comparison, seeds: number): string {
  const scoring = scoringQueries(problem.objective);
  const total = algorithms.length * seeds * (problem.maxQueries + scoring);
  return [
    `${name}: at most ${total} queries, for ${counted(algorithms.length, "algorithm")} × ${counted(seeds, "seed")} × ` +
    `(${problem.maxQueries} to search + ${scoring} to score the answers).`,
    ...journal ? [`Runs share the journal ${journal.path}. Delete it if the function's values have changed.`] : [],
    ...skipped.length ? ["These do not apply:"] : [],
    ...skipped.map(({ algorithm, reason }) => `  ${algorithm}: ${reason}`),
  ].join("\n");
}

/** A run that falls short of its target still has an answer to compare. */
function bestOf(error: unknown): Result {
  if (!(error instanceof TargetError)) throw error;
  return { ...error.best, warnings: [...error.best.warnings, error.message] };
}

async function runOnce(
  { problem, blackBox, journal }: Comparison,
  algorithm: Contender,
  seed: number,
  signal: AbortSignal,
): Promise<RunRecord> {
  const { objective } = problem;
  const curve = new Curve(objective);
  // A journal makes a black box slow for the first run that asks and instant for the rest, so its time is left out.
  const aside = new Stopwatch();
  const replayedBefore = journal?.objective.replayed ?? 0;
  const result = await maximize({
    ...problem,
    objective: blackBox ? aside.watching(objective) : objective,
    algorithm,
    seed,
    signal,
    onProgress: (progress: Progress) => aside.time(() => curve.note(progress)),
  }).catch(bestOf);
  signal.throwIfAborted();
  const replayed = journal && journal.objective.replayed - replayedBefore;
  const { queries, distance, spent, upperBound, assumes, confidence, stopReason, warnings } = result;
  const { value, standardError } = objective.noisy
    ? await freshValue(objective, "x" in result ? result.x : result.selected, signal)
    : result;
  if (Number.isNaN(value)) throw new Error(`The run stopped (${stopReason}) before it had valued an answer`);
  return {
    algorithm: nameOf(algorithm),
    seed,
    value,
    queries,
    seconds: Math.max(0, result.seconds - aside.seconds),
    curve: [...await curve.before(queries, signal), { queries, value }],
    ..."x" in result ? { x: [...result.x] } : { selected: result.selected },
    ...{ standardError, distance, spent, upperBound, assumes, confidence, stopReason, warnings, replayed },
  };
}

function referenceOf({ problem }: Comparison, runs: RunRecord[]): Pick<ExperimentRecord, "reference" | "referenceIs"> {
  if (runs.some((run) => run.standardError !== undefined)) {
    // The largest of many estimates is too high, and a mean over seeds much less so.
    const meanOf = ({ algorithm }: RunRecord): number =>
      mean(runs.filter((run) => run.algorithm === algorithm).map((run) => run.value));
    return { reference: Math.max(...runs.map(meanOf)), referenceIs: "best mean" };
  }
  const reference = Math.max(...runs.map((run) => run.value));
  const proves = ({ stopReason, assumes, confidence }: RunRecord): boolean =>
    stopReason === "optimal" && assumes?.length === 0 && confidence === undefined;
  return { reference, referenceIs: problem.target === undefined && runs.some(proves) ? "optimum" : "best known" };
}

function bestAnswer({ problem: { labels } }: Comparison, runs: RunRecord[]): ExperimentRecord["best"] {
  if (!runs.length) return undefined;
  // Of the runs that reach a target, the one that spends least is best.
  const cost = (run: RunRecord): number => run.spent ?? Infinity;
  const { algorithm, seed, selected, x } = runs.toSorted((a, b) => cost(a) - cost(b) || b.value - a.value)[0];
  return { algorithm, seed, selected, x, labels: labels && (selected?.map((i) => labels[i]) ?? labels) };
}

/** Runs each algorithm with each seed. A failure costs only its own run, and an abort only the run under way. */
export async function compare(
  comparison: Comparison,
  { seeds, signal = new AbortController().signal }: Effort,
  onRun: (done: number, total: number) => void,
): Promise<ExperimentRecord> {
  const { name, description, problem, algorithms, skipped, warnings, blackBox } = comparison;
  const runs: RunRecord[] = [];
  const failures: Failure[] = [];
  for (const seed of range(seeds).map((k) => problem.seed + k)) {
    for (const algorithm of algorithms) {
      // Ctrl-C is only noticed between tasks, and a short run is a single one.
      await setImmediate();
      if (signal.aborted) break;
      try {
        runs.push(await runOnce(comparison, algorithm, seed, signal));
      } catch (error) {
        if (signal.aborted) break;
        failures.push(failureOf(algorithm, seed, error));
      }
      onRun(runs.length + failures.length, seeds * algorithms.length);
    }
    // Several algorithms that all fail point to a function that is broken, whatever the seed.
    if (signal.aborted || (!runs.length && failures.length > 1)) break;
  }
  return {
    name,
    description,
    inPaper: false,
    proposed: problem.objective.domain === "set" ? "dbg" : "bcg",
    iterations: problem.iterations ?? null,
    ...referenceOf(comparison, runs),
    runs,
    maxQueries: problem.maxQueries,
    problemFile: { blackBox, noisy: problem.objective.noisy ?? false, warnings },
    best: bestAnswer(comparison, runs),
    skipped,
    failures,
    ...signal.aborted && { interrupted: true },
  };
}
