/**
 * What the runs say beyond the answer. All of it is in the user's own terms and sign, and none of it is a proof.
 *
 * Estimates come from a model of at most 400 sets or 250 points, and the leaders of a long list tend to flatter. Curves
 * are for the 12 largest amounts. They need more known values than coordinates, and at most 200 coordinates. Another
 * plan for a budget moves over 5% of it. The paper's algorithms keep no values to draw on.
 *
 * On six kinds of made-up function (4 to 100 dimensions, 20 to 300 queries, exact and with noise of 2 to 3%), the truth
 * lay within two standard errors for 92 to 94% of worths, 94 to 97% of the points on curves and 90 to 95% of
 * alternatives. For one kind and size it was as few as 79%.
 */
export interface Learnt {
  /** How many runs with a value are known, past ones included. A very long search keeps only its first. */
  readonly count: number;
  /** How many of those came from `history`. They are the first. */
  readonly past: number;
  /** The runs in order, or an even sample of a long series. */
  readonly runs: readonly RunValue[];
  /** For an exact function: the feasible runs that beat all before them, or an even sample of those. */
  readonly records: readonly RunValue[];
  /** How many different sets or points the estimates rest on. It is 0 where there are no estimates. */
  readonly modelled: number;
  /** For sets: the answer's elements and then the others, each best first, as far as the runs speak of them. */
  readonly worths?: readonly Worth[];
  /** For points: the curves of the coordinates with the largest amounts. */
  readonly curves?: readonly ResponseCurve[];
  /** Other good feasible answers, best first. There are none with a `target`. */
  readonly alternatives: readonly Alternative[];
}

/** One run's value. */
export interface RunValue {
  /** Its place among the runs with a value, from 1. */
  readonly run: number;
  /** What the function returned. */
  readonly value: number;
  /** Whether it is known to meet the problem's constraints. */
  readonly feasible: boolean;
}

/** A difference between two values. */
export interface Change {
  /** Its size and sign. */
  readonly change: number;
  /** Present just where `change` is a model's estimate. Without it, both values were measured exactly. */
  readonly standardError?: number;
}

/** The value of the answer with an element, less its value without. The limits play no part in that. */
export interface Worth extends Change {
  /** The element's index. */
  readonly element: number;
  /**
   * Runs of one size show how elements compare, but not what one more adds. This element then stands in where the other
   * is absent: the best that is left out for a chosen one, and the weakest chosen for one left out.
   */
  readonly against?: number;
  /** How many of the runs held it. */
  readonly runs: number;
}

/** How the value changes as one coordinate moves, and the others stay as in the answer. */
export interface ResponseCurve {
  /** The coordinate's index. */
  readonly coordinate: number;
  /** True where the runs all spent about the same, so that the others make up the difference instead of staying. */
  readonly traded: boolean;
  /** By rising amount, over the amounts that were tried. */
  readonly points: readonly (Required<Change> & { readonly amount: number })[];
}

/** Another answer. Its `change` is its value less that of the answer. */
export interface Alternative extends Change {
  /** For a set function. */
  readonly selected?: number[];
  /** For a continuous function. */
  readonly x?: number[];
  /** How often it was run, which may be never. */
  readonly runs: number;
}
