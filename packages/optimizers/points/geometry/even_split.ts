import type { LinearRow } from "@submax/core";
import { addScaled, isPacking, rowValue } from "@submax/core/internal";
import { type Domain, vertexOf } from "./domain.ts";
import { isInside } from "./feasibility.ts";

/** Vertices averaged where there are no packing rows to fill: enough to leave few coordinates at 0. */
const VERTICES = 24;
/** Each pass fills at least one row or side; after this many, what is left is slight. */
const MOST_PASSES = 30;
/** A row with this share of its limit left is full. */
const FULL = 1e-9;

/** Raises all coordinates together, in proportion to their reach, each until that or one of its rows stops it. */
function filled(rows: readonly LinearRow[], reach: Float64Array): Float64Array {
  const x = new Float64Array(reach.length);
  const rising = reach.slice();
  for (let pass = 0; pass < MOST_PASSES && rising.some((rate) => rate > 0); pass++) {
    const blocking = rows.filter((row) => rowValue(row, rising) > 0);
    let step = rising.reduce(
      (least, rate, i) => rate > 0 ? Math.min(least, (reach[i] - x[i]) / rate) : least,
      Infinity,
    );
    for (const row of blocking) step = Math.min(step, (row.limit - rowValue(row, x)) / rowValue(row, rising));
    addScaled(x, step, rising);
    for (let i = 0; i < x.length; i++) if (x[i] >= (1 - FULL) * reach[i]) rising[i] = 0;
    for (const { indices, weights } of blocking.filter((row) => rowValue(row, x) >= (1 - FULL) * row.limit)) {
      for (let k = 0; k < indices.length; k++) if (weights[k] > 0) rising[indices[k]] = 0;
    }
  }
  return x;
}

/** The mean of vertices that each favour the coordinates which the earlier ones gave least. */
function meanVertex({ polytope }: Domain, reach: Float64Array): Float64Array {
  const total = new Float64Array(reach.length);
  for (let count = 0; count < VERTICES; count++) {
    addScaled(total, 1, vertexOf(polytope, reach.map((side, i) => side && 1 / (side / VERTICES + total[i]))));
  }
  return total.map((amount) => amount / VERTICES);
}

/** A feasible point that spends the budget on all coordinates alike. Slopes say more there than at a vertex. */
export function evenSplit(domain: Domain, reach: Float64Array): Float64Array {
  const { rows } = domain.polytope;
  if (rows && isPacking(rows)) return domain.confine(filled(rows, reach));
  // Filling the budgets also keeps the rows that ask for them to be spent.
  const budgets = rows?.filter((row) => isPacking([row]));
  const full = budgets?.length ? domain.confine(filled(budgets, reach)) : undefined;
  return full && isInside(domain, full) ? full : domain.confine(meanVertex(domain, reach));
}
