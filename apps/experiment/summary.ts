import { sum } from "@submax/core/internal";
import type { ExperimentRecord, RunRecord } from "./experiment.ts";

/** One algorithm on one experiment, over seeds. */
export interface Summary {
  algorithm: string;
  runs: RunRecord[];
  value: number;
  queries: number;
  /** The median, which a pause of the machine does not move. */
  seconds: number;
}

export function mean(values: number[]): number {
  return sum(values) / values.length;
}

export function summarize(record: ExperimentRecord, algorithm: string): Summary {
  const runs = record.runs.filter((run) => run.algorithm === algorithm);
  return {
    algorithm,
    runs,
    value: mean(runs.map((run) => run.value)),
    queries: mean(runs.map((run) => run.queries)),
    seconds: runs.map((run) => run.seconds).sort((a, b) => a - b)[runs.length >> 1],
  };
}

export function summaries(record: ExperimentRecord): Summary[] {
  return [...new Set(record.runs.map((run) => run.algorithm))].map((algorithm) => summarize(record, algorithm));
}

export function summaryTable(record: ExperimentRecord): [header: string[], rows: string[][]] {
  const share = (value: number): string => (value / record.reference).toFixed(4);
  return [
    ["algorithm", "mean value", `share of ${record.referenceIs}`, "worst to best seed", "queries", "median ms"],
    summaries(record).map(({ algorithm, runs, value, queries, seconds }) => {
      const values = runs.map((run) => run.value);
      const spread = `${share(Math.min(...values))} to ${share(Math.max(...values))}`;
      return [algorithm, value.toPrecision(6), share(value), spread, queries.toFixed(0), (1000 * seconds).toFixed(1)];
    }),
  ];
}
