import type { ContinuousFunction, Immediate, Matroid, SetFunction } from "@submax/core";
import type { Outcome } from "@submax/optimizers";

/** One problem on which the algorithms are compared. It limits consecutive blocks of elements. */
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

/** An experiment under a matroid of its own, with few enough independent sets to try them all. */
export interface MatroidExperiment extends Omit<Experiment, "sizes" | "capacities"> {
  objective: Immediate<SetFunction>;
  constraint: Matroid;
}

export type AnyExperiment = Experiment | MatroidExperiment;

/** What a run on a problem file adds, as `solve` reports it. */
type Details = Pick<
  Outcome,
  "standardError" | "distance" | "spent" | "upperBound" | "assumes" | "confidence" | "stopReason" | "warnings"
>;

interface Answer {
  selected?: number[];
  x?: number[];
}

/** An algorithm that does not apply. */
export interface Skipped {
  algorithm: string;
  reason: string;
}

export interface Failure {
  algorithm: string;
  seed: number;
  error: string;
}

export interface RunRecord extends Partial<Details>, Answer {
  algorithm: string;
  seed: number;
  value: number;
  queries: number;
  seconds: number;
  /** The value of the answer that the run would have given after so many queries. */
  curve: { queries: number; value: number }[];
  /** How many of the queries a journal answered. */
  replayed?: number;
}

export interface ExperimentRecord {
  name: string;
  description: string;
  inPaper: boolean;
  /** The paper's own algorithm for this kind of problem. */
  proposed: "bcg" | "dbg";
  /** Null where the limit on queries alone decides. */
  iterations: number | null;
  reference: number;
  referenceIs: "optimum" | "best known" | "best mean";
  runs: RunRecord[];
  /** The limit of each run, where all have the same. */
  maxQueries?: number;
  problemFile?: { blackBox: boolean; noisy: boolean; warnings: readonly string[] };
  /** The best run's answer, with the labels of its elements or coordinates. */
  best?: Answer & { algorithm: string; seed: number; labels?: readonly string[] };
  skipped?: Skipped[];
  failures?: Failure[];
  /** Set when Ctrl-C left some runs undone. */
  interrupted?: boolean;
}
