import type { IndexSet } from "./objective.ts";

/** The inequality Σₖ `weights[k]` · x[`indices[k]`] ≤ `limit`. */
export interface LinearRow {
  /** The coordinates that take part, each at most once. */
  readonly indices: ArrayLike<number>;
  /** Their coefficients. */
  readonly weights: ArrayLike<number>;
  /** The right-hand side. */
  readonly limit: number;
}

/**
 * A compact convex set of non-negative points. Only `dimension` and `maximizeLinear` are required.
 *
 * `project` makes the polish faster, and GA and ZGA need it. `rows` allow `auto`'s model, whole units, a target and
 * algorithms of your own. `within` allows floors. A start needs `rows` or `project`.
 */
export interface Polytope {
  /** The number of coordinates. */
  readonly dimension: number;
  /** Writes to `out` a point of the set that maximizes ⟨direction, x⟩. */
  maximizeLinear(direction: Float64Array, out: Float64Array): void;
  /** A checked number that is no less than the maximum of ⟨direction, x⟩, for a set whose oracle is only approximate. */
  boundLinear?(direction: Float64Array): number;
  /** Writes to `out` the point of the set nearest to `x`. `out` may be `x`. */
  project?(x: Float64Array, out: Float64Array): void;
  /** The part of the set inside a box. Throws an `InfeasibleError` when there is none. */
  within?(lower: Float64Array, upper: Float64Array): Polytope;
  /** For a set that was given no bounds of its own: the same with these, which a run takes from its objective. */
  withUpper?(upper: Float64Array): Polytope;
  /** With `upper` and x ≥ 0, these rows describe the set exactly. */
  readonly rows?: readonly LinearRow[];
  /** The largest value allowed for each coordinate. */
  readonly upper?: Float64Array;
  /** The matroid whose independent sets this is the convex hull of. */
  readonly matroid?: Matroid;
}

/** The paper's K′: the steps from `origin` that stay feasible and at least δ inside the domain. */
export interface ShrunkSet extends Polytope {
  /** The margin kept to the domain's boundary. */
  readonly delta: number;
  /** `origin + v` is feasible for each v in this set. For sets given by rows it is δ·1. */
  readonly origin: Float64Array;
  /** The coordinates that can be positive. The others are fixed at 0 and must not be perturbed. */
  readonly free: Int32Array;
  /** Present when the set is the original scaled by `scale`, and `origin` is 1 − `scale` times a mix of vertices. */
  readonly contraction?: {
    /** The factor on the original set. */
    readonly scale: number;
    /** The positive coordinates of each vertex in the even mix. */
    readonly supports: readonly IndexSet[];
  };
}

/** A feasible set under construction. */
export interface Tracker {
  /** Whether the set with this further element is feasible or, under rows that ask for a minimum, no less so. */
  canAdd(element: number): boolean;
  /** For a matroid: whether the set stays independent with this element in place of that member. */
  canSwap?(member: number, element: number): boolean;
  /** Puts in an element that is outside the set. */
  add(element: number): void;
  /** Takes out an element of the set. */
  remove(element: number): void;
}

/** What any constraint on sets may offer beyond its membership test. */
export interface SetCapabilities {
  /** The number of elements. Without it, the objective's is used. */
  readonly dimension?: number;
  /** True where its construction makes it a matroid, or closed under subsets. A bound then need not assume so. */
  readonly trusted?: boolean;
  /** True for minimums that filling up a set meets, as in an exact size. Their `rows` count disjoint groups. */
  readonly exact?: boolean;
  /** Starts at the empty set and answers faster than the membership test could. */
  tracker?(): Tracker;
  /** Rows whose 0/1 solutions are exactly the feasible sets. */
  rows?(dimension: number): readonly LinearRow[];
  /** A polytope in the unit cube that holds every feasible set. A matroid's must be their convex hull. */
  polytope?(dimension: number): Polytope;
}

/** Disjoint groups, each with a limit. */
export interface Partition {
  /** The group of each element, counted from 0. */
  readonly groupOf: ArrayLike<number>;
  /** The limit of each group. */
  readonly capacities: ArrayLike<number>;
}

/**
 * A matroid. Only `isIndependent` is required.
 *
 * For speed, add `tracker`. If linear rows describe the sets, add `rows`, which allows the LP bound and branch and
 * bound.
 */
export interface Matroid extends SetCapabilities {
  /** Whether the set is independent. */
  isIndependent(set: IndexSet): boolean;
  /** The groups of a partition matroid, which allow pipage rounding. */
  partition?(dimension: number): Partition;
}

/** Feasible sets that need not form a matroid. Unless `rows` say otherwise, every subset of one must be feasible. */
export interface SetSystem extends SetCapabilities {
  /** Whether the set is feasible. */
  isFeasible(set: IndexSet): boolean;
  /** The constraints that this one is the intersection of. */
  readonly parts?: readonly SetConstraint[];
}

/** Any constraint on sets. */
export type SetConstraint = Matroid | SetSystem;
