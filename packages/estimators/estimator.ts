import type { Random, Search } from "@submax/core";

/** What an estimator knows about the run it serves. */
export interface EstimatorOptions {
  /** The number of coordinates. */
  readonly dimension: number;
  /** How far queries lie from the point. */
  readonly delta: number;
  /** The source of randomness. */
  readonly random: Random;
  /** The far corner of the domain. No query leaves the box. The default is 1. */
  readonly upper?: number | ArrayLike<number>;
  /** The coordinates to perturb; the others get a gradient of 0. The default is all. */
  readonly free?: ArrayLike<number>;
}

/** Estimates gradients for one run. */
export interface Estimator {
  /** The queries that one sample takes. */
  readonly queriesPerSample: number;
  /** True when estimates need no momentum, because they are exact or already build on earlier ones. */
  readonly steady?: boolean;
  /** Writes to `out` an estimate of the gradient at `x`, from `batchSize` samples. */
  estimate(x: Float64Array, batchSize: number, out: Float64Array): Search<Float64Array>;
}

/** Makes the estimator of a run. BCG, DBG and ZGA take one as their `estimator` option. */
export type EstimatorFactory = (options: EstimatorOptions) => Estimator;
