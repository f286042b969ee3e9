import { partitionMatroid, partitionPolytope } from "@submax/constraints";
import type { Objective, Query } from "@submax/core";
import { messageOf, range } from "@submax/core/internal";
import { maximize, type Problem } from "@submax/optimizers";
import { AlgorithmError } from "@submax/optimizers/extend";
import { withNoise } from "@submax/oracles";
import { setImmediate } from "node:timers/promises";
import { warn } from "../cli/terminal.ts";
import { type Contender, nameOf, sortOut } from "./applicable.ts";
import type { AnyExperiment, ExperimentRecord, Failure, RunRecord } from "./experiment.ts";
import { optimum } from "./reference.ts";

export interface Effort {
  seeds: number;
  /** Shared by all the paper's algorithms, as in the paper. */
  iterations: number;
  algorithms?: readonly Contender[];
  /** The limit of each run. */
  maxQueries?: number;
  signal?: AbortSignal;
}

/** These have no course of their own to end, so they get the queries that BCG or DBG make. So do users' own. */
const OPEN_ENDED = ["auto", "random-search", "gsemo"];

/** Tells the user of a run that failed, and gives its record. */
export function failureOf(algorithm: Contender, seed: number, error: unknown): Failure {
  warn(`${nameOf(algorithm)} failed with seed ${seed}: ${messageOf(error)}`);
  return { algorithm: nameOf(algorithm), seed, error: messageOf(error) };
}

function constraintOf(experiment: AnyExperiment): Problem["constraint"] {
  if ("constraint" in experiment) return experiment.constraint;
  return experiment.objective.domain === "set" ? partitionMatroid(experiment) : partitionPolytope(experiment);
}

/** The objective as the algorithms see it. */
function observed({ objective, noise }: AnyExperiment, seed?: number): Objective {
  return noise ? withNoise(objective, { sigma: noise, seed }) : objective;
}

async function runOnce(
  experiment: AnyExperiment,
  algorithm: Contender,
  seed: number,
  { iterations, maxQueries, signal }: Effort,
): Promise<RunRecord> {
  const { objective: exact, noise } = experiment;
  const score = (answer: Query): number => (exact.value as (query: Query) => number)(answer);
  const curve: RunRecord["curve"] = [];
  let plotting = 0, nextPoint = 1;
  const result = await maximize({
    algorithm,
    maxQueries: maxQueries ??
      (typeof algorithm !== "string" || OPEN_ENDED.includes(algorithm) ? 2 * iterations + 1 : undefined),
    objective: observed(experiment, seed),
    constraint: constraintOf(experiment),
    signal,
    seed,
    iterations,
    onProgress({ queries, answer }): void {
      if (queries < nextPoint && (algorithm !== "auto" || noise)) return;
      const start = performance.now();
      curve.push({ queries, value: score(answer()) });
      nextPoint = queries * 1.25;
      plotting += performance.now() - start;
    },
  });
  const value = score("x" in result ? result.x : result.selected), { queries } = result;
  return {
    algorithm: nameOf(algorithm),
    seed,
    value,
    queries,
    seconds: result.seconds - plotting / 1000,
    curve: [...curve, { queries, value }],
  };
}

export async function runExperiment(
  experiment: AnyExperiment,
  effort: Effort,
  onRun: (done: number, total: number) => void,
): Promise<ExperimentRecord> {
  const { seeds, iterations, maxQueries, signal } = effort;
  const { name, description, inPaper, objective } = experiment;
  const proposed = objective.domain === "set" ? "dbg" : "bcg";
  const { algorithms, skipped } = sortOut(
    { objective: observed(experiment), constraint: constraintOf(experiment) },
    effort.algorithms ?? ["auto", proposed, "scg", "ga", "zga", "random"],
  );
  const runs: RunRecord[] = [];
  const failures: Failure[] = [];
  // Seed 0 only warms up the compiler. Algorithms take turns, so that a slow spell of the machine hits them alike.
  for (const seed of range(seeds + 1)) {
    for (const algorithm of algorithms) {
      // Ctrl-C is only noticed between tasks, and a short run is a single one.
      await setImmediate();
      if (signal?.aborted) break;
      try {
        const record = await runOnce(experiment, algorithm, seed, effort);
        if (seed > 0 && !signal?.aborted) runs.push(record);
      } catch (error) {
        if (!(error instanceof AlgorithmError)) throw error;
        if (seed > 0) failures.push(failureOf(algorithm, seed, error));
      }
      if (seed > 0) onRun(runs.length + failures.length, seeds * algorithms.length);
    }
  }
  const reference = objective.domain === "set"
    ? { reference: optimum(objective, experiment), referenceIs: "optimum" as const }
    : { reference: Math.max(...runs.map((run) => run.value)), referenceIs: "best known" as const };
  return {
    name,
    description,
    inPaper,
    proposed,
    iterations,
    ...reference,
    runs,
    maxQueries,
    ...skipped.length && { skipped },
    ...failures.length && { failures },
    ...signal?.aborted && { interrupted: true },
  };
}
