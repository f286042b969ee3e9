/** How many elements a feasible set can have. */
export interface SizeRange {
  /** No feasible set has fewer. */
  readonly least: number;
  /** No feasible set has more. */
  readonly most: number;
}

/**
 * A concave function on the unit cube that is no less than a set function at any set in a {@linkcode SizeRange}, given
 * by its tangents. Bounds rest on each tangent being an overestimate, and on nothing else.
 */
export interface ConcaveRelaxation {
  /** Roughly how many arithmetic steps a tangent takes. It is read at each call. */
  readonly work: number;
  /**
   * Writes `slopes` and returns a constant, so that f(S) ≤ constant + Σᵢ∈S `slopes[i]` for every set in the range. It
   * should about touch the relaxation at `x`, which it leaves as it is. Infinity says that there is no tangent at `x`.
   * The caller allows for the rounding of plain sums; any larger error must be in the constant.
   */
  tangent(x: Float64Array, slopes: Float64Array): number;
  /**
   * Adjusts its own parameters to lower the relaxation's maximum, which is near `x`. It is called before the first
   * tangent and then now and again. It yields its work as it goes, and returns whether a further call may help.
   * Work beyond `workLeft` will probably be cut off.
   */
  tune?(x: Float64Array, workLeft: number): Generator<number, boolean, void>;
}
