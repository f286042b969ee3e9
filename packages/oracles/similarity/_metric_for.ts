import { InputError } from "@submax/core";
import type { Metric } from "./_distances.ts";
import { METRICS, withUnplaced } from "./_metrics.ts";
import { type Coded, mixedMetric } from "./_mixed_metric.ts";

/** The metric of this name, if it takes the table's cells. Any scales are those of the first `fitted` rows. */
export function metricFor(table: Coded, name: keyof typeof METRICS | "mixed", fitted: number = table.rows): Metric {
  if (name === "mixed") return mixedMetric(table, fitted);
  const text = table.levels.findIndex(Boolean);
  if (text >= 0) throw new InputError(`features column ${text} holds text, which only the metric mixed takes`);
  const { data } = table;
  let gap = 0;
  while (gap < data.length && !Number.isNaN(data[gap])) gap++;
  if (gap === data.length) return METRICS[name];
  if (name === "great-circle") return withUnplaced(table);
  const cell = `features[${Math.floor(gap / table.columns)}][${gap % table.columns}]`;
  throw new InputError(`${cell} is missing; the metric mixed leaves missing cells out`);
}
