import type {
  ContinuousFunction,
  DenseMatrix,
  GainState,
  Immediate,
  IndexSet,
  Matrix,
  SetFunction,
} from "@submax/core";
import { checkLength, dot, toDense, toVector } from "@submax/core/internal";
import { MONOTONE_SUBMODULAR } from "./_shape.ts";
import { concaveSums, EXPONENTIAL } from "./relaxations/_concave_sums.ts";
import { keptRows } from "./similarity/_kept_rows.ts";
import { everyIndex, type Rows } from "./similarity/_rows.ts";

/** 1 − e⁻ᵗ is 1 in double precision from here on, so a certain hit needs no infinite amount. */
const CERTAIN = 40;

/** −log(1 − p) for each chance p. These add up where the chances of a miss multiply. */
function hazardsOf({ rows, columns, data }: DenseMatrix): Rows {
  const indices = everyIndex(columns);
  const hazard = (chance: number): number => Math.min(CERTAIN, -Math.log1p(-chance));
  return keptRows({
    rows,
    columns,
    cost: 30 * columns,
    at: (i, j) => hazard(data[i * columns + j]),
    row: (i) => ({ indices, values: Float64Array.from(data.subarray(i * columns, (i + 1) * columns)).map(hazard) }),
  });
}

/** Options for {@linkcode probabilisticCoverage}. */
export interface ProbabilisticCoverageOptions {
  /** Row i holds the chance that element i covers each item. */
  readonly probabilities: Matrix;
  /** The weight of each item. By default the weights are equal and sum to 1. */
  readonly weights?: number | ArrayLike<number>;
}

/**
 * f(S) = Σⱼ wⱼ·(1 − Πᵢ∈S (1 − pᵢⱼ)). Its `extension` is the multilinear extension in closed form, with a gradient.
 *
 * @example
 * ```ts
 * import { probabilisticCoverage } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * const coverage = probabilisticCoverage({ probabilities: [[0.5], [0.5]] });
 * assert.equal(coverage.value([0, 1]), 0.75);
 * assert.equal(coverage.extension.value(Float64Array.of(0.5, 0)), 0.25);
 * ```
 *
 * @param options The probabilities and weights.
 */
export function probabilisticCoverage(
  options: ProbabilisticCoverageOptions,
): { readonly extension: Immediate<ContinuousFunction> } & Immediate<SetFunction> {
  const { rows: dimension, columns: items, data } = toDense("probabilities", options.probabilities, "probability");
  const weights = toVector("weights", options.weights ?? 1 / items, items, "non-negative");
  const scratch = new Float64Array(items), certain = new Int32Array(items);
  const cover = (missed: Float64Array, i: number, share: number): void => {
    for (let j = 0, start = i * items; j < items; j++) missed[j] *= 1 - share * data[start + j];
  };

  function gradient(x: Float64Array, out: Float64Array): void {
    // Factors of 0 are counted instead of multiplied in, so that each factor can be divided out again.
    scratch.set(weights);
    certain.fill(0);
    for (let i = 0; i < dimension; i++) {
      for (let j = 0; j < items; j++) {
        const factor = 1 - x[i] * data[i * items + j];
        if (factor === 0) certain[j]++;
        else scratch[j] *= factor;
      }
    }
    for (let i = 0; i < dimension; i++) {
      let slope = 0;
      for (let j = 0; j < items; j++) {
        const p = data[i * items + j], factor = 1 - x[i] * p;
        if (certain[j] === +(factor === 0)) slope += p * scratch[j] / (factor || 1);
      }
      out[i] = slope;
    }
  }

  return {
    domain: "set",
    dimension,
    borrows: true,
    shape: MONOTONE_SUBMODULAR,
    relaxations: () => [concaveSums(hazardsOf({ rows: dimension, columns: items, data }), EXPONENTIAL, weights)],
    value(set: IndexSet): number {
      // The chance of a hit is built up, since 1 less the chance of a miss loses the digits of a small one.
      scratch.fill(0);
      for (const i of set) {
        for (let j = 0, start = i * items; j < items; j++) scratch[j] += (1 - scratch[j]) * data[start + j];
      }
      return dot(weights, scratch);
    },
    incremental(): GainState {
      const missed = weights.slice();
      return {
        gain(i: number): number {
          let gain = 0;
          for (let j = 0, start = i * items; j < items; j++) gain += missed[j] * data[start + j];
          return gain;
        },
        cost: items,
        add: (i) => cover(missed, i, 1),
      };
    },
    extension: {
      domain: "continuous",
      dimension,
      borrows: true,
      shape: { monotone: true, submodular: true },
      gradient,
      value(x: Float64Array): number {
        checkLength("x", x.length, dimension);
        // Adding up what is reached keeps the digits near 0 that 1 − Π would lose.
        scratch.fill(0);
        for (let i = 0; i < dimension; i++) {
          if (x[i] === 0) continue;
          for (let j = 0; j < items; j++) scratch[j] += (1 - scratch[j]) * x[i] * data[i * items + j];
        }
        return dot(weights, scratch);
      },
    },
  };
}
