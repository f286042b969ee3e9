import { InputError, type SparseMatrix } from "@submax/core";
import { checkList, describe, range } from "@submax/core/internal";
import { WordSplitter } from "./text/_words.ts";

/** Texts as rows of length 1, with a column for each word. */
export interface TextMatrix extends SparseMatrix {
  /** The word of each column but the last, which is for the new words of other texts. */
  readonly words: readonly string[];
  /** The rows that have no word. Under a metric they need no site, and as sites serve no other row. */
  readonly empty: readonly number[];
  /** Other texts, such as a query, in the same columns and with the same weights. */
  rowsFor(texts: readonly string[]): TextMatrix;
}

/** How often each text has each word. Rows ascend, and a word that `known` lacks is added to it. */
function counted(texts: readonly string[], known: Map<string, number>): Omit<SparseMatrix, "columns"> {
  const rows = checkList("texts", texts).length;
  const splitter = new WordSplitter(known);
  const starts = new Int32Array(rows + 1);
  const indices: number[] = [];
  const counts: number[] = [];
  for (let i = 0; i < rows; i++) {
    if (typeof texts[i] !== "string") throw new InputError(`texts[${i}] must be a string, found ${describe(texts[i])}`);
    let last = -1;
    for (const column of splitter.split(texts[i]).sort()) {
      if (column === last) counts[counts.length - 1]++;
      else {
        indices.push(column);
        counts.push(1);
      }
      last = column;
    }
    starts[i + 1] = indices.length;
  }
  return { rows, starts, indices: Int32Array.from(indices), values: Float64Array.from(counts) };
}

/** Rows of length 1 from their counts. The words from the last column of `rarity` on are joined in that one. */
function weighed(counts: Omit<SparseMatrix, "columns">, rarity: Float64Array): SparseMatrix {
  const { rows, indices, values } = counts;
  const other = rarity.length - 1;
  const starts = new Int32Array(rows + 1);
  let end = 0;
  for (let i = 0; i < rows; i++) {
    let square = 0;
    for (let k = counts.starts[i]; k < counts.starts[i + 1]; k++) {
      const column = Math.min(indices[k], other);
      const weight = (1 + Math.log(values[k])) * rarity[column];
      square += weight ** 2;
      if (end > starts[i] && indices[end - 1] === column) values[end - 1] = Math.hypot(values[end - 1], weight);
      else {
        indices[end] = column;
        values[end++] = weight;
      }
    }
    const length = Math.sqrt(square);
    for (let k = starts[i]; k < end; k++) values[k] /= length;
    starts[i + 1] = end;
  }
  return { rows, columns: rarity.length, starts, indices: indices.subarray(0, end), values: values.subarray(0, end) };
}

/**
 * Texts in any language as sparse features, to be compared by cosine. A word that a text has c times, and that d of the
 * n texts have, weighs (1 + ln c) × (1 + ln((1 + n) / (1 + d))). Words are found by `Intl.Segmenter`, in lower case.
 *
 * There is no stemming and no list of stop words. Use the result's `rowsFor` to give `existing`, `query` and
 * `candidates` the same words and weights. New words make such a text less like the others.
 *
 * @example
 * ```ts
 * import { facilityLocation, tfIdf } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * const features = tfIdf(["Oil rose.", "Oil fell.", "Wheat fell."]);
 * assert.deepEqual(features.words, ["oil", "rose", "fell", "wheat"]);
 * assert.equal(facilityLocation({ features, query: features.rowsFor(["wheat"]) }).value([0]), 0);
 * ```
 *
 * @param texts One text for each element.
 */
export function tfIdf(texts: readonly string[]): TextMatrix {
  const known = new Map<string, number>();
  const own = counted(texts, known);
  const words = [...known.keys()];
  const holders = new Float64Array(words.length + 1);
  for (const column of own.indices) holders[column]++;
  const rarity = holders.map((count) => 1 + Math.log((1 + own.rows) / (1 + count)));
  const finished = (counts: typeof own): TextMatrix => ({
    ...weighed(counts, rarity),
    words,
    empty: range(counts.rows).filter((i) => counts.starts[i] === counts.starts[i + 1]),
    rowsFor: (others) => finished(counted(others, new Map(known))),
  });
  return finished(own);
}
