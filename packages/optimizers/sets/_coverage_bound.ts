import type { Coverage, IndexSet, Polytope, Search } from "@submax/core";
import { clamp, support } from "@submax/core/internal";
import type { Certificate } from "../_certificate.ts";

/** The total price of the items that each element covers. */
export function priceElements({ starts, items }: Coverage, candidates: IndexSet, prices: Float64Array): Float64Array {
  const worth = new Float64Array(starts.length - 1);
  for (const i of candidates) {
    let total = 0;
    for (let k = starts[i], end = starts[i + 1]; k < end; k++) total += prices[items[k]];
    worth[i] = total;
  }
  return worth;
}

export interface LagrangianOptions {
  readonly coverage: Coverage;
  readonly candidates: IndexSet;
  readonly polytope: Polytope;
  readonly certificate: Certificate;
  readonly start: { readonly set: IndexSet; readonly value: number };
  readonly rounds: number;
}

/**
 * For any prices 0 ≤ u ≤ w on the items, f(O) ≤ Σⱼ (wⱼ − uⱼ) + the price of what each element of O covers. Subgradient
 * steps on u bring that toward the LP bound with nothing but a linear oracle, so it serves any matroid and any size.
 *
 * @returns How much each element featured in the late maximizers, which estimates the LP's solution.
 */
export function* lagrangianBound(options: LagrangianOptions): Search<never, Float64Array> {
  const { coverage, candidates, polytope, certificate, start } = options, { starts, items, weights } = coverage;
  const prices = weights.slice(), direction = new Float64Array(weights.length), covers = direction.slice();
  const vertex = new Float64Array(polytope.dimension), share = vertex.slice();
  for (const i of start.set) for (const item of items.subarray(starts[i], starts[i + 1])) prices[item] *= 0.5;
  let least = Infinity, pace = 1, stalled = 0;
  for (let round = 0; round < options.rounds && pace > 1e-3 && !certificate.closed; round++) {
    yield [];
    const worth = priceElements(coverage, candidates, prices);
    polytope.maximizeLinear(worth, vertex);
    let bound = coverage.offset, square = 0;
    covers.fill(-1);
    for (let i = 0; i < share.length; i++) share[i] *= 0.98;
    for (const i of support(vertex)) {
      bound += worth[i] * vertex[i];
      share[i] += 0.02 * vertex[i];
      for (let k = starts[i]; k < starts[i + 1]; k++) covers[items[k]] += vertex[i];
    }
    for (let j = 0; j < prices.length; j++) {
      bound += weights[j] - prices[j];
      const pinned = covers[j] > 0 ? prices[j] === 0 : prices[j] === weights[j];
      // Averaging with earlier directions damps the zigzag.
      direction[j] = 0.7 * direction[j] + (pinned ? 0 : 0.3 * covers[j]);
      square += weights[j] * direction[j] ** 2;
    }
    certificate.tighten(bound);
    if (bound < least) [least, stalled] = [bound, 0];
    else if (++stalled % 12 === 0) pace *= 0.6;
    if (square === 0) break;
    const step = 0.3 * pace * (least - start.value) / square;
    for (let j = 0; j < prices.length; j++) {
      prices[j] = clamp(prices[j] - step * weights[j] * direction[j], 0, weights[j]);
    }
  }
  return share;
}
