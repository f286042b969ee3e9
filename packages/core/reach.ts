import type { Traversal } from "./spread.ts";

/** Finds the customers near a site. */
export interface RadiusSearch {
  /** Roughly the steps that a search takes, beside those for each customer that it finds. */
  readonly cost: number;
  /** The customers that are no farther from the site than `radius`, in no order. */
  within(site: number, radius: number): readonly number[];
}

/**
 * A function that is `far` less the worst distance from a customer to its nearest chosen site. The elements are the
 * sites. It is not submodular, and is solved through covers.
 */
export interface Reach {
  /** The distance that the value 0 stands for. */
  readonly far: number;
  /** How much each customer counts. One of weight 0 needs no site. */
  readonly weights: Float64Array;
  /** The worst distance leaves out the farthest customers, up to this weight. */
  readonly spare: number;
  /** Each customer's distance to sites that are already open, if there are any. */
  readonly current?: Float64Array;
  /** True when site i is customer i. */
  readonly square: boolean;
  /** True when the triangle inequality is known to hold. */
  readonly triangle: boolean;
  /** True when the triangle inequality is known to hold for the square roots of the distances, as under cosine. */
  readonly rootTriangle?: boolean;
  /** Roughly the steps that one distance takes. */
  readonly cost: number;
  /** The distance from a site to a customer. */
  at(site: number, customer: number): number;
  /** The worst distance of a set, or Infinity where there is no site at all. */
  worst(set: readonly number[]): number;
  /** Follows the farthest of the customers that count, starting from the open sites. */
  traversal(): Traversal;
  /** A search among all customers or these alone, which it then numbers by their place in the list. */
  search(customers?: readonly number[]): RadiusSearch;
}
