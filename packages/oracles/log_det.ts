import { type GainState, type Immediate, type IndexSet, InputError, type SetFunction, type Shape } from "@submax/core";
import { checkMemory, Cholesky, DEFAULT_MEMORY, describe, maxAbs, sum } from "@submax/core/internal";
import { MONOTONE_SUBMODULAR } from "./_shape.ts";
import { compared, conditionsOf, greatestOf, stackedOutside } from "./conditioned/_conditions.ts";
import { originalsOf } from "./conditioned/_copies.ts";
import { onceEach } from "./conditioned/_once_each.ts";
import { logDetInformation } from "./conditioned/_information.ts";
import { withLatestRows } from "./similarity/_kept_rows.ts";
import { residualKernel } from "./conditioned/_residual_kernel.ts";
import { withRelevance } from "./conditioned/_with_relevance.ts";
import { noHits } from "./conditioned/_no_hits.ts";
import { representBeside } from "./conditioned/_represent_beside.ts";
import type { ConditioningOptions } from "./conditioning.ts";
import { logDetRelaxations } from "./log_det/_relaxations.ts";
import { ResidualColumns } from "./log_det/_residuals.ts";
import { logDetSwaps } from "./log_det/_swaps.ts";
import type { SimilarityOptions } from "./similarity.ts";
import { type Similarity, symmetric, toSimilarity } from "./similarity/_similarity.ts";

/** Enough to factor a kernel of about 1,200 rows in full. */
const CHECK_WORK = 1.8e9;

/** An eigenvalue this far below 0 is rounding: as a share of the largest that there can be, and at the most. */
const ROUNDING = { share: 1e-14, most: 1e-10 };

/**
 * Factors K + shift·I, the most suspect element first, for as long as that is cheap. Returns whether it got to the end,
 * and throws if the matrix is not positive definite.
 */
function provesDefinite(kernel: Similarity, diagonal: Float64Array, shift: number): boolean {
  const n = kernel.rows, factor = new ResidualColumns(kernel, diagonal, shift), open = new Set(diagonal.keys());
  while (open.size && n * factor.size * (factor.size + 20) < CHECK_WORK && n * factor.size < 2e7) {
    let next = -1;
    for (const i of open) if (next < 0 || factor.residuals[i] < factor.residuals[next]) next = i;
    factor.add(next);
    open.delete(next);
  }
  return !open.size;
}

/** The function is submodular if I + K is positive definite, and monotone if K is positive semidefinite. */
function shapeOf(kernel: Similarity, diagonal: Float64Array, rounding: number, noise: number): Shape {
  if (kernel.computed) return MONOTONE_SUBMODULAR;
  try {
    return provesDefinite(kernel, diagonal, rounding) ? MONOTONE_SUBMODULAR : {};
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return provesDefinite(kernel, diagonal, noise) && noise <= 1 ? { submodular: true } : {};
  }
}

/**
 * f(S) = log det(I + K[S, S]), the information that S carries in a Gaussian process. It favours unlike rows. Negative
 * similarities are used as they are. Gains come from an incremental Cholesky factor of n × |S| numbers.
 * With `existing` it is f(S ∪ P) − f(P), and with `query` f(S) + f(Q) − f(S ∪ Q), which is not submodular.
 *
 * @example
 * ```ts
 * import { logDet } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * assert.ok(Math.abs(logDet({ kernel: [[1, 1], [1, 1]] }).value([0, 1]) - Math.log(3)) < 1e-12);
 * ```
 *
 * @param options The features, or a symmetric, positive semidefinite kernel.
 */
export function logDet(options: SimilarityOptions & ConditioningOptions): Immediate<SetFunction> {
  const nothing = noHits(options);
  if (nothing) return nothing;
  const similarity = symmetric(toSimilarity(options));
  const kernel = options.query || options.relevance ? withLatestRows(similarity) : similarity;
  const { maxMemory = DEFAULT_MEMORY } = options;
  const { existing, query, tradeOff } = conditionsOf(kernel, options);
  if (!kernel.outside && (existing || query && !tradeOff)) {
    throw new InputError(
      `${existing ? "existing" : "query"} needs features for log-det, since its rows are also compared with each other`,
    );
  }
  const given = existing && residualKernel(kernel, existing, maxMemory);
  const memory = query && !tradeOff ? maxMemory / 2 : maxMemory;
  const gain = logDetFunction(given?.kernel ?? kernel, memory, given?.error);
  const represent = representBeside(kernel, existing);
  if (tradeOff) return { ...withRelevance(gain, kernel, tradeOff), represent };
  if (!query) return { ...gain, represent };
  const both = residualKernel(kernel, stackedOutside(existing, query), memory);
  const ceiling = sum(both.gains.subarray(existing?.rows ?? 0)) + both.error;
  const information = logDetInformation(gain, logDetFunction(both.kernel, memory, both.error), ceiling);
  const originals = originalsOf(kernel, greatestOf(compared(kernel, query, "elements")));
  return { ...originals ? onceEach(information, new Float64Array(kernel.rows), originals) : information, represent };
}

/** Log-det of a symmetric kernel, whose eigenvalues may be off by `error` from the way that it is computed. */
function logDetFunction(kernel: Similarity, maxMemory: number, error: number = 0): Immediate<SetFunction> {
  const n = kernel.rows;
  const diagonal = new Float64Array(n).map((_, i) => kernel.at(i, i));
  // Entries rounded to four digits move the eigenvalues about this far.
  const noise = 2e-4 * Math.sqrt(n) * maxAbs(diagonal) || 1e-12;
  const rounding = error + Math.min(ROUNDING.most, ROUNDING.share * n * maxAbs(diagonal)) || Number.MIN_VALUE;
  const shape = shapeOf(kernel, diagonal, rounding, noise);
  // The rest is for the factors that give gains, and for a set that grows.
  const maxBytes = maxMemory / 4;

  return {
    domain: "set",
    dimension: n,
    borrows: true,
    shape,
    reserve(size): void {
      // The default solver holds two factors at a time.
      const fits = Math.floor(maxMemory / (16 * n)), remedy = `choose at most ${fits} (k), or use facility-location`;
      checkMemory(`Log-det for ${size} of ${n} elements`, 16 * n * size, maxMemory, remedy);
    },
    value(set: IndexSet): number {
      const entry = (i: number, j: number): number => kernel.at(Math.min(i, j), Math.max(i, j)) + +(i === j);
      const factor = Cholesky.of(set.map((i, r) => new Float64Array(r + 1).map((_, c) => entry(i, set[c]))));
      if (!factor) throw new InputError(`kernel is not positive semidefinite on ${describe(set)}`);
      return factor.logDeterminant;
    },
    swaps: logDetSwaps(kernel, diagonal, maxBytes),
    relaxations: logDetRelaxations(kernel, diagonal, { deficit: shape.monotone ? rounding : undefined, maxBytes }),
    incremental(): GainState {
      const factor = new ResidualColumns(kernel, diagonal, 1), { residuals } = factor;
      const gain = (i: number): number => {
        if (residuals[i] > -Math.min(1, 10 * noise)) return Math.log1p(residuals[i]);
        throw new InputError(`kernel is not positive semidefinite: element ${i} shows it`);
      };
      return {
        gain,
        cost: 20,
        get changeCost(): number {
          return kernel.cost + n * factor.size;
        },
        screen: { cost: 20, bounds: (elements, out) => elements.forEach((i, k) => out[k] = gain(i)) },
        add: (i) => factor.add(i),
        remove: (i) => factor.remove(i),
      };
    },
  };
}
