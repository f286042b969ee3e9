/**
 * Models that the optimizers use. They are not public API and may change in any release.
 *
 * @module
 */
export * from "./set_surrogate/_surrogate.ts";
export type { Guess, Neighbourhood } from "./set_surrogate/_process.ts";
