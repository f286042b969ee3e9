import type { LinearRow } from "@submax/core";

export type HighsOptions = Readonly<Record<string, number | string | boolean>>;

/** Maximize ⟨cost, x⟩ over rows and a box; or, when `nearest` is set, minimize ½‖x‖² + ⟨cost, x⟩. */
export interface ProgramSpec {
  readonly cost: Float64Array;
  readonly lower?: Float64Array;
  readonly upper: Float64Array;
  readonly rows: readonly LinearRow[];
  /** This many leading variables take whole values. */
  readonly integers?: number;
  readonly nearest?: boolean;
  /** HiGHS's own options, such as `mip_max_nodes`. Its tolerances apply to the scaled model. */
  readonly options?: HighsOptions;
}

/** Effort that does not depend on the machine. */
export interface ProgramWork {
  /** Simplex iterations and active-set steps. */
  iterations: number;
  /** Nodes of branch and bound. */
  nodes: number;
}

export interface ProgramSolution {
  /** "infeasible" is proven. "optimal" means that the search ended; only `bound` says how much is proven of `x`. */
  readonly status: "optimal" | "infeasible" | "unbounded" | "unfinished";
  /** Whether `x` passed the test against the original rows. */
  readonly feasible: boolean;
  readonly x: Float64Array;
  /** The rise in the objective per unit of each row's limit, never negative. All 0 for an integer program. */
  readonly prices: Float64Array;
  /** No feasible point has a larger ⟨cost, x⟩. `Infinity` when nothing is proven, and for `nearest`. */
  readonly bound: number;
  readonly work: Readonly<ProgramWork>;
}

/** When to give up and return the best checked answer and bound so far. */
export interface SolveLimits {
  readonly seconds?: number;
  /** Asked often, from inside the solver. */
  readonly interrupted?: () => boolean;
}

/** A program that can be solved again. It holds WebAssembly memory, so it must be disposed. */
export interface Program {
  setCost(cost: Float64Array): void;
  setBounds(lower: Float64Array, upper: Float64Array): void;
  /** Drops the warm start, so that the next answer does not depend on earlier ones. */
  reset(): void;
  solve(start?: Float64Array, limits?: SolveLimits): ProgramSolution;
  /** Solves in steps of a fraction of a second. They are counted in work, so the answer does not depend on timing. */
  solveInSteps(limits?: SolveLimits): Generator<void, ProgramSolution>;
  /** The `bound` of the last solution, or `Infinity` if the program has changed since. */
  provenBound(): number;
  dispose(): void;
}

export type ProgramFactory = (spec: ProgramSpec) => Program;

export interface Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** The points of a box that satisfy rows, and whose first `integers` coordinates are whole. */
export interface Region extends Box {
  readonly rows: readonly LinearRow[];
  readonly integers: number;
}
