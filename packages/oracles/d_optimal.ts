import type { ContinuousFunction, Immediate, Matrix } from "@submax/core";
import { checkLength, checkNumber, toDense, toVector } from "@submax/core/internal";
import { CholeskyDecomposition, Matrix as MlMatrix } from "ml-matrix";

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
  const factorAt = (x: Float64Array): CholeskyDecomposition => {
    checkLength("x", x.length, dimension);
    const information = Array.from({ length: columns }, (_, a) => new Float64Array(columns).with(a, 1));
    for (let i = 0, start = 0; i < dimension; i++, start += columns) {
      for (let a = 0; a < columns && x[i] !== 0; a++) {
        const row = information[a], factor = x[i] * data[start + a] / ridge;
        for (let b = 0; b <= a; b++) information[b][a] = row[b] += factor * data[start + b];
      }
    }
    return new CholeskyDecomposition(new MlMatrix(information));
  };
  return {
    domain: "continuous",
    dimension,
    upper: toVector("upper", options.upper ?? 1, dimension, "non-negative"),
    upperIsDefault: options.upper === undefined,
    shape: { monotone: true, submodular: true, concave: true },
    borrows: true,
    value: (x: Float64Array) =>
      factorAt(x).lowerTriangularMatrix.diag().reduce((total, pivot) => total + 2 * Math.log(pivot), 0),
    gradient(x, out): void {
      const experiments = MlMatrix.from1DArray(dimension, columns, data).transpose();
      out.set(factorAt(x).solve(experiments).mul(experiments).div(ridge).sum("column"));
    },
  };
}
