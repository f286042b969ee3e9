import type { ExperimentRecord } from "./experiment.ts";
import { summarize, type Summary } from "./summary.ts";

/** A claim from the summary of the paper's experiments, against this run. */
export interface Verdict {
  claim: string;
  test: string;
  measurements: { experiment: string; ratio: number; holds: boolean }[];
  /** Null when none of the experiments it is about was run. */
  holds: boolean | null;
}

interface Claim {
  claim: string;
  test: string;
  about(record: ExperimentRecord): boolean;
  ratio(proposed: Summary, other: (algorithm: string) => Summary): number;
  holds(ratio: number): boolean;
}

const CLAIMS: Claim[] = [
  ...["scg", "zga"].map((rival): Claim => ({
    claim: `BCG and DBG take at most half the time of ${rival.toUpperCase()} in every task`,
    test: `its time over theirs is at least 2`,
    about: () => true,
    ratio: (proposed, other) => other(rival).seconds / proposed.seconds,
    holds: (ratio) => ratio >= 2,
  })),
  {
    claim: "DBG needs far fewer evaluations on sets",
    test: "SCG's queries over DBG's, at equal iterations, are at least 5",
    about: (record) => record.proposed === "dbg",
    ratio: (proposed, other) => other("scg").queries / proposed.queries,
    holds: (ratio) => ratio >= 5,
  },
  {
    claim: "BCG and DBG reach values comparable to SCG and GA",
    test: "their value over the better of the two is at least 0.95",
    about: () => true,
    ratio: (proposed, other) => proposed.value / Math.max(other("scg").value, other("ga").value),
    holds: (ratio) => ratio >= 0.95,
  },
  {
    claim: "SCG makes half as many first-order queries as BCG makes value queries",
    test: "SCG's queries over BCG's are 0.5, within 0.05",
    about: (record) => record.proposed === "bcg",
    ratio: (proposed, other) => other("scg").queries / proposed.queries,
    holds: (ratio) => Math.abs(ratio - 0.5) <= 0.05,
  },
  {
    claim: "On topic summarization BCG matches SCG and GA",
    test: "its value over the better of the two is at least 0.99",
    about: (record) => record.name === "topic-summarization",
    ratio: (proposed, other) => proposed.value / Math.max(other("scg").value, other("ga").value),
    holds: (ratio) => ratio >= 0.99,
  },
];

/** The claims compare all of the paper's algorithms, at equal iterations. */
function isAsInPaper({ inPaper, proposed, maxQueries, runs }: ExperimentRecord): boolean {
  const ran = (algorithm: string): boolean => runs.some((run) => run.algorithm === algorithm);
  return inPaper && maxQueries === undefined && [proposed, "scg", "ga", "zga"].every(ran);
}

export function judge(records: ExperimentRecord[]): Verdict[] {
  return CLAIMS.map(({ claim, test, about, ratio: measure, holds }) => {
    const measurements = records.filter((record) => isAsInPaper(record) && about(record)).map((record) => {
      const ratio = measure(summarize(record, record.proposed), (algorithm) => summarize(record, algorithm));
      return { experiment: record.name, ratio, holds: holds(ratio) };
    });
    return { claim, test, measurements, holds: measurements.length ? measurements.every((one) => one.holds) : null };
  });
}

export function verdictText({ holds, measurements }: Verdict): string {
  if (holds === null) return "not run";
  return holds ? "holds" : `fails in ${measurements.filter((one) => !one.holds).length} of ${measurements.length}`;
}
