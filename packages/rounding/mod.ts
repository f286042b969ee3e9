/**
 * Turns fractional points into feasible sets.
 *
 * @module
 */
export * from "./pipage_round.ts";
export * from "./swap_round.ts";
export * from "./contention_round.ts";
