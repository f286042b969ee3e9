import type { ContinuousFunction, Immediate, SetFunction } from "@submax/core";

/** One problem on which the algorithms are compared. Every experiment limits consecutive blocks of elements. */
export interface Experiment {
  name: string;
  description: string;
  /** Whether it is one of the paper's four, on which the paper's claims are judged. */
  inPaper: boolean;
  objective: Immediate<SetFunction> | Immediate<ContinuousFunction>;
  sizes: number[];
  capacities: number[];
  /** The standard deviation of noise that the algorithms see. Answers are scored without it. */
  noise?: number;
}

export interface RunRecord {
  algorithm: string;
  seed: number;
  value: number;
  queries: number;
  seconds: number;
  /** The value of the answer that the run would have given after so many queries. */
  curve: { queries: number; value: number }[];
}

export interface ExperimentRecord {
  name: string;
  description: string;
  inPaper: boolean;
  /** The paper's own algorithm for this kind of problem. */
  proposed: "bcg" | "dbg";
  iterations: number;
  reference: number;
  referenceIs: "optimum" | "best known";
  runs: RunRecord[];
}
