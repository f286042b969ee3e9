import { range } from "@submax/core/internal";
import { foldedId, isNumeric, listed, plainId } from "../decoding/_cells.ts";
import type { Source } from "../decoding/_source.ts";
import { counts } from "../tables/_table_shape.ts";
import type { Table } from "../tables/table.ts";
import type { MatrixFile, MatrixOptions } from "./matrix_file.ts";

/** The most columns of numbers that a long table has beside its names: an id and a value. */
const PAIR_NUMBERS = 2;

/** For each row, the column of the same id, if that pairs them all. */
export function columnOrder(labels: string[], names: string[]): number[] | undefined {
  for (const key of [plainId, foldedId]) {
    const place = new Map(names.map((name, j) => [key(name), j]));
    const order = labels.map((label) => place.get(key(label)) ?? -1);
    if (!order.includes(-1) && new Set(order).size === labels.length) return order;
  }
  return undefined;
}

/** A wide table as a matrix. Where its rows and columns are the same things, the columns get the order of the rows. */
export function wideMatrix(source: Source, table: Table, options: MatrixOptions): MatrixFile {
  const { holds, square, pairs } = options;
  const { matrix, labels, summary, warnings } = table;
  if (
    pairs === undefined && !square && matrix.columns <= PAIR_NUMBERS && labels && new Set(labels).size < labels.length
  ) {
    source.warn("the names of the rows repeat; if each row is a pair, set pairs to true, and else to false");
  }
  const names = table.header && table.names;
  const asRead = { matrix, labels, columnLabels: names, pairs: false, summary, warnings };
  if (!names || !("data" in matrix) || matrix.rows !== matrix.columns) return asRead;
  if (!square && holds !== "distances") return asRead;
  if (!labels) return asRead;
  const order = columnOrder(labels, names);
  if (!order) {
    if (!square) return asRead;
    const known = new Set(labels);
    const misplaced = names.some((name, j) => known.has(name) && name !== labels[j]);
    // Numbers that only count the rows or columns name nothing.
    const counted = [names, labels].some((ids) => counts(ids, 0) || counts(ids, 1)) && labels.every(isNumeric);
    if (!misplaced || counted) return { ...asRead, columnLabels: labels };
    const columns = new Set(names);
    const faults = [
      ["rows without a column", labels.filter((label) => !columns.has(label))],
      ["columns without a row", names.filter((name) => !known.has(name))],
      ["repeated ids", [labels, names].flatMap((ids) => ids.filter((id, i) => ids.indexOf(id) < i))],
    ] as const;
    const found = faults.filter(([, ids]) => ids.length).map(([what, ids]) => `${what}: ${listed(ids)}`);
    throw source.error(`the rows and columns must have the same ids; ${found.join("; ")}`);
  }
  if (order.every((j, i) => j === i)) return { ...asRead, columnLabels: labels };
  const { columns, data } = matrix;
  for (const i of range(matrix.rows)) {
    const row = data.slice(i * columns, (i + 1) * columns);
    order.forEach((j, k) => data[i * columns + k] = row[j]);
  }
  return { ...asRead, columnLabels: labels, columnOrder: order, summary: `${summary}; columns matched to rows by id` };
}
