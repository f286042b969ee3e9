import { InputError } from "@submax/core";
import { range } from "@submax/core/internal";
import { FormatError, readTable, type Table, type TableOptions } from "@submax/formats";
import { fileOf, type FileSpec } from "../spec.ts";
import { type Inputs, nameOf } from "./_inputs.ts";
import {
  type DenseFeatures,
  type Features,
  featuresFor,
  type Metric,
  placesFor,
  readingFor,
} from "./_table_features.ts";
import { unfilledRows } from "./_unfilled_rows.ts";

/** The table that other rows are compared with. */
export interface Model {
  readonly table: Table;
  /** How it was read. */
  readonly options: TableOptions;
  readonly metric?: Metric;
}

/** Rows such as those of a query, in the columns of a table. */
export interface OtherRows {
  readonly features: Features;
  readonly labels?: string[];
  readonly table: Table;
}

/** The ways in which the other file may hold the table's columns, the likeliest first. */
function readingsOf({ table, options, metric }: Model, names?: string[]): TableOptions[] {
  const { columns, numbers, ignore = [], keep = [], label, index, decimal, encoding } = options;
  const kinds = table.categories?.map(({ name }) => name) ?? [];
  const plain = { mixed: readingFor(metric).mixed, categories: kinds.length > 0, decimal, encoding };
  const aside = [...ignore, ...keep, ...label === undefined ? [] : [label]];
  const categories = options.categories ?? plain.categories;
  const alike = { ...plain, categories, columns, numbers, ignore: aside, index };
  // Names that are numbers could as well be the first row of a file without a header.
  const header = [...names ?? [], ...kinds].some((name) => Number.isNaN(Number(name))) || undefined;
  const byName = names && { ...plain, header, columns: [...names, ...kinds], categories: kinds.length > 0 && kinds };
  return [...byName ? [byName] : [], alike, plain, { ...plain, header: false }];
}

/** A lone vector is read as a column, and svmlight does not show the columns after its last entry. */
function shapedFor(width: number, { matrix, firstIndex, header, labels }: Table): Table["matrix"] {
  if (firstIndex !== undefined) return { ...matrix, columns: Math.max(width, matrix.columns) };
  const lone = "data" in matrix && !header && !labels && matrix.columns === 1 && matrix.rows === width;
  return lone ? { ...matrix, rows: 1, columns: width } : matrix;
}

/** Reads a file of rows like the table's. Columns are matched by name where both have a header, and else by place. */
export function otherRows(spec: FileSpec, model: Model, inputs: Inputs): Promise<OtherRows> {
  return inputs.once([spec, model.options, model.metric], () => readLike(spec, model, inputs));
}

async function readLike(spec: FileSpec, model: Model, inputs: Inputs): Promise<OtherRows> {
  const { path, ...given } = fileOf(spec);
  const { table, metric } = model;
  if (table.bits || table.texts || (readingFor(metric).bits && table.firstIndex === undefined)) {
    const other = await unfilledRows(spec, table, model.options, inputs);
    return { features: featuresFor(metric, other), labels: other.labels, table: other };
  }
  const places = placesFor(metric, table);
  const used = places?.toSorted((a, b) => a - b) ?? range(table.matrix.columns);
  const names = table.header && table.names && used.map((c) => table.names![c]);
  const kinds = table.categories?.length ?? 0;
  const bytes = await inputs.content(spec);
  const name = nameOf(path);
  const faults: Error[] = [];
  for (const [k, reading] of readingsOf(model, names).entries()) {
    const read = await readTable(bytes, { ...reading, firstIndex: table.firstIndex, ...given, name }).catch((error) => {
      if (!(error instanceof FormatError)) throw error;
      faults[k] = error;
    });
    if (!read) continue;
    const other = { ...read, matrix: shapedFor(used.length, read) };
    // Its header lacks one of the names, and to go by place would compare unlike columns.
    if (names && faults[0] && other.header) throw faults[0];
    const found = other.matrix.columns + (other.categories?.length ?? 0);
    if (found !== used.length + kinds || other.matrix.columns !== used.length) {
      const kind = found === used.length + kinds ? ", but not as many of numbers" : "";
      faults[k] = new InputError(`${name} has ${found} columns${kind}; the table uses ${used.length + kinds}`);
      if (reading.header === undefined && !reading.columns && !reading.ignore) throw faults[k];
      continue;
    }
    inputs.announce(path, other);
    if ("starts" in table.matrix && "starts" in other.matrix) {
      return { features: other.matrix, labels: other.labels, table: other };
    }
    const dense = inputs.dense(other.matrix);
    const features = places
      ? range(dense.rows).map((i) => places.map((c) => dense.data[2 * i + used.indexOf(c)]))
      : featuresFor(kinds ? "mixed" : undefined, { ...other, matrix: dense }) as DenseFeatures;
    return { features, labels: other.labels, table: other };
  }
  // The plain reading says most about a file that no reading suits.
  throw faults.at(-2);
}
