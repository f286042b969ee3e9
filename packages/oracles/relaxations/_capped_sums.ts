import type { ConcaveRelaxation, Coverage } from "@submax/core";
import { clamp, support } from "@submax/core/internal";
import type { Rows } from "../similarity/_rows.ts";

/** How far a price moves from its anchor when a column is off its cap by the whole cap. */
const STIFFNESS = 1;
/** The prices have settled once a tuning moves them by less than this on average. */
const SETTLED = 1e-4;

/**
 * Relaxes Σⱼ min(Σᵢ∈S aᵢⱼ, capⱼ), in which a negative entry counts as 0. For any price p from 0 to 1, a term is at most
 * (1 − p)·cap + p·Σ min(aᵢⱼ, cap). Prices are held near an anchor, which rounds off the kink, and each tuning moves the
 * anchor: the method of multipliers.
 */
export function cappedSums(amounts: Omit<Rows, "at">, caps: Float64Array, offset: number = 0): ConcaveRelaxation {
  let anchors: Float64Array = caps.map(() => 0.5);

  function pricesAt(x: Float64Array): Float64Array {
    const room = caps.slice();
    for (const i of support(x)) {
      const { indices, values } = amounts.row(i);
      for (let k = 0; k < indices.length; k++) room[indices[k]] -= x[i] * clamp(values[k], 0, caps[indices[k]]);
    }
    return room.map((left, j) => caps[j] > 0 ? clamp(anchors[j] + STIFFNESS * left / caps[j], 0, 1) : 0);
  }

  const work = 2 * amounts.rows * amounts.cost + 10 * caps.length;
  return {
    work,
    *tune(x): Generator<number, boolean> {
      const prices = pricesAt(x);
      const moved = prices.reduce((total, price, j) => total + Math.abs(price - anchors[j]), 0);
      anchors = prices;
      yield work / 2;
      return moved > SETTLED * caps.length;
    },
    tangent(x, slopes): number {
      const prices = pricesAt(x);
      for (let i = 0; i < amounts.rows; i++) {
        const { indices, values } = amounts.row(i);
        let slope = 0;
        for (let k = 0; k < indices.length; k++) slope += prices[indices[k]] * clamp(values[k], 0, caps[indices[k]]);
        slopes[i] = slope;
      }
      return caps.reduce((constant, cap, j) => constant + (1 - prices[j]) * cap, offset);
    },
  };
}

/** A cover is a capped sum in which one element fills a column. */
export function coverRelaxation({ starts, items, weights, offset }: Coverage): ConcaveRelaxation {
  const rows = starts.length - 1;
  const values = new Float64Array(weights.length).fill(Infinity);
  const row = (i: number) => ({ indices: items.subarray(starts[i], starts[i + 1]), values });
  return cappedSums({ rows, columns: weights.length, cost: 20 + 2 * items.length / rows, row }, weights, offset);
}
