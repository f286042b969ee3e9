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
/** Copies of rows other than the top hit are looked for among this many of the most relevant. */
const MOST_SEARCHED = 1000;

function denseRow(similarity: Similarity, i: number): Float64Array {
  const { indices, values } = similarity.row(i);
  const row = new Float64Array(similarity.columns);
  for (let k = 0; k < indices.length; k++) row[indices[k]] = values[k];
  return row;
}

function mostRelevant(relevance: Float64Array, all: number[]): number[] {
  const least = Float64Array.from(all, (i) => relevance[i]).sort().at(-MOST_SEARCHED) ?? -Infinity;
  return [...all.filter((i) => relevance[i] > least), ...all.filter((i) => relevance[i] === least)].slice(
    0,
    MOST_SEARCHED,
  );
}

function deviationOf(values: readonly number[]): number {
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
 * in their similarity to any row, so they lie together in the order of that to the top hit.
 */
export function originalsOf(similarity: Similarity, relevance: Float64Array): Int32Array | undefined {
  const { rows, computed, square, outside } = similarity;
  if (!square || rows < 2) return undefined;
  const top = relevance.reduce((best, score, i) => score > relevance[best] ? i : best, 0);
  const toTop = denseRow(similarity, top);
  const share = Math.min(NEARLY, COINCIDENCE ** (2 / (outside?.width ?? Infinity)));
  const tolerance = ROUNDING + share * (1 - sum(toTop) / rows);
  const same = (i: number, j: number): boolean =>
    computed ? 1 - similarity.at(i, j) <= tolerance : sameRows(similarity, i, j);

  const isTop = (i: number): boolean => computed ? 1 - toTop[i] <= tolerance : toTop[i] === toTop[top] && same(i, top);
  const originals = new Int32Array(rows).map((_, i) => isTop(i) ? top : i);

  const searched = mostRelevant(relevance, range(rows).filter((i) => originals[i] === i));
  const toOther = new Float64Array(rows);
  for (const i of searched) toOther[i] = similarity.at((top + (rows >> 1)) % rows, i);
  const [slack, otherSlack] = [toTop, toOther].map((row) =>
    ROUNDING + DEVIATIONS * Math.sqrt(2 * share) * deviationOf(searched.map((i) => row[i]))
  );
  const distinct: number[] = [];
  const originalOf = (i: number): number => {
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
  const order = searched.sort((a, b) => toTop[b] - toTop[a] || toOther[b] - toOther[a] || relevance[b] - relevance[a]);
  for (const i of order) {
    originals[i] = i === top ? i : originalOf(i);
    if (originals[i] === i) distinct.push(i);
  }
  return originals.some((original, i) => original !== i) ? originals : undefined;
}
