import type { Row } from "../similarity/_rows.ts";
import type { Similarity } from "../similarity/_similarity.ts";

/** The similarities that are kept, which is 32 MB. */
const MOST_KEPT = 4e6;

/** Keeps the latest computed rows. A short run spends most of its time on those of the same few elements. */
export function withLatestRows(similarity: Similarity): Similarity {
  if (!similarity.computed) return similarity;
  const kept = new Map<number, Row>();
  return {
    ...similarity,
    row(i): Row {
      if (kept.has(i)) return kept.get(i)!;
      const [oldest] = kept.keys();
      if (kept.size * similarity.columns > MOST_KEPT) kept.delete(oldest);
      const { indices, values } = similarity.row(i);
      kept.set(i, { indices, values: values.slice() });
      return kept.get(i)!;
    },
  };
}
