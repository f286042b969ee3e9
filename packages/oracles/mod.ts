/**
 * Objectives: adapters for your own functions, and ready-made submodular functions.
 *
 * @module
 */
export * from "./adapters.ts";
export * from "./graph.ts";
export * from "./influence.ts";
export * from "./log_det.ts";
export * from "./multilinear_extension.ts";
export * from "./probabilistic_coverage.ts";
export * from "./quadratic.ts";
export * from "./with_noise.ts";
export * from "./check_submodular.ts";
