import type { GainState, Immediate, Matrix, SetFunction, SparseMatrix } from "@submax/core";
import { checkChoice, checkNumber } from "@submax/core/internal";
import { fromGains } from "./_from_gains.ts";
import { MONOTONE_SUBMODULAR } from "./_shape.ts";
import { cappedSums } from "./relaxations/_capped_sums.ts";
import { concaveSums, LOGARITHM, SQUARE_ROOT } from "./relaxations/_concave_sums.ts";
import { toRows } from "./similarity/_rows.ts";

/** Options for {@linkcode featureBased}. */
export interface FeatureBasedOptions {
  /** One row of non-negative amounts for each element. */
  readonly features: Matrix | SparseMatrix;
  /** φ: `sqrt` (the default), `log`, which is log(1 + x), or `saturating`, which is min(x, `cap`). */
  readonly concave?: "sqrt" | "log" | "saturating";
  /** Where `saturating` levels off. The default is 1. */
  readonly cap?: number;
}

/**
 * f(S) = Σⱼ φ(Σᵢ∈S Xᵢⱼ), which favours a spread over all features. It compares no rows, so it suits any size.
 *
 * @example
 * ```ts
 * import { featureBased } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * assert.equal(featureBased({ features: [[4, 0], [5, 1]] }).value([0, 1]), 4);
 * ```
 *
 * @param options The features and φ.
 */
export function featureBased(options: FeatureBasedOptions): Immediate<SetFunction> {
  const features = toRows("features", options.features, "non-negative");
  const cap = checkNumber("cap", options.cap ?? 1, "positive");
  const concave = { sqrt: Math.sqrt, log: Math.log1p, saturating: (x: number): number => Math.min(x, cap) }[
    checkChoice("concave", options.concave ?? "sqrt", ["sqrt", "log", "saturating"])
  ];
  return fromGains(features.rows, (): GainState => {
    const totals = new Float64Array(features.columns), worth = totals.slice();
    return {
      cost: (options.concave === "log" ? 10 : 3) * features.cost,
      gain(element): number {
        const { indices, values } = features.row(element);
        let gain = 0;
        for (let k = 0; k < indices.length; k++) gain += concave(totals[indices[k]] + values[k]) - worth[indices[k]];
        return gain;
      },
      add(element): void {
        const { indices, values } = features.row(element);
        for (let k = 0; k < indices.length; k++) worth[indices[k]] = concave(totals[indices[k]] += values[k]);
      },
    };
  }, {
    shape: MONOTONE_SUBMODULAR,
    relaxations: () => [
      options.concave === "saturating"
        ? cappedSums(features, new Float64Array(features.columns).fill(cap))
        : concaveSums(features, options.concave === "log" ? LOGARITHM : SQUARE_ROOT),
    ],
  });
}
