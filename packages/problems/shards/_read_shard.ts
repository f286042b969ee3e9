import { InputError } from "@submax/core";
import { describe, range } from "@submax/core/internal";
import { type FileContent, FormatError, type Piece, readTable, type Table, type TableOptions } from "@submax/formats";
import { Inputs } from "../inputs/_inputs.ts";
import { type DenseRows, pickRows } from "../parts/_rows.ts";

/** A file, or a part of one. */
export interface Shard {
  /** For messages. */
  readonly name: string;
  /** The file's place among those of the run. A job names no path, so a worker reads only what it was given. */
  readonly file: number;
  readonly piece?: Piece;
  /** For a file that can only be read whole: which of so many equal runs of its rows. */
  readonly slice?: { readonly place: number; readonly count: number };
  /** True where more of the file follows, so that the last row is no row of totals. */
  readonly continues?: boolean;
}

/** The means to reach the shards. */
export interface ShardHost {
  /** The bytes of the shard's piece, or else of its file. */
  read(shard: Shard): Promise<FileContent>;
  readonly maxMemory: number;
  readonly signal?: AbortSignal;
}

/** How every shard is read. */
export interface Layout {
  readonly options: TableOptions;
  readonly weight?: string;
  readonly stratify?: string;
  /** The columns of numbers, and the name of the shard that has so many. */
  readonly width?: { readonly columns: number; readonly shard: string };
}

export interface ReadShard {
  readonly table: Table;
  readonly rows: DenseRows;
  /** The row of `table` that is the first of `rows`. */
  readonly offset: number;
}

/** The rows that show which column holds the labels. */
const LABELS_COMPARED = 50;

/** What the reader worked out for one shard, as options, so that it decides nothing anew for the others. */
export function pinned(options: TableOptions, table: Table): TableOptions {
  const { header, names, labels, delimiter } = table;
  const kinds = table.categories?.map(({ name }) => name) ?? [];
  const cells = table.cells(range(Math.min(LABELS_COMPARED, table.matrix.rows)));
  const place = labels ? cells[0].findIndex((_, c) => cells.every((row, i) => row[c]?.trim() === labels[i])) : -1;
  const isName = (name?: string): boolean => !!name && header?.filter((other) => other === name).length === 1;
  const used = names && [...names, ...kinds];
  const placesOf = (): number[] | undefined => {
    const places = used!.map((name) => Number(/^column (\d+)$/.exec(name)?.[1]));
    return places.every(Boolean) ? places : undefined;
  };
  const columns = used && (used.every(isName) ? used : placesOf());
  return {
    ...options,
    ...delimiter && { header: !!header },
    ...place >= 0 && { label: isName(header?.[place]) ? header![place] : place + 1 },
    ...columns && { columns, numbers: columns.slice(0, names.length), ignore: undefined },
    categories: kinds.length > 0 && (columns?.slice(names!.length) ?? kinds),
  };
}

/** Nothing for a shard without rows, as jobs that write shards often leave some. */
export async function readShard(shard: Shard, layout: Layout, host: ShardHost): Promise<ReadShard | undefined> {
  const { name, slice, continues } = shard;
  const { weight, stratify, width } = layout;
  const keep = [weight, stratify].filter((column) => column !== undefined);
  const options = { ...layout.options, ...keep.length && { keep }, ...continues && { totals: false }, name };
  const table = await readTable(await host.read(shard), options).catch((error) => {
    if (
      !(error instanceof FormatError && /there is no data in it|but no row below it|shape is \(0,/.test(error.message))
    ) throw error;
  });
  if (!table) return undefined;
  if (table.texts || table.bits) {
    throw new InputError(`${name}: ${table.bits ? "bits" : "texts"} do not go with shards that are read one at a time`);
  }
  // svmlight does not show the columns after its last entry.
  const columns = Math.max(table.matrix.columns, table.firstIndex === undefined ? 0 : width?.columns ?? 0);
  if (width && columns !== width.columns) {
    throw new InputError(`${name} has ${columns} columns of numbers, but ${width.shard} has ${width.columns}`);
  }
  const matrix = new Inputs(host).dense({ ...table.matrix, columns });
  const weights = weight === undefined ? undefined : table.kept[0].numbers();
  const negative = weights?.find((amount) => amount < 0);
  if (negative) throw new InputError(`--weight must not be negative, but ${name} holds ${describe(negative)}`);
  const classes = stratify === undefined ? undefined : table.kept.at(-1)!.text();
  const rows = { matrix, names: table.names, categories: table.categories, labels: table.labels, weights, classes };
  if (!slice) return { table, rows, offset: 0 };
  const [offset, end] = [slice.place, slice.place + 1].map((edge) => Math.floor(edge * matrix.rows / slice.count));
  return end > offset ? { table, rows: pickRows(rows, range(end).slice(offset)), offset } : undefined;
}
