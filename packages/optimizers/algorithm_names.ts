/** The names that {@linkcode maximize} takes. */
export const ALGORITHMS = [
  "auto",
  "lazy-greedy",
  "naive-greedy",
  "stochastic-greedy",
  "threshold-greedy",
  "random-greedy",
  "sieve-streaming",
  "bcg",
  "dbg",
  "continuous-greedy",
  "scg",
  "ga",
  "zga",
  "random",
  "random-search",
  "gsemo",
] as const;

/** One of {@linkcode ALGORITHMS}. */
export type Algorithm = typeof ALGORITHMS[number];
