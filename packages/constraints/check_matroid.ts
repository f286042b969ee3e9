import { type Matroid, Random } from "@submax/core";
import { checkNumber, matroidBreach } from "@submax/core/internal";

/**
 * Tests the matroid axioms on random subsets. A pass is evidence, not proof.
 *
 * @example
 * ```ts
 * import { checkMatroid } from "@submax/constraints";
 * import assert from "node:assert/strict";
 *
 * const budget = { isIndependent: (set: readonly number[]) => set.reduce((cost, i) => cost + i + 1, 0) <= 3 };
 * assert.match(checkMatroid(budget, { dimension: 3 }).witness!, /can extend/);
 * ```
 *
 * @param matroid The independence test to check.
 * @param options The number of elements (if the matroid does not say), of trials (200 by default), and the seed.
 * @returns Whether it passed, and the sets that break an axiom if not.
 */
export function checkMatroid(
  matroid: Matroid,
  options: { readonly dimension?: number; readonly trials?: number; readonly seed?: number } = {},
): { readonly ok: boolean; readonly witness?: string } {
  const dimension = checkNumber("dimension", options.dimension ?? matroid.dimension, "count");
  const trials = checkNumber("trials", options.trials ?? 200, "positive count");
  const witness = matroidBreach(matroid, dimension, trials, new Random(options.seed ?? 0));
  return witness ? { ok: false, witness } : { ok: true };
}
