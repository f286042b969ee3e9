/** A function of the distances between the chosen elements. It is not submodular, and has a solver of its own. */
export interface Spread {
  /** Whether the least of those distances counts, or their sum. */
  readonly kind: "max-min" | "max-sum";
  /** The distance between two elements. */
  between(a: number, b: number): number;
}
