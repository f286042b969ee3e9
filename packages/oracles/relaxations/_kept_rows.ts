import type { Row, Rows } from "../similarity/_rows.ts";

/** This many entries take 64 MB. */
const MOST_KEPT = 8e6;

/** The same rows, each computed only once if they all fit. */
export function keptRows(matrix: Rows): Rows {
  if (matrix.rows * matrix.columns > MOST_KEPT) return matrix;
  const kept = new Map<number, Row>();
  return {
    ...matrix,
    cost: 20 + 1.5 * matrix.columns,
    row(i): Row {
      if (!kept.has(i)) {
        const { indices, values } = matrix.row(i);
        kept.set(i, { indices, values: values.slice() });
      }
      return kept.get(i)!;
    },
  };
}
