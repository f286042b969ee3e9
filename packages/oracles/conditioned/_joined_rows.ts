import { type DenseMatrix, DimensionError, InputError } from "@submax/core";
import { range } from "@submax/core/internal";
import type { Metric } from "../similarity/_distances.ts";
import { metricFor } from "../similarity/_metric_for.ts";
import { type Cells, coded } from "../similarity/_mixed_metric.ts";
import { stacked } from "./_conditions.ts";

/** The rows of a table and then some from outside, as a metric compares them. */
export interface Joined {
  readonly metric: Metric;
  readonly embedded: DenseMatrix;
  /** How many rows are the table's. */
  readonly own: number;
}

function listOf(cells: Cells): Exclude<Cells, DenseMatrix> {
  if (!("data" in cells)) return cells;
  return range(cells.rows).map((i) => cells.data.subarray(i * cells.columns, (i + 1) * cells.columns));
}

/** Runs checks that speak of features, on rows that are called `name`. */
function checkedAs<T>(name: string, check: () => T): T {
  try {
    return check();
  } catch (error) {
    if (error instanceof InputError) error.message = error.message.replace(/^features/, name);
    throw error;
  }
}

/** Puts the rows of the field `name` under the table's, with its categories and scales. */
export function joinedRows(
  features: Cells,
  metricName: Parameters<typeof metricFor>[1],
  name: string,
  others: Cells,
): Joined {
  const table = coded(features);
  const outside = checkedAs(name, () => coded(others));
  if (outside.rows && outside.columns !== table.columns) {
    throw new DimensionError(`${name} has ${outside.columns} columns, but features has ${table.columns}`);
  }
  const text = outside.levels.findIndex((count, c) => count > 0 && !table.levels[c]);
  if (text >= 0) throw new InputError(`${name} column ${text} holds text, but that of features holds numbers`);
  if (outside.rows) checkedAs(name, () => metricFor(outside, metricName).embed?.(outside));
  const all = table.levels.some(Boolean)
    ? coded([...listOf(features), ...listOf(others)])
    : { ...stacked(table, outside), columns: table.columns, levels: table.levels };
  const metric = metricFor(all, metricName, table.rows);
  return { metric, embedded: metric.embed?.(all) ?? all, own: table.rows };
}
