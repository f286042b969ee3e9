/**
 * Gradient estimates from function values, and momentum. Estimators ask for values; they never call the objective.
 *
 * @module
 */
export * from "./coordinate_estimator.ts";
export * from "./estimator.ts";
export * from "./marginal_gradient.ts";
export * from "./momentum.ts";
export * from "./sphere_estimators.ts";
