import type { BitMatrix, Matrix, SparseMatrix } from "@submax/core";

/**
 * What a choice is conditioned on. Rows of `existing` and `query` are like those of `features`, or of `kernel`: one
 * similarity for each of its columns. They cannot be chosen. With `query` or `relevance`, elements that are copies of
 * each other count once, with the best of their scores.
 *
 * Let P be the existing rows and Q the search rows in `query`. Let sⱼ, pⱼ and qⱼ be row j's greatest similarity to S, P
 * and Q, or 0 if that is more, and let sim(A, B) sum over all pairs. The forms are submodlib's with η = ν = 1, except
 * that it has no graph cut for both P and Q.
 *
 * - Facility location is Σⱼ max(0, sⱼ − pⱼ) with P, Σⱼ min(sⱼ, qⱼ) with Q, and Σⱼ max(0, min(sⱼ, qⱼ) − pⱼ) with both.
 *   Once each row is served as well as Q serves it, further rows gain nothing; `diversity` avoids that. Its variety is
 *   the mutual information over Σⱼ qⱼ.
 * - Log-det is f(S ∪ P) − f(P) with P, f(S) + f(Q) − f(S ∪ Q) with Q, and with both the mutual information of that
 *   conditional gain. Its variety is the conditional gain. It needs `features`, and holds n numbers for each row of P
 *   and Q, so facility location suits many thousands of them better. Its mutual information is not submodular: short of
 *   enumeration, its only bound is f(Q), and a mixture with it gets none from diminishing returns.
 * - Graph cut is f(S) − 2λ·sim(S, P) with P, 2λ·sim(S, Q) with Q, and 2λ·(sim(S, Q) − sim(S, P)) with both. Its variety
 *   is −λ·(sim(S, P) + each pair in S once). That is a cost, so it may take fewer than k rows unless the size is
 *   `exact`.
 *
 * Rows are copies where 1 − their similarity is under 10⁻⁴ of what is usual, or far less with under six columns. In a
 * `kernel`, their rows must be equal. All copies of the top hit are found, and others are looked for among the 1,000
 * most relevant rows. With copies, the bound comes from diminishing returns alone.
 *
 * With `query` or `relevance`, a run ends early: after greedy, swaps and bounds get about half as much work again, so
 * the bound may be loose. `gap`, `maxSeconds` or `maxQueries` brings back the usual effort. `features` may then have no
 * rows, which gives an empty answer.
 */
export interface ConditioningOptions {
  /** Rows that are already chosen or labelled. The value is then what a set adds to them, its conditional gain. */
  readonly existing?: Matrix | SparseMatrix | BitMatrix;
  /** Rows that the chosen ones should be relevant to. Without `diversity`, the value is their mutual information. */
  readonly query?: Matrix | SparseMatrix | BitMatrix;
  /**
   * In place of `query`, a score for each element. Negative scores are raised to start at 0, and all are then divided
   * by the greatest.
   */
  readonly relevance?: ArrayLike<number>;
  /**
   * From 0 to 1. The value is then (1 − `diversity`) × the total relevance + `diversity` × the set's variety, so 0
   * takes the most relevant rows. With `relevance`, the default is 0.5.
   */
  readonly diversity?: number;
}
