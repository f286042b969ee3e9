import {
  type ContinuousFunction,
  type Objective,
  type Oracle,
  type Query,
  Random,
  type SetFunction,
} from "@submax/core";
import {
  answering,
  answerOf,
  checkNumber,
  derive,
  errorIn,
  flawIn,
  valueIn,
  whenAnswered,
} from "@submax/core/internal";

/**
 * Adds seeded Gaussian noise to each value and to each entry of a gradient, and hides every exact capability.
 * The domain, the step, the warnings and what is known of the shape stay. A `stderr` that it gives grows by the noise.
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
  const exact = objective as Oracle<Query> & Pick<ContinuousFunction, "gradient">;
  const noisy = derive(objective as Objective, {
    ...answering((query: Query) => {
      // Drawn before the answer arrives, so that timing cannot reorder the draws.
      const noise = sigma * random.normal();
      return whenAnswered(answerOf(exact, query), (answer) => {
        if (flawIn(answer)) return answer;
        const value = valueIn(answer) + noise;
        const stderr = errorIn(answer);
        return stderr === undefined ? value : { value, stderr: Math.hypot(stderr, sigma) };
      });
    }),
    borrows: "keep",
    worstOf: "drop",
    asking: { noisy: true, feasibleOnly: "keep", concurrency: "keep", onFailure: "keep" },
    // A lucky value could reach the ceiling, and pass for optimal.
    claims: { shape: "keep", monotone: objective.monotone ?? exact.shape?.monotone, concave: "keep", ceiling: "drop" },
    hints: { interactive: "drop", reserve: "drop", features: "keep" },
    exact: "drop",
    figures: "drop",
    sample: "drop",
    box: "keep",
    gradient: exact.gradient && ((x, out) => {
      exact.gradient!(x, out);
      for (let i = 0; i < out.length; i++) out[i] += sigma * random.normal();
    }),
    earlierAnswers: "drop",
  });
  return noisy as Objective as F extends SetFunction ? SetFunction : ContinuousFunction;
}
