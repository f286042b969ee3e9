/** A function of the distances between the chosen elements. It is not submodular, and has a solver of its own. */
export interface Spread {
  /** Whether the least of those distances counts, or their sum. */
  readonly kind: "max-min" | "max-sum";
  /** The distance between two elements. */
  between(a: number, b: number): number;
}

/** Follows the row that is farthest from a growing set. */
export interface Traversal {
  /** The arithmetic steps taken so far, roughly. */
  readonly work: number;
  /** Puts a row in the set. It stays a possible answer of `farthest` until it is ruled out. */
  add(row: number): void;
  /** Keeps `farthest` from naming this row. */
  ruleOut(row: number): void;
  /** The farthest row, with its distance to the nearest in the set, which may be Infinity. Undefined if none is left. */
  farthest(): { readonly row: number; readonly distance: number } | undefined;
}
