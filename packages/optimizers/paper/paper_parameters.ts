import { checkChoice, checkNumber } from "@submax/core/internal";

/** Options for {@linkcode paperParameters}. */
export interface PaperParametersOptions {
  /** BCG on exact values, BCG on noisy values, or DBG. */
  readonly setting: "exact" | "noisy" | "discrete";
  /** d, the number of coordinates or elements. */
  readonly dimension: number;
  /** The additive error wanted. */
  readonly epsilon: number;
}

/** Settings to spread into the options of `bcg` or `dbg`. */
export interface PaperParameters {
  /** T. */
  readonly iterations: number;
  /** B. */
  readonly batchSize: number;
  /** δ. The algorithms refuse one that does not fit the constraint; a smaller ε gives a smaller δ. */
  readonly delta: number;
  /** l. */
  readonly samples: number;
  /** 2·T·B·l, the queries of the loop. Valuing the answer comes on top. */
  readonly queries: number;
}

/**
 * The settings that the paper's three remarks give for an error of O(ε), with every hidden constant taken as 1.
 *
 * @example
 * ```ts
 * import { paperParameters } from "@submax/optimizers";
 * import assert from "node:assert/strict";
 *
 * assert.equal(paperParameters({ setting: "exact", dimension: 100, epsilon: 0.1 }).queries, 200_000);
 * ```
 *
 * @param options The setting, the dimension and ε.
 */
export function paperParameters(options: PaperParametersOptions): PaperParameters {
  const d = checkNumber("dimension", options.dimension, "positive count");
  const epsilon = checkNumber("epsilon", options.epsilon, "positive");
  const [T, B, l, delta] = {
    exact: [1 / epsilon ** 3, d, 1, epsilon / Math.sqrt(d)],
    noisy: [1 / epsilon ** 3, d ** 3 / epsilon ** 2, 1, epsilon / Math.sqrt(d)],
    discrete: [(d / epsilon) ** 3, 1, (d / epsilon) ** 2, epsilon / d],
  }[checkChoice("setting", options.setting, ["exact", "noisy", "discrete"])];
  // Rounding noise just above a whole number must not add an iteration.
  const [iterations, batchSize, samples] = [T, B, l].map((value) => Math.ceil(Number(value.toPrecision(14))));
  return { iterations, batchSize, delta, samples, queries: 2 * iterations * batchSize * samples };
}
