import type { GainState, Immediate, IndexSet, SetFunction } from "@submax/core";
import { checkNumber, sum } from "@submax/core/internal";
import { fromGains } from "./_from_gains.ts";
import { MONOTONE_SUBMODULAR } from "./_shape.ts";
import { cappedSums } from "./relaxations/_capped_sums.ts";
import { keptRows } from "./similarity/_kept_rows.ts";
import type { SimilarityOptions } from "./similarity.ts";
import { UNIT } from "./similarity/_kernel.ts";
import { represent } from "./similarity/_represent.ts";
import type { Row } from "./similarity/_rows.ts";
import { kernelWarnings } from "./similarity/_kernel_warnings.ts";
import { columnTotals, toSimilarity } from "./similarity/_similarity.ts";

/** Options for {@linkcode saturatedCoverage}. */
export interface SaturatedCoverageOptions extends SimilarityOptions {
  /** α: the share of its total similarity at which a row is fully covered. The default is 0.1. */
  readonly saturation?: number;
}

/**
 * f(S) = Σⱼ min(Σᵢ∈S sim(i, j), α·Σᵢ sim(i, j)). A negative similarity counts as 0.
 *
 * @example
 * ```ts
 * import { saturatedCoverage } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * assert.equal(saturatedCoverage({ kernel: [[3, 1], [1, 3]], saturation: 0.5 }).value([0]), 3);
 * ```
 *
 * @param options The features or the kernel, and α.
 */
export function saturatedCoverage(options: SaturatedCoverageOptions): Immediate<SetFunction> {
  const similarity = toSimilarity(options), share = checkNumber("saturation", options.saturation ?? 0.1, "probability");
  const caps = columnTotals(similarity).map((total) => share * total), nothing = new Uint16Array(caps.length);

  return fromGains(similarity.rows, (): GainState => {
    const room = caps.slice(), screen = similarity.screen?.(), scratch = new Float64Array(screen ? room.length : 0);
    const inUnits = (left: number): number => Math.min(65535, Math.ceil(left * UNIT));
    const ceilings = Uint16Array.from(room, inUnits);
    let open = Int32Array.from(room.keys());
    const rowOf = (element: number): Row => {
      if (!screen) return similarity.row(element);
      for (let k = 0; k < open.length; k++) scratch[k] = similarity.at(element, open[k]);
      return { indices: open, values: scratch };
    };
    /** Σ min(sim, room) is the whole row less what exceeds the room. */
    const bounds = (elements: IndexSet, out: Float64Array): void => {
      const beyond = new Float64Array(elements.length);
      screen!.excess(elements, nothing, out);
      screen!.excess(elements, ceilings, beyond);
      beyond.forEach((lost, k) => out[k] -= lost);
    };
    return {
      cost: similarity.cost,
      screen: screen && { cost: 2 * screen.cost, bounds },
      gain(element): number {
        const { indices, values } = rowOf(element);
        let gain = 0;
        for (let k = 0; k < indices.length; k++) if (values[k] > 0) gain += Math.min(values[k], room[indices[k]]);
        return gain;
      },
      add(element): void {
        const { indices, values } = rowOf(element);
        indices.forEach((j, k) => ceilings[j] = inUnits(room[j] = Math.max(0, room[j] - Math.max(0, values[k]))));
        if (screen) open = open.filter((j) => room[j] > 0);
      },
    };
  }, {
    shape: MONOTONE_SUBMODULAR,
    represent: (set) => represent(similarity, set),
    warnings: kernelWarnings(similarity),
    ceiling: sum(caps),
    relaxations: () => [cappedSums(similarity.computed ? keptRows(similarity) : similarity, caps)],
  });
}
