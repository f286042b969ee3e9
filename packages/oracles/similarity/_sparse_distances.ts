import { InputError, type SparseMatrix } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import { type Distances, MARGIN } from "./_distances.ts";
import { isText, SparsePairs, sparsePart, squaredLengths, sumOverGaps } from "./_sparse_features.ts";

export type SparseMetric = "euclidean" | "manhattan" | "cosine";

function longest(matrix: SparseMatrix, metric: SparseMetric): number {
  const { rows, starts, values } = matrix;
  const squares = squaredLengths(matrix);
  const length = (i: number): number => {
    if (metric === "manhattan") return sum(values.subarray(starts[i], starts[i + 1]).map(Math.abs));
    return metric === "cosine" ? 1 : Math.sqrt(squares[i]);
  };
  return range(rows).reduce((most, i) => Math.max(most, length(i)), 0);
}

function checkDirections(name: string, matrix: SparseMatrix): void {
  const row = squaredLengths(matrix).indexOf(0);
  if (row >= 0) throw new InputError(`${name} row ${row} is all zeros, so it has no cosine with any other`);
}

/** The distances to sparse rows from `sites`, which errors call `name`. A text without words is near to every site. */
export function sparseDistances(
  features: SparseMatrix,
  metric: SparseMetric,
  sites: SparseMatrix = features,
  name: string = "features",
): Distances {
  const text = isText(features);
  if (metric === "cosine" && !text) {
    checkDirections("features", features);
    checkDirections(name, sites);
  }
  // No two rows are farther apart than their lengths add up to, and words never point in opposite directions.
  const diameter = text && metric === "cosine" && sites.values.every((value) => value >= 0)
    ? 1
    : longest(features, metric) + longest(sites, metric);
  const to = (targets: SparseMatrix): Distances => {
    const pairs = new SparsePairs(sites, targets);
    const measures: Record<SparseMetric, Distances["at"]> = {
      euclidean: (i, j) => Math.sqrt(pairs.squaredDistance(i, j)),
      manhattan: (i, j) => sumOverGaps(sites, i, targets, j, Math.abs),
      cosine: (i, j) => pairs.cosineDistance(i, j),
    };
    const at = measures[metric];
    const isBlank = ({ starts }: SparseMatrix, i: number): boolean => starts[i] === starts[i + 1];
    const blanks = text && [sites, targets].some((rows) => range(rows.rows).some((i) => isBlank(rows, i)));
    return {
      sites: sites.rows,
      customers: targets.rows,
      cost: pairs.pairCost,
      far: MARGIN * diameter || 1,
      square: targets === sites,
      triangle: metric !== "cosine" && !blanks,
      rootTriangle: true,
      at: blanks ? (i, j) => isBlank(targets, j) ? 0 : isBlank(sites, i) ? diameter : at(i, j) : at,
      toward: (sample) => to(sparsePart(targets, sample)),
    };
  };
  return to(features);
}
