import type { EstimatorFactory } from "@submax/estimators";

/** Settings of the paper's algorithms. Each algorithm reads those that its pseudocode has. */
export interface PaperOptions {
  /** T. By default, as many as `maxQueries` allows; without that, 1,000 zeroth-order or 100 first-order iterations. */
  readonly iterations?: number;
  /** Bₜ for t = 1, 2, …: the samples in each gradient estimate. The default is 1, or what fills the width. */
  readonly batchSize?: number | ((t: number) => number);
  /** The smoothing radius δ of BCG, DBG and ZGA. The default is a share of the largest that the constraint allows. */
  readonly delta?: number;
  /** Replaces the two-point estimator of BCG, DBG and ZGA. */
  readonly estimator?: EstimatorFactory;
  /** l: the sets drawn for each point when DBG or ZGA runs on a set function. The default is 1. */
  readonly samples?: number;
  /** Draws the sets Y⁺ and Y⁻ from the same uniform numbers, which cuts variance. The paper does not. */
  readonly coupled?: boolean;
  /** Replaces the momentum weights ρₜ = 2/(t + 3)^(2/3) of BCG, DBG and SCG. */
  readonly rho?: (t: number) => number;
  /** Spends the whole budget even where the estimated gradient is negative. The paper does not. */
  readonly fill?: boolean;
  /** ηₜ of GA and ZGA. The default is a vertex's length over the root of the summed squared gradient norms. */
  readonly stepSize?: number | ((t: number) => number);
}
