/**
 * The interfaces, errors and seeded random numbers that all submax packages share.
 *
 * @module
 */
export * from "./assignment.ts";
export * from "./constraint.ts";
export * from "./errors.ts";
export * from "./matrix.ts";
export * from "./objective.ts";
export * from "./random.ts";
export * from "./reach.ts";
export * from "./relaxation.ts";
export * from "./representation.ts";
export * from "./search.ts";
export * from "./spread.ts";
export * from "./swaps.ts";
export type { Appraisal, Nearby, NearbyGraph } from "./nearby.ts";
