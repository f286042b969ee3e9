import { checkNumber } from "@submax/core/internal";

/** A running average of gradient estimates. */
export interface Momentum {
  /** ḡₜ, which starts at 0 and is updated in place. */
  readonly average: Float64Array;
  /** Takes the next estimate: ḡₜ = (1 − ρₜ)·ḡₜ₋₁ + ρₜ·gₜ. */
  update(estimate: Float64Array): void;
}

/**
 * The paper's variance reduction.
 *
 * @example
 * ```ts
 * import { momentum } from "@submax/estimators";
 * import assert from "node:assert/strict";
 *
 * const gradient = momentum({ dimension: 1, rho: () => 0.5 });
 * gradient.update(Float64Array.of(4));
 * assert.equal(gradient.average[0], 2);
 * ```
 *
 * @param options The dimension, and ρₜ for t = 1, 2, …, which is 2/(t + 3)^(2/3) by default.
 */
export function momentum(options: { readonly dimension: number; readonly rho?: (t: number) => number }): Momentum {
  const { rho = (t: number): number => 2 / (t + 3) ** (2 / 3) } = options;
  const average = new Float64Array(checkNumber("dimension", options.dimension, "count"));
  let t = 0;
  return {
    average,
    update(estimate: Float64Array): void {
      const weight = checkNumber("rho", rho(++t), "probability");
      for (let i = 0; i < average.length; i++) average[i] += weight * (estimate[i] - average[i]);
    },
  };
}
