import {
  type ContinuousFunction,
  type Objective,
  type Oracle,
  type Query,
  Random,
  type SetFunction,
} from "@submax/core";
import { checkNumber } from "@submax/core/internal";

/**
 * Adds seeded Gaussian noise to each value and to each entry of a gradient, and hides every exact capability.
 *
 * @example
 * ```ts
 * import { setFunction, withNoise } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * const noisy = withNoise(setFunction(3, (set) => set.length), { sigma: 0.1 });
 * assert.notEqual(noisy.value([0]), noisy.value([0]));
 * ```
 *
 * @param objective The exact objective.
 * @param options The standard deviation of the noise, and the seed.
 */
export function withNoise<F extends Objective>(
  objective: F,
  options: { readonly sigma: number; readonly seed?: number },
): F extends SetFunction ? SetFunction : ContinuousFunction {
  const sigma = checkNumber("sigma", options.sigma, "non-negative");
  // A stream of its own, so that a solver given the same seed does not see its own draws in the noise.
  const random = new Random(options.seed ?? 0, 0x6e6f6973);
  const { domain, dimension, concurrency, borrows, upper, shape, gradient } = objective as ContinuousFunction;
  const noisy: ContinuousFunction = {
    domain,
    dimension,
    concurrency,
    borrows,
    lower: (objective as ContinuousFunction).lower,
    upper,
    upperIsDefault: (objective as ContinuousFunction).upperIsDefault,
    monotone: objective.monotone ?? objective.shape?.monotone,
    shape,
    noisy: true,
    feasibleOnly: objective.feasibleOnly,
    value(query: Query): number | PromiseLike<number> {
      // Drawn before the answer arrives, so that timing cannot reorder the draws.
      const noise = sigma * random.normal(), value = (objective as Oracle<Query>).value(query);
      const add = (exact: number): number => typeof exact === "number" ? exact + noise : exact;
      return typeof value === "object" && value?.then ? value.then(add) : add(value as number);
    },
    gradient: gradient && ((x, out) => {
      gradient.call(objective, x, out);
      for (let i = 0; i < out.length; i++) out[i] += sigma * random.normal();
    }),
  };
  return noisy as F extends SetFunction ? SetFunction : ContinuousFunction;
}
