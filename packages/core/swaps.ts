/** Some entries of a vector. It may be overwritten by the next call to whatever gave it. */
export interface SparseRow {
  /** The places of the entries, each at most once. */
  readonly indices: Int32Array;
  /** The entry at each of `indices`. Any further numbers mean nothing. */
  readonly values: Float64Array;
}

/**
 * A set with the scores of all moves from it, which it keeps up to date. Swapping `member` for `other` changes the value
 * by `flips[member]` + `flips[other]` + their overlap.
 *
 * Scores only steer a search, which values its answers afresh, so they may be a little off. No bound rests on them.
 */
export interface SwapState {
  /** The change in value from putting each element in, or from taking it out if it is a member. */
  readonly flips: Float64Array;
  /** How much more each element outside the set would gain without this member. Zeros may be left out. */
  overlaps(member: number): SparseRow;
  /** Puts an element in, or takes it out if it is a member. */
  flip(element: number): void;
  /** Roughly how many arithmetic steps it has taken so far. */
  readonly work: number;
}

/** The means to score swaps near one set, for an objective that is too large to score them everywhere. */
export interface SwapFocus {
  /** The scores at a set, which are less accurate the farther it is from the first. Undefined if they take too much memory. */
  swaps(set: readonly number[]): SwapState | undefined;
  /** False when a new focus on this set would show moves that this one misses. */
  suits(set: readonly number[]): boolean;
}
