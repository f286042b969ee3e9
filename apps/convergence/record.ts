/** Runs of one series that were each planned for the same number of queries. Values are shares of the reference. */
export interface BudgetRecord {
  budget: number;
  /** The most that a run made. */
  queries: number;
  iterations: number;
  delta: number;
  seeds: number;
  mean: number;
  low: number;
  high: number;
}

/** ‖ḡₜ − ∇F(xₜ)‖² at iteration t. */
export interface GradientError {
  iteration: number;
  error: number;
  /** ‖∇F(xₜ)‖², for scale. */
  squaredNorm: number;
}

export interface SeriesRecord {
  name: string;
  budgets: BudgetRecord[];
  /** From the longest run. `rate` is r in the fit error = scale·tʳ. */
  gradient?: { errors: GradientError[]; rate: number; scale: number };
}

export interface ProblemRecord {
  name: string;
  description: string;
  reference: number;
  referenceIs: "optimum" | "best known";
  /** Mean shares of the reference. SCG and GA run at one fixed effort. */
  baselines: { random: number; scg: number; ga: number };
  series: SeriesRecord[];
}

/** One claim about one series on one problem. */
export interface Onset {
  claim: string;
  test: string;
  problem: string;
  series: string;
  /** The least budget at which the claim holds and goes on holding at every larger one tried. Null if there is none. */
  from: number | null;
  measurements: { budget: number; ratio: number; holds: boolean }[];
}

export interface ConvergenceRecord {
  problems: ProblemRecord[];
  claims: Onset[];
  predictedRate: number;
}
