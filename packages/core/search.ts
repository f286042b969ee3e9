import type { Query } from "./objective.ts";

/**
 * A computation that asks for values and never calls the objective itself.
 *
 * It yields a batch of queries and is resumed with their values, in order, at the start of an array that is reused
 * for the next batch. It may also yield a promise, to be resumed once that has settled.
 */
export type Search<Q extends Query, Result = void> = Generator<readonly Q[] | Promise<unknown>, Result, Float64Array>;
