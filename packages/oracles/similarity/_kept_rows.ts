import type { Row, Rows } from "./_rows.ts";
import type { Similarity } from "./_similarity.ts";

/** The most entries to keep, at 8 bytes each. */
const MOST_KEPT = { all: 8e6, latest: 4e6 };

/** The matrix's `row`, with the latest rows kept up to this many entries. */
function keeping(matrix: Rows, mostEntries: number): Rows["row"] {
  const kept = new Map<number, Row>();
  return (i) => {
    if (kept.has(i)) return kept.get(i)!;
    const [oldest] = kept.keys();
    if (kept.size * matrix.columns > mostEntries) kept.delete(oldest);
    const { indices, values } = matrix.row(i);
    kept.set(i, { indices, values: values.slice() });
    return kept.get(i)!;
  };
}

/** The same rows, each computed only once if they all fit. */
export function keptRows(matrix: Rows): Rows {
  if (matrix.rows * matrix.columns > MOST_KEPT.all) return matrix;
  return { ...matrix, cost: 20 + 1.5 * matrix.columns, row: keeping(matrix, MOST_KEPT.all) };
}

/** Keeps the latest computed rows. A short run spends most of its time on those of the same few elements. */
export function withLatestRows(similarity: Similarity): Similarity {
  return similarity.computed ? { ...similarity, row: keeping(similarity, MOST_KEPT.latest) } : similarity;
}
