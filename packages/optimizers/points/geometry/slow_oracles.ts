import type { Polytope } from "@submax/core";
import { sum } from "@submax/core/internal";

/** From about here, an LP or a projection takes as long as thousands of cheap queries. */
const MANY = { rows: 100, entriesPerCoordinate: 5 };

/** Whether the polytope has so many overlapping rows that its oracles, not the queries, are what a run spends. */
export function hasSlowOracles({ rows = [], dimension }: Polytope): boolean {
  const entries = sum(rows.map(({ indices }) => indices.length));
  return rows.length >= MANY.rows && entries >= MANY.entriesPerCoordinate * dimension;
}
