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

/** Of the mean of two or more samples. */
export function standardError(values: number[]): number {
  const centre = mean(values);
  return Math.sqrt(sum(values.map((value) => (value - centre) ** 2)) / (values.length - 1) / values.length);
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

/** For medoids, what a value and its distance add up to. Their values all lie close to it, so distances are compared. */
export function valueAtNoDistance({ runs }: ExperimentRecord): number | undefined {
  const run = runs.find(({ distance }) => distance !== undefined);
  return run && run.value + run.distance!;
}

type Column = [header: string, cell: (summary: Summary) => string];

function scoreColumns(record: ExperimentRecord): Column[] {
  const distances = valueAtNoDistance(record) !== undefined;
  const score = (run: RunRecord): number => distances ? run.distance ?? Infinity : run.value;
  const reference = distances ? Math.min(...record.runs.map(score)) : record.reference;
  const meanScore = ({ runs }: Summary): number => mean(runs.map(score));
  // A share of a reference that is not positive would rank the algorithms backwards, or not at all.
  const shown = (one: number): string => reference > 0 ? (one / reference).toFixed(4) : one.toPrecision(6);
  const share: Column = [`${distances ? "times" : "share of"} ${record.referenceIs}`, (one) => shown(meanScore(one))];
  return [
    [distances ? "mean distance" : "mean value", (one) => meanScore(one).toPrecision(6)],
    ...reference > 0 ? [share] : [],
    ["worst to best seed", ({ runs }) => {
      const ranked = runs.toSorted((a, b) => a.value - b.value).map(score);
      return `${shown(ranked[0])} to ${shown(ranked.at(-1)!)}`;
    }],
  ];
}

/** Columns that only some experiments have. */
function detailColumns({ runs: all, failures, interrupted }: ExperimentRecord): Column[] {
  const columns: Column[] = [];
  if (all.some((run) => run.standardError !== undefined)) {
    columns.push([
      "a run's standard error",
      ({ runs }) => mean(runs.map((run) => run.standardError ?? 0)).toPrecision(2),
    ]);
  }
  if (all.some((run) => run.spent !== undefined)) {
    columns.push(["mean spent", ({ runs }) => {
      const spent = runs.flatMap((run) => run.spent ?? []);
      return spent.length ? `${+mean(spent).toPrecision(6)}` : "";
    }]);
  }
  if (failures?.length || interrupted) columns.push(["runs", ({ runs }) => `${runs.length}`]);
  return columns;
}

export function summaryTable(record: ExperimentRecord): [header: string[], rows: string[][]] {
  const columns: Column[] = [
    ["algorithm", ({ algorithm }) => algorithm],
    ...scoreColumns(record),
    ...detailColumns(record),
    ["queries", ({ queries }) => queries.toFixed(0)],
    [record.problemFile?.blackBox ? "median own ms" : "median ms", ({ seconds }) => (1000 * seconds).toFixed(1)],
  ];
  return [columns.map(([header]) => header), summaries(record).map((one) => columns.map(([, cell]) => cell(one)))];
}

/** What the algorithms are measured against, as a value or a distance. */
export function referenceMark(record: ExperimentRecord): { value: number; label: string } {
  const distances = record.runs.flatMap((run) => run.distance ?? []);
  const value = distances.length ? Math.min(...distances) : record.reference;
  return { value, label: `${record.referenceIs}${distances.length ? " distance" : ""}: ${+value.toPrecision(7)}` };
}

/** Each warning of the runs once, with the algorithms that gave it. */
export function runWarnings({ runs }: ExperimentRecord): string[] {
  const givers = new Map<string, Set<string>>();
  for (const { algorithm, warnings = [] } of runs) {
    for (const warning of warnings) givers.set(warning, (givers.get(warning) ?? new Set<string>()).add(algorithm));
  }
  return [...givers].map(([warning, algorithms]) => `${[...algorithms].join(", ")}: ${warning}`);
}
