import { range, sum } from "@submax/core/internal";
import type { Similarity } from "../similarity/_similarity.ts";

/** Copies are at most this share as unlike as usual rows are. Under cosine it is 1% of the usual distance. */
const NEARLY = 1e-4;
/** With few columns rows are that near by chance, so they must be nearer: this is the chance for a pair. */
const COINCIDENCE = 1e-12;
const ROUNDING = 1e-14;
/** How many standard deviations a copy's similarity to a third row may be off by. */
const DEVIATIONS = 5;
/** The most rows that one is tried against, and compared with in full. */
const TRIED = { byProbes: 64, inFull: 3 };

function denseRow(similarity: Similarity, i: number): Float64Array {
  const { indices, values } = similarity.row(i);
  const row = new Float64Array(similarity.columns);
  for (let k = 0; k < indices.length; k++) row[indices[k]] = values[k];
  return row;
}

function deviationOf(values: Float64Array): number {
  const mean = sum(values) / values.length;
  return Math.sqrt(sum(values.map((value) => (value - mean) ** 2)) / values.length);
}

/** In a given kernel, the rows of copies are the same. */
function sameRows(kernel: Similarity, i: number, j: number): boolean {
  const own = kernel.at(i, i);
  const near = (a: number, b: number): boolean => Math.abs(a - b) <= NEARLY ** 1.5 * own;
  if (!(own > 0) || !near(own, kernel.at(i, j))) return false;
  const other = denseRow(kernel, j);
  return denseRow(kernel, i).every((value, c) => near(value, other[c]));
}

/**
 * For each element, the one that stands for it and its copies, or nothing where there are no copies. Copies are alike
 * in their similarity to any row, so they lie together in the order of that to the top hit, and its own come first.
 */
export function originalsOf(similarity: Similarity, relevance: Float64Array): Int32Array | undefined {
  const { rows, computed, square, outside } = similarity;
  if (!square || rows < 2) return undefined;
  const top = relevance.reduce((best, score, i) => score > relevance[best] ? i : best, 0);
  const toTop = denseRow(similarity, top);
  const toOther = denseRow(similarity, (top + (rows >> 1)) % rows);
  const share = Math.min(NEARLY, COINCIDENCE ** (2 / (outside?.width ?? Infinity)));
  const tolerance = ROUNDING + share * (1 - sum(toTop) / rows);
  const [slack, otherSlack] = [toTop, toOther].map((row) =>
    ROUNDING + DEVIATIONS * Math.sqrt(2 * share) * deviationOf(row)
  );
  const same = (i: number, j: number): boolean =>
    computed ? 1 - similarity.at(i, j) <= tolerance : sameRows(similarity, i, j);

  const originals = Int32Array.from(range(rows));
  const distinct: number[] = [];
  const originalOf = (i: number): number => {
    if (computed && 1 - toTop[i] <= tolerance) return top;
    let tries = TRIED.inFull;
    for (let k = distinct.length - 1; tries && k >= Math.max(0, distinct.length - TRIED.byProbes); k--) {
      const j = distinct[k];
      if (toTop[j] - toTop[i] > slack) break;
      if (Math.abs(toOther[j] - toOther[i]) > otherSlack) continue;
      if (same(i, j)) return j;
      tries--;
    }
    return i;
  };
  const order = range(rows).sort((a, b) =>
    toTop[b] - toTop[a] || toOther[b] - toOther[a] || relevance[b] - relevance[a]
  );
  for (const i of order) {
    originals[i] = originalOf(i);
    if (originals[i] === i) distinct.push(i);
  }
  return distinct.length < rows ? originals : undefined;
}
