import { type Matroid, Random } from "@submax/core";
import { checkNumber, matroidBreach } from "@submax/core/internal";

const TRIALS = 200;
/** By default, so many tests look for rare conflicts, and more if some element has not yet been tried. */
const CONFLICT_TESTS = 300_000;

/**
 * Tests the matroid axioms on random subsets, and among the elements that a small set shuts out. A pass is evidence, not proof.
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
 * @param options The number of elements (if the matroid does not say), of trials, and the seed. By default there
 * are 200 trials, and as many more as it takes to try each element against all others.
 * @returns Whether it passed, and the sets that break an axiom if not.
 */
export function checkMatroid(
  matroid: Matroid,
  options: { readonly dimension?: number; readonly trials?: number; readonly seed?: number } = {},
): { readonly ok: boolean; readonly witness?: string } {
  const dimension = checkNumber("dimension", options.dimension ?? matroid.dimension, "count");
  const trials = checkNumber("trials", options.trials ?? TRIALS, "positive count");
  const conflictTrials = options.trials ?? Math.max(TRIALS, CONFLICT_TESTS / Math.max(1, dimension));
  const effort = { trials, conflictTrials, untilCovered: options.trials === undefined };
  const witness = matroidBreach(matroid, dimension, effort, new Random(options.seed ?? 0));
  return witness ? { ok: false, witness } : { ok: true };
}
