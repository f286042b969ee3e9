import type { ContinuousFunction, Polytope } from "@submax/core";
import { toVector } from "@submax/core/internal";
import type { Method, Workspace } from "../../engine/method.ts";

/** How near a limit counts as at it, as a share of it. An ascent under noise never quite arrives. */
const NEAR = { exact: 1e-6, noisy: 0.05 };

/** A coordinate at 1 that is charged to some budget, and that every row and the polytope's own bounds would let rise. */
function heldByBox(x: Float64Array, upper: Float64Array, given: Polytope, near: number): number {
  const charged = new Set<number>();
  const blocked = new Set<number>();
  for (const { indices, weights, limit } of given.rows ?? []) {
    const terms = Array.from(indices, (i, k) => weights[k] * x[i]);
    const slack = terms.reduce((left, term) => left - term, limit);
    const tight = slack <= near * terms.reduce((total, term) => total + Math.abs(term), 0);
    for (let k = 0; k < indices.length; k++) {
      if (weights[k] > 0) (tight ? blocked : charged).add(indices[k]);
    }
  }
  const isOpen = (i: number): boolean => given.withUpper !== undefined || (given.upper?.[i] ?? Infinity) > upper[i];
  return x.findIndex((value, i) =>
    upper[i] > 0 && value >= upper[i] - near && charged.has(i) && !blocked.has(i) && isOpen(i)
  );
}

/** Warns when budget is left over because nobody set `upper`. */
export const defaultUpperCheck: Method<Workspace<Float64Array> & { readonly constraint: Polytope }> = {
  name: "default upper",
  unlisted: true,
  applies: ({ objective, incumbent }) => (objective as ContinuousFunction).upperIsDefault === true && incumbent.exists,
  // deno-lint-ignore require-yield -- it asks for no value
  *search({ objective, constraint, incumbent, ledger, warn }) {
    const near = objective.noisy ? NEAR.noisy : NEAR.exact;
    // Counted from a floor, the default is less than 1.
    const upper = toVector("upper", (objective as ContinuousFunction).upper ?? 1, objective.dimension, "non-negative");
    const held = heldByBox(incumbent.answer(), upper, constraint, near);
    if (held < 0) return;
    warn(
      `Budget is left over while coordinate ${
        ledger.wording.coordinate(held)
      } stops at 1, the default of the objective's upper. ` +
        "Set upper to the most that each coordinate can take",
    );
  },
};
