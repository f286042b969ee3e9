/** For each target, the elements that are worth more to it than its floor, the best first. */
export interface Neighbours {
  /** Target j has the entries from `starts[j]` up to `starts[j + 1]`. */
  readonly starts: Int32Array;
  /** The element of each entry, at most once for a target. */
  readonly elements: Int32Array;
  /** No less than what each entry's element is worth to its target. */
  readonly worths: Float64Array;
  /** No element outside a target's list is worth more to it than this, and neither is the empty set. */
  readonly floors: Float64Array;
}

/** Passes over the pairs of elements and targets. Each yields the steps that it has taken since it last did. */
export interface Sweeps {
  /** Like an assignment's `served`, but only roughly. No bound rests on it. */
  served(set: readonly number[]): Generator<number, { readonly best: Float64Array; readonly second: Float64Array }>;
  /** The lists above these floors of the elements `among`, which ascend, or nothing if that is more than `entries`. */
  neighbours(
    floors: Float64Array,
    among: readonly number[],
    entries: number,
  ): Generator<number, Neighbours | undefined>;
  /** Prices near these and none negative, and for each element no less than its total worth above them. */
  above(prices: Float64Array): Generator<number, { readonly prices: Float64Array; readonly slopes: Float64Array }>;
}

/** f(S) = the sum over targets of what the best element of S is worth to each, or 0 if that is more. */
export interface Assignment {
  /** The number of targets. */
  readonly targets: number;
  /** True when every worth is a whole number. */
  readonly whole: boolean;
  /** Roughly how many arithmetic steps it takes to compare one element with all targets. */
  readonly cost: number;
  /** What the set is worth to each target, and what it would be without that target's best element. */
  served(set: readonly number[]): { readonly best: Float64Array; readonly second: Float64Array };
  /**
   * The lists above these floors, with floors raised where it takes that to keep to about `entries` in all, or nothing
   * if that fails. No floor comes back lower than it was given. Every so often it yields the steps that it has taken
   * since it last did.
   */
  neighbours(floors: Float64Array, entries: number): Generator<number, Neighbours | undefined>;
  /** For a bound where there are too many pairs to list. */
  readonly sweeps?: Sweeps;
  /** Where the targets can be sampled. */
  readonly sampling?: {
    /** No element is worth more than this to any target. */
    readonly most: number;
    /** The same function with these targets alone, which may repeat. */
    toward(targets: readonly number[]): Assignment;
  };
}
