/** Enough to average out noise on a small problem, and for some dozens of sweeps over a large one. */
const DEFAULT_QUERIES = { least: 5000, perElement: 200 };

/** The queries that a noisy run makes when the user sets no budget. */
export function defaultQueries(dimension: number): number {
  return Math.max(DEFAULT_QUERIES.least, DEFAULT_QUERIES.perElement * dimension);
}
