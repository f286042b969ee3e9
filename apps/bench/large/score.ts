import type { DenseMatrix, IndexSet } from "@submax/core";
import { sum } from "@submax/core/internal";
import { facilityLocation } from "@submax/oracles";
import type { Labelled } from "./labelled_rows.ts";

export interface Score {
  /** The mean distance from a row of the table to its nearest chosen one. */
  readonly distance: number;
  /** The share of fresh rows whose nearest chosen one has their class. */
  readonly accuracy: number;
}

/** The rows are drawn independently, so the first so many are a fair sample. */
const SCORED_ROWS = 15_000;
/** Each similarity is needed once, so a large cache would be wasted. */
const MEMORY = 2e8;

export function score(table: Labelled, fresh: Labelled, selected: IndexSet): Score {
  const { columns } = table;
  const data = new Float32Array(selected.length * columns);
  for (const [k, i] of selected.entries()) data.set(table.data.subarray(i * columns, (i + 1) * columns), k * columns);
  const features = { rows: selected.length, columns, data };
  const nearestTo = (represent: DenseMatrix) =>
    facilityLocation({ features, represent, similarity: "euclidean", maxMemory: MEMORY }).represent!([
      ...selected.keys(),
    ]);
  const rows = Math.min(table.rows, SCORED_ROWS);
  const { distance } = nearestTo({ rows, columns, data: table.data.subarray(0, rows * columns) });
  const hits = nearestTo(fresh).representative.filter((k, j) => table.classes[selected[k]] === fresh.classes[j]);
  return { distance: sum(distance!) / rows, accuracy: hits.length / fresh.rows };
}
