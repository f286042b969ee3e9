import { ZGA } from "./problems.ts";
import type { Onset, ProblemRecord } from "./record.ts";

export const GUARANTEE = 1 - 1 / Math.E;

interface Claim {
  claim: string;
  test: string;
  /** The problems that it is about. The default is all. */
  about?: string[];
  /** The share that a run of this budget is compared with. */
  rival(problem: ProblemRecord, budget: number): number;
  holds(ratio: number): boolean;
}

function zga({ series }: ProblemRecord, budget: number): number {
  return series.find(({ name }) => name === ZGA)!.budgets.find((runs) => runs.budget === budget)!.mean;
}

function firstOrder({ baselines }: ProblemRecord): number {
  return Math.max(baselines.scg, baselines.ga);
}

const CLAIMS: Claim[] = [
  {
    claim: "Reaches 1 − 1/e",
    test: "at least 1 − 1/e of the optimum or the best known, with no allowance for ε",
    rival: () => GUARANTEE,
    holds: (ratio) => ratio >= 1,
  },
  {
    claim: "Comparable to SCG and GA",
    test: "at least 0.95 of the better of the two",
    about: ["nqp", "topic-summarization", "active-set", "influence"],
    rival: firstOrder,
    holds: (ratio) => ratio >= 0.95,
  },
  {
    claim: "Matches SCG and GA",
    test: "at least 0.99 of the better of the two",
    about: ["topic-summarization"],
    rival: firstOrder,
    holds: (ratio) => ratio >= 0.99,
  },
  {
    claim: "Similar to ZGA",
    test: "at least 0.99 of ZGA with the same queries",
    about: ["nqp"],
    rival: zga,
    holds: (ratio) => ratio >= 0.99,
  },
  {
    claim: "Beats ZGA",
    test: "above ZGA with the same queries",
    about: ["topic-summarization", "active-set", "influence"],
    rival: zga,
    holds: (ratio) => ratio > 1,
  },
  {
    claim: "Beats GA",
    test: "above GA",
    about: ["topic-summarization"],
    rival: ({ baselines }) => baselines.ga,
    holds: (ratio) => ratio > 1,
  },
  {
    claim: "Beats random (not the paper's claim)",
    test: "above the mean random feasible answer",
    rival: ({ baselines }) => baselines.random,
    holds: (ratio) => ratio > 1,
  },
];

/** The budget from which each claim holds, for each problem that it is about and each series of BCG or DBG. */
export function onsets(problems: ProblemRecord[]): Onset[] {
  return CLAIMS.flatMap(({ claim, test, about, rival, holds }) =>
    problems.filter(({ name }) => about?.includes(name) ?? true).flatMap((problem) =>
      problem.series.filter(({ name }) => name !== ZGA).map((series): Onset => {
        const measurements = series.budgets.map(({ budget, mean }) => {
          const ratio = mean / rival(problem, budget);
          return { budget, ratio, holds: holds(ratio) };
        });
        const from = measurements[measurements.findLastIndex((one) => !one.holds) + 1]?.budget ?? null;
        return { claim, test, problem: problem.name, series: series.name, from, measurements };
      })
    )
  );
}
