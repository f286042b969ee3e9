import { type ContinuousFunction, type Immediate, InputError, type Matrix } from "@submax/core";
import { boxOf, checkLength, checkNumber, Cholesky, dot, range, toDense } from "@submax/core/internal";

/** Options for {@linkcode dOptimal}. */
export interface DOptimalOptions {
  /** One row aᵢ for each experiment. */
  readonly features: Matrix;
  /** λ: the prior's precision. The default is 1. */
  readonly ridge?: number;
  /** The most effort that each experiment can take. The default is 1. */
  readonly upper?: number | ArrayLike<number>;
}

/**
 * F(x) = log det(I + Σᵢ xᵢ·aᵢaᵢᵀ / λ): the information from spending effort xᵢ on each experiment.
 *
 * @example
 * ```ts
 * import { dOptimal } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * assert.ok(Math.abs(dOptimal({ features: [[1, 0], [0, 2]] }).value(Float64Array.of(1, 1)) - Math.log(10)) < 1e-12);
 * ```
 *
 * @param options The experiments, λ and the domain.
 */
export function dOptimal(options: DOptimalOptions): Immediate<ContinuousFunction> {
  const { rows: dimension, columns, data } = toDense("features", options.features);
  const ridge = checkNumber("ridge", options.ridge ?? 1, "positive");
  checkNumber("The number of columns of features", columns, "positive count");
  const factorAt = (x: Float64Array): Cholesky => {
    checkLength("x", x.length, dimension);
    const information = range(columns).map((a) => new Float64Array(a + 1).fill(1, a));
    for (let i = 0, start = 0; i < dimension; i++, start += columns) {
      for (let a = 0; a < columns && x[i] !== 0; a++) {
        const row = information[a];
        const share = x[i] * data[start + a] / ridge;
        for (let b = 0; b <= a; b++) row[b] += share * data[start + b];
      }
    }
    const factor = Cholesky.of(information);
    if (!factor) throw new InputError("x is negative, or features are too large beside ridge; rescale them");
    return factor;
  };
  return {
    domain: "continuous",
    dimension,
    ...boxOf({ upper: options.upper }, dimension),
    shape: { monotone: true, submodular: true, concave: true },
    borrows: true,
    value: (x: Float64Array) => factorAt(x).logDeterminant,
    gradient(x, out): void {
      const experiments = range(dimension).map((i) => new Float64Array(data.subarray(i * columns, (i + 1) * columns)));
      factorAt(x).forwardAll(experiments);
      out.set(experiments.map((solved) => dot(solved, solved) / ridge));
    },
  };
}
