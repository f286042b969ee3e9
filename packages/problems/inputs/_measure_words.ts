import { describe, range, sum } from "@submax/core/internal";
import type { Table } from "@submax/formats";
import { columnOf, type Metric, placesFor } from "./_table_features.ts";

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function missingCells({ matrix, categories = [] }: Table, places?: number[]): string | undefined {
  if (!("data" in matrix) || !(categories.length || matrix.data.includes(NaN))) return undefined;
  const columns = [
    ...(places ?? range(matrix.columns)).map((c) => columnOf(matrix, c)),
    ...categories.map(({ cells }) => cells),
  ];
  const byRow = range(matrix.rows).map((i) => columns.filter((cells) => Number.isNaN(cells[i] ?? NaN)).length);
  const rows = byRow.filter(Boolean).length;
  return rows ? `left out: ${counted(sum(byRow), "missing cell")} in ${counted(rows, "row")}` : undefined;
}

/** What was fitted beside the metric. */
interface Fitted {
  readonly reason?: string;
  readonly columns?: readonly number[];
  readonly rescale?: boolean;
}

export function measureOf(metric: Metric, table: Table, { columns, rescale }: Fitted = {}): string {
  const { matrix, names = [], categories = [] } = table;
  const places = columns ?? placesFor(metric, table);
  if (places) {
    const others = matrix.columns > places.length ? " alone" : "";
    const unit = metric === "great-circle" ? " in km" : "";
    return `${metric} distance${unit} on ${places.map((c) => describe(names[c])).join(" and ")}${others}`;
  }
  if (table.texts) return `${metric} distance of the words`;
  if (metric !== "mixed") return `${metric} distance`;
  const kinds = `the categories of ${categories.map(({ name }) => describe(name)).join(", ")}`;
  if (!matrix.columns) return kinds;
  return `Euclidean distance${rescale === false ? "" : " on z-scores"}${categories.length ? ` and ${kinds}` : ""}`;
}

/** One line on how the rows are compared and, where there is a `reason` to have chosen for the user, how to change it. */
export function choiceLine(type: string, table: Table, metric: Metric, fitted: Fitted = {}): string {
  const { reason } = fitted;
  const measure = `${type} by ${measureOf(metric, table, fitted)}`;
  const otherwise = table.categories?.length ? "--categories" : "--metric or --objective";
  return [
    reason ? `Chose ${measure}, since ${reason}` : `Using ${measure}`,
    missingCells(table, placesFor(metric, table)),
    reason && `${otherwise} changes that`,
  ].filter(Boolean).join("; ");
}
