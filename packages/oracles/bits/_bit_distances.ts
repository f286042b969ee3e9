import { sum } from "@submax/core/internal";
import { type Distances, MARGIN } from "../similarity/_distances.ts";
import { everyIndex } from "../similarity/_rows.ts";
import { bitBatches } from "./_bit_batches.ts";
import { jaccard, jaccardOf, type Overlaps } from "./_overlaps.ts";

/** `tanimoto` is the chemists' name for `jaccard`. */
export const BIT_METRICS: readonly string[] = ["jaccard", "tanimoto", "hamming"];

export function bitDistances(overlaps: Overlaps, metric: string): Distances {
  const { cost, common, packed, ones: [offered, wanted] } = overlaps;
  const hamming = (i: number, j: number): number => offered[i] + wanted[j] - 2 * common(i, j);
  const mostOnes = sum([offered, wanted].map((ones) => ones.reduce((a, b) => Math.max(a, b), 0)));
  // Whole distances keep whole values, which lets a bound be rounded.
  const far = metric === "hamming" ? Math.ceil(MARGIN * mostOnes) || 1 : MARGIN;
  const at = metric === "hamming" ? hamming : jaccardOf(overlaps);
  const apart = metric === "hamming" ? (shared: number, both: number): number => both - 2 * shared : jaccard;
  const to = (targets?: Int32Array): Distances => ({
    sites: offered.length,
    customers: (targets ?? wanted).length,
    cost,
    far,
    square: !targets && offered === wanted,
    triangle: true,
    at: targets ? (i, j) => at(i, targets[j]) : at,
    batches: packed && !targets ? bitBatches(packed, offered, apart) : undefined,
    toward(sample): Distances {
      const all = targets ?? everyIndex(wanted.length);
      return to(Int32Array.from(sample, (j) => all[j]));
    },
  });
  return to();
}
