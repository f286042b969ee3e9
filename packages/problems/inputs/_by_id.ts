// Matches a file of values to the rows or columns that it is about.
import { type Column, type ColumnOptions, type FileContent, readColumn } from "@submax/formats";

/** What a vector has one value for each of. */
export interface About {
  readonly dimension?: number;
  /** Their ids in their own file. */
  readonly labels?: readonly string[];
  /** Their names in the problem, which are tried first. */
  readonly names?: readonly string[];
  /** The file that they are the rows of. */
  readonly path?: string;
  /** The place that each had in its file, where they have been reordered. */
  readonly order?: readonly number[];
  /** Whether they come from a long table. */
  readonly pairs?: boolean;
  /** Whether a file may have further ids, which then count for nothing. */
  readonly extra?: boolean;
  /** The values of those that a table or a record leaves out, given the others. Without it, all must be there. */
  readonly rest?: (given: readonly number[]) => readonly number[] | Promise<readonly number[]>;
}

/** A list without ids follows the order of the file that it is about. */
export function inOrderOf({ order }: About, values: number[]): number[] {
  return order?.length === values.length ? order.map((j) => values[j]) : values;
}

export async function readById(
  bytes: FileContent,
  options: ColumnOptions,
  about: About,
  path: string,
): Promise<Column> {
  // Another column of the same table is in its order.
  if (about.path === path) return await readColumn(bytes, options);
  const { labels, order, pairs } = about;
  const count = about.dimension ?? (await readColumn(bytes, options)).text().length;
  const inFile = labels && order
    ? [...labels.keys()].sort((a, b) => order[a] - order[b]).map((i) => labels[i])
    : labels;
  const names = about.names?.length === count ? about.names : undefined;
  const column = await readColumn(bytes, {
    ...options,
    count,
    ids: names ?? inFile,
    otherIds: names && inFile,
    // The order of a long table's ids is none that another file could be trusted to share.
    unmatched: pairs ? undefined : "warn",
    extra: about.extra ? "warn" : undefined,
  });
  return { ...column, numbers: () => inOrderOf(about, column.numbers()) };
}
