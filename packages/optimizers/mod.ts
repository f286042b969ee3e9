/**
 * The algorithms.
 *
 * @module
 */
export * from "./algorithm_names.ts";
export * from "./ask.ts";
export type * from "./custom_algorithm.ts";
export type * from "./learnt/learnt.ts";
export * from "./paper/algorithms.ts";
export * from "./paper/options.ts";
export * from "./paper/paper_parameters.ts";
export * from "./problem.ts";
export * from "./random_feasible.ts";
export * from "./result.ts";
export * from "./maximize.ts";
export * from "./select_from_stream.ts";
