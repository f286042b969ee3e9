/**
 * A function that is `far` less the worst distance from a customer to its nearest chosen site. It is not submodular,
 * and is solved through covers.
 */
export interface Reach {
  /** More than any distance. */
  readonly far: number;
}
