import type { DenseMatrix, SparseMatrix } from "@submax/core";
import { range } from "@submax/core/internal";
import { findColumn } from "../decoding/_cells.ts";
import type { Source } from "../decoding/_source.ts";
import type { ColumnName } from "../decoding/read_options.ts";
import type { Table, TableOptions } from "./table.ts";

export function fromArray(source: Source, whole: DenseMatrix | SparseMatrix, options: TableOptions): Table {
  const { rows, columns: width } = whole, { columns, ignore = [], keep = [], label, index } = options;
  if (typeof options.categories === "object") throw source.error("an array has no categories");
  if (options.text !== undefined) throw source.error("an array has no text");
  const find = (names: readonly ColumnName[]): number[] =>
    names.map((name) => findColumn(source, name, undefined, width));
  const labels = find(label !== undefined ? [label] : index ? [1] : []),
    aside = [...find([...ignore, ...keep]), ...labels];
  const entry = (i: number, j: number): number => {
    if ("data" in whole) return whole.data[i * width + j];
    const k = whole.indices.subarray(whole.starts[i], whole.starts[i + 1]).indexOf(j);
    return k < 0 ? 0 : whole.values[whole.starts[i] + k];
  };
  const column = (j: number): number[] => range(rows).map((i) => entry(i, j));
  let matrix = whole;
  if (columns || aside.length) {
    if (!("data" in whole)) throw source.error("columns cannot be picked from a sparse matrix");
    const used = columns ? find(columns) : range(width).filter((j) => !aside.includes(j)), count = used.length;
    const data = whole.data.slice(0, rows * Math.min(count, width)).map((_, k) =>
      entry(Math.floor(k / count), used[k % count])
    );
    matrix = { rows, columns: count, data };
  }
  return {
    matrix,
    labels: labels.length ? column(labels[0]).map(String) : undefined,
    kept: find(keep).map((j) => ({ text: () => column(j).map(String), numbers: () => column(j) })),
    warnings: source.warnings,
    summary: source.summary([`${rows} rows, ${matrix.columns} columns used`]),
    cells: (wanted) => wanted.map((i) => range(width).map((j) => `${entry(i, j)}`)),
  };
}
