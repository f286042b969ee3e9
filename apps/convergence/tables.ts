import { groupBy } from "@submax/problems/internal";
import { AS_PRINTED, COUPLED, OTHER_DELTA, REMARK } from "./problems.ts";
import type { ConvergenceRecord, Onset, ProblemRecord } from "./record.ts";

type Table = [header: string[], rows: string[][]];

const BEST_DELTA = "batch 1, best other δ";
const BEST_VARIANT = "best of our variants";
const TRACED = [AS_PRINTED, REMARK, COUPLED];

function count(queries: number): string {
  return queries.toLocaleString("en-US");
}

function onsetText({ from, measurements }: Onset): string {
  const last = measurements.at(-1);
  if (!last) return "no run fits";
  if (from === null) return `not at ${count(last.budget)} (${last.ratio.toFixed(4)})`;
  return from === measurements[0].budget ? `already at ${count(from)}` : `from ${count(from)}`;
}

function columnOf({ series }: Onset): string {
  if (series === AS_PRINTED || series === REMARK) return series;
  return series.startsWith(OTHER_DELTA) ? BEST_DELTA : BEST_VARIANT;
}

/** The series whose claim holds first, or else the one that ends nearest to it. */
function earliest(onsets: Onset[]): Onset {
  const start = ({ from }: Onset): number => from ?? Number.MAX_VALUE;
  const end = ({ measurements }: Onset): number => measurements.at(-1)?.ratio ?? 0;
  return onsets.toSorted((a, b) => start(a) - start(b) || end(b) - end(a))[0];
}

export function onsetTable({ claims }: ConvergenceRecord): Table {
  const columns = [AS_PRINTED, BEST_DELTA, REMARK, BEST_VARIANT];
  const cell = (row: Onset[], column: string): string => {
    const onsets = row.filter((onset) => columnOf(onset) === column);
    if (!onsets.length) return "";
    const best = earliest(onsets);
    return best.series === column ? onsetText(best) : `${best.series}: ${onsetText(best)}`;
  };
  const rows = groupBy(claims, ({ claim, problem }) => `${claim} ${problem}`).values();
  return [
    ["claim", "problem", ...columns],
    Array.from(rows, (row) => [row[0].claim, row[0].problem, ...columns.map((column) => cell(row, column))]),
  ];
}

export function valueTable({ series }: ProblemRecord): Table {
  const budgets = [...new Set(series.flatMap((one) => one.budgets.map(({ budget }) => budget)))];
  return [
    ["queries", ...budgets.map(count)],
    series.map((one) => [
      one.name,
      ...budgets.map((budget) => one.budgets.find((runs) => runs.budget === budget)?.mean.toFixed(4) ?? ""),
    ]),
  ];
}

export function rateTable({ problems, predictedRate }: ConvergenceRecord): Table {
  const rate = ({ series }: ProblemRecord, name: string): string =>
    series.find((one) => one.name === name)?.gradient?.rate.toFixed(2) ?? "";
  return [
    ["gradient error's rate", "predicted", ...TRACED],
    problems.map((problem) => [problem.name, predictedRate.toFixed(2), ...TRACED.map((name) => rate(problem, name))]),
  ];
}

export function baselineText({ reference, referenceIs, baselines: { random, scg, ga } }: ProblemRecord): string {
  return `Shares of the ${referenceIs}, ${+reference.toPrecision(7)}. ` +
    `Random gets ${random.toFixed(4)}, SCG ${scg.toFixed(4)} and GA ${ga.toFixed(4)}.`;
}
