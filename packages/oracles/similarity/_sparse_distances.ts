import { InputError, type SparseMatrix } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import { type Distances, MARGIN } from "./_distances.ts";
import { SparsePairs, sparsePart, squaredLengths, sumOverGaps } from "./_sparse_features.ts";

/** The distances between sparse rows. */
export function sparseDistances(sites: SparseMatrix, metric: "euclidean" | "manhattan" | "cosine"): Distances {
  const { rows, starts, values } = sites;
  const squares = squaredLengths(sites);
  if (metric === "cosine" && squares.includes(0)) {
    throw new InputError(`features row ${squares.indexOf(0)} is all zeros, so it has no cosine with any other`);
  }
  const length = (i: number): number => {
    if (metric === "manhattan") return sum(values.subarray(starts[i], starts[i + 1]).map(Math.abs));
    return metric === "cosine" ? 1 : Math.sqrt(squares[i]);
  };
  // No two rows are farther apart than their lengths add up to.
  const far = MARGIN * 2 * range(rows).reduce((longest, i) => Math.max(longest, length(i)), 0) || 1;
  const to = (targets: SparseMatrix): Distances => {
    const pairs = new SparsePairs(sites, targets);
    const measures: Record<typeof metric, Distances["at"]> = {
      euclidean: (i, j) => Math.sqrt(pairs.squaredDistance(i, j)),
      manhattan: (i, j) => sumOverGaps(sites, i, targets, j, Math.abs),
      cosine: (i, j) => targets === sites && i === j ? 0 : Math.max(0, 1 - pairs.cosine(i, j)),
    };
    return {
      sites: rows,
      customers: targets.rows,
      cost: pairs.pairCost,
      far,
      square: targets === sites,
      at: measures[metric],
      toward: (sample) => to(sparsePart(targets, sample)),
    };
  };
  return to(sites);
}
