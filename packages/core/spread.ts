/** A function of the distances between the chosen elements. It is not submodular, and has a solver of its own. */
export interface Spread {
  /** Whether the least of those distances counts, or their sum. */
  readonly kind: "max-min" | "max-sum";
  /** Roughly the arithmetic steps that one distance takes. */
  readonly cost: number;
  /** No two elements are farther apart. */
  readonly diameter: number;
  /** True when the triangle inequality is known to hold. */
  readonly triangle: boolean;
  /** True when the distances are known to be the squares of straight ones in some space. */
  readonly negativeType: boolean;
  /** The elements that count as chosen beside every set. */
  readonly held: readonly number[];
  /** The distance between two elements, which is the same both ways. */
  between(a: number, b: number): number;
  /** The least or the total distance from an element to existing rows and held elements. */
  own(element: number): number;
  /** The value of a set, except that the least of no distances is Infinity. */
  worth(set: readonly number[]): number;
  /** The elements within a distance of this one, itself included, where an index finds them quickly. */
  near(element: number, radius: number): number[] | undefined;
  /** For the least distance: a traversal that starts from the existing rows and the held elements. */
  traversal(): Traversal;
  /** The same function on these elements alone, which it numbers from 0. */
  among(elements: readonly number[]): Spread;
  /** The function of what is added to these elements. */
  beside(held: readonly number[]): Spread;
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
  /** Where rows are compared lazily: so many of those that went longest before a near one turned up. */
  contenders?(count: number): number[];
}
