import { filledHalf } from "@submax/core/internal";
import type { Similarity } from "./_similarity.ts";

/** Rows may repeat, so some distances between them may be 0. A graph's weights, in contrast, are mostly 0. */
const LEAST_POSITIVE_SHARE = 0.5;
/** A computed distance from a row to itself may be this share of the largest. */
const ROUNDING = 1e-6;

/** A larger kernel is a triangle if this corner of it is. */
const CORNER = 500;

/** Warns of a given kernel that is a triangle, or in which nothing is negative and every row is least like itself. */
export function kernelWarnings(similarity: Similarity): string[] | undefined {
  const { rows, columns, computed } = similarity;
  if (computed || rows !== columns || rows < 2) return undefined;
  const half = filledHalf(Math.min(rows, CORNER), (i, j) => similarity.at(i, j));
  if (half) {
    return [`kernel has only its ${half} triangle, and the other counts as 0; if pairs hold both ways, fill it in`];
  }
  let largest = 0;
  let diagonal = 0;
  let positive = 0;
  for (let i = 0; i < rows; i++) diagonal = Math.max(diagonal, Math.abs(similarity.at(i, i)));
  for (let i = 0; i < rows; i++) {
    const { indices, values } = similarity.row(i);
    for (let k = 0; k < indices.length; k++) {
      if (values[k] < -diagonal) return undefined;
      largest = Math.max(largest, values[k]);
      positive += +(values[k] > diagonal);
    }
  }
  if (diagonal > ROUNDING * largest || positive <= LEAST_POSITIVE_SHARE * rows * (rows - 1)) return undefined;
  return [
    "kernel looks like distances, since its diagonal is 0 and the rest is positive. It is read as similarities, which " +
    "favours the farthest rows; for the least total distance, give it to medoids as distances",
  ];
}

/** Warns that the negative entries of a given, symmetric matrix count as 0. `kind` names them, in the singular. */
export function negativeWarnings(similarity: Similarity, kind: string): string[] | undefined {
  if (similarity.computed) return undefined;
  let count = 0;
  let least = 0;
  for (let i = 0; i < similarity.rows; i++) {
    const { indices, values } = similarity.row(i);
    for (let k = 0; k < indices.length; k++) {
      if (indices[k] < i || values[k] >= 0) continue;
      count++;
      least = Math.min(least, values[k]);
    }
  }
  if (count === 0) return undefined;
  const which = count === 1 ? `1 negative ${kind} (${least})` : `${count} negative ${kind}s (down to ${least})`;
  return [`graph cut counts ${which} as 0, so the value and the bound are not those of the signed cut`];
}
