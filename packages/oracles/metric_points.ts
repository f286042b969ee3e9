import { type BitMatrix, type DenseMatrix, InputError, type SparseMatrix } from "@submax/core";
import { checkChoice } from "@submax/core/internal";
import { joinedRows } from "./conditioned/_joined_rows.ts";
import type { MedoidsOptions } from "./medoids.ts";

/** Options for {@linkcode metricPoints}. */
export interface MetricPointsOptions {
  /** The table, as `medoids` takes it. It sets the scales. */
  readonly features: Exclude<NonNullable<MedoidsOptions["existing"]>, SparseMatrix | BitMatrix>;
  /** Under `mixed`, a missing number counts as its column's mean. `great-circle` gives points in space, in kilometres. */
  readonly metric: "mixed" | "great-circle";
  /** More rows for the same space, such as a query. */
  readonly others?: Exclude<MedoidsOptions["existing"], SparseMatrix | BitMatrix>;
}

/**
 * Rows as points whose straight distances follow a metric of `medoids`, for the objectives that take a `similarity`.
 * The rows of `others` come last.
 *
 * @example
 * ```ts
 * import { metricPoints } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual([...metricPoints({ features: [[10], [30]], metric: "mixed", others: [[40]] }).data], [-1, 1, 2]);
 * ```
 *
 * @param options The rows and the metric.
 */
export function metricPoints({ features, metric: name, others = [] }: MetricPointsOptions): DenseMatrix {
  checkChoice("metric", name, ["mixed", "great-circle"]);
  const { metric, embedded, own } = joinedRows(features, name, "others", others);
  if (name === "mixed") return metric.points?.(embedded) ?? embedded;
  const row = Math.floor(embedded.data.findIndex(Number.isNaN) / embedded.columns);
  if (row < 0) return embedded;
  throw new InputError(
    `${row < own ? `features row ${row}` : `others row ${row - own}`} lacks a latitude or a longitude`,
  );
}
