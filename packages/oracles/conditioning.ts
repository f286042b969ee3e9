import type { BitMatrix, Matrix, SparseMatrix } from "@submax/core";

/**
 * What a choice is conditioned on. Rows of `existing` and `query` are like those of `features`, or of `kernel`: one
 * similarity for each of its columns. They cannot be chosen. With `query` or `relevance`, elements that are copies of
 * each other count once, with the best of their scores.
 */
export interface ConditioningOptions {
  /** Rows that are already chosen or labelled. The value is then what a set adds to them, its conditional gain. */
  readonly existing?: Matrix | SparseMatrix | BitMatrix;
  /** Rows that the chosen ones should be relevant to. Without `diversity`, the value is their mutual information. */
  readonly query?: Matrix | SparseMatrix | BitMatrix;
  /** In place of `query`, a score for each element. Scores are rescaled to lie between 0 and 1. */
  readonly relevance?: ArrayLike<number>;
  /**
   * From 0 to 1. The value is then (1 − `diversity`) × the total relevance + `diversity` × the set's variety, so 0
   * takes the most relevant rows. With `relevance`, the default is 0.5.
   */
  readonly diversity?: number;
}
