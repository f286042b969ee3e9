import { InputError, type SparseMatrix } from "@submax/core";
import { checkList, describe, range } from "@submax/core/internal";
import { WordSplitter } from "./text/_words.ts";

/** Texts as rows of length 1, with a column for each word. */
export interface TextMatrix extends SparseMatrix {
  /** The word of each column. */
  readonly words: readonly string[];
  /** The rows that have no word. Under a metric they need no site, and as sites serve no other row. */
  readonly empty: readonly number[];
  /** Other texts, such as a query, in the same columns and with the same weights. New words are left out. */
  rowsFor(texts: readonly string[]): TextMatrix;
}

/** How often each text has each word that has a column. Rows ascend. */
function counted(
  texts: readonly string[],
  columnOf: (word: string) => number | undefined,
): Omit<SparseMatrix, "columns"> {
  const rows = checkList("texts", texts).length;
  const splitter = new WordSplitter(columnOf);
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

/** Turns counts into weights, in place. */
function weigh({ rows, starts, indices, values }: Omit<SparseMatrix, "columns">, rarity: Float64Array): void {
  for (let i = 0; i < rows; i++) {
    let square = 0;
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      values[k] = (1 + Math.log(values[k])) * rarity[indices[k]];
      square += values[k] ** 2;
    }
    const length = Math.sqrt(square);
    for (let k = starts[i]; k < starts[i + 1]; k++) values[k] /= length;
  }
}

/**
 * Texts in any language as sparse features, to be compared by cosine. A word that a text has c times, and that d of the
 * n texts have, weighs (1 + ln c) × (1 + ln((1 + n) / (1 + d))). Words are found by `Intl.Segmenter`, in lower case.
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
  const columnOf = new Map<string, number>();
  const own = counted(texts, (word) => {
    if (!columnOf.has(word)) columnOf.set(word, columnOf.size);
    return columnOf.get(word);
  });
  const words = [...columnOf.keys()];
  const holders = new Float64Array(words.length);
  for (const column of own.indices) holders[column]++;
  const rarity = holders.map((count) => 1 + Math.log((1 + own.rows) / (1 + count)));
  function finished(counts: typeof own): TextMatrix {
    weigh(counts, rarity);
    return {
      ...counts,
      columns: words.length,
      words,
      empty: range(counts.rows).filter((i) => counts.starts[i] === counts.starts[i + 1]),
      rowsFor: (others) => finished(counted(others, (word) => columnOf.get(word))),
    };
  }
  return finished(own);
}
