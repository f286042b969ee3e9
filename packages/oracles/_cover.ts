import type { Coverage, GainState, Immediate, IndexSet, SetFunction } from "@submax/core";
import { coverSwaps } from "./_cover_swaps.ts";
import { MONOTONE_SUBMODULAR } from "./_shape.ts";

/** The set function of a weighted cover. */
export function coverFunction(coverage: Coverage): Immediate<SetFunction> {
  const { starts, items, weights, offset } = coverage;
  const lastVisit = new Float64Array(weights.length);
  let visit = 0;
  return {
    domain: "set",
    dimension: starts.length - 1,
    borrows: true,
    shape: MONOTONE_SUBMODULAR,
    coverage: () => coverage,
    swaps: coverSwaps(coverage),
    value(set: IndexSet): number {
      let total = offset;
      visit++;
      for (const i of set) {
        for (let k = starts[i]; k < starts[i + 1]; k++) {
          if (lastVisit[items[k]] !== visit) total += weights[items[k]];
          lastVisit[items[k]] = visit;
        }
      }
      return total;
    },
    incremental(): GainState {
      const counts = new Int32Array(weights.length), open = weights.slice();
      const change = (i: number, by: number): void => {
        for (let k = starts[i]; k < starts[i + 1]; k++) {
          counts[items[k]] += by;
          open[items[k]] = counts[items[k]] ? 0 : weights[items[k]];
        }
      };
      return {
        gain(i: number): number {
          let gain = 0;
          for (let k = starts[i], end = starts[i + 1]; k < end; k++) gain += open[items[k]];
          return gain;
        },
        cost: 2 * items.length / starts.length,
        add: (i) => change(i, 1),
        remove: (i) => change(i, -1),
      };
    },
  };
}
