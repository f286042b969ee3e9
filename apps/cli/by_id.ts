// Matches a file of values to the rows or columns that it is about.
import { type Column, type ColumnOptions, FormatError, readColumn } from "@submax/formats";
import type { FileSpec } from "./schema.ts";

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
}

const pathOf = (spec: FileSpec): string => typeof spec === "string" ? spec : spec.path;

export function rowsOf(
  { matrix, labels }: { matrix: { rows: number } | { length: number }; labels?: string[] },
  spec: FileSpec | unknown[] | undefined,
  names?: readonly string[],
): About {
  const path = spec === undefined || Array.isArray(spec) ? undefined : pathOf(spec);
  return { dimension: "rows" in matrix ? matrix.rows : matrix.length, labels, names, path };
}

/** A list without ids follows the order of the file that it is about. */
export function inOrderOf({ order }: About, values: number[]): number[] {
  return order?.length === values.length ? order.map((j) => values[j]) : values;
}

export async function readById(
  bytes: Uint8Array,
  options: ColumnOptions,
  about: About,
  spec: FileSpec,
): Promise<Column> {
  // Another column of the same table is in its order.
  if (about.path === pathOf(spec)) return await readColumn(bytes, options);
  const { labels, order } = about;
  const count = about.dimension ?? (await readColumn(bytes, options)).text().length;
  const inFile = labels && order
    ? [...labels.keys()].sort((a, b) => order[a] - order[b]).map((i) => labels[i])
    : labels;
  const faults: FormatError[] = [];
  for (const ids of about.names ? [about.names, inFile] : [inFile]) {
    try {
      const column = await readColumn(bytes, { ...options, count, ids });
      return { ...column, numbers: () => inOrderOf(about, column.numbers()) };
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      faults.push(error);
    }
  }
  if (about.names || labels || !/unknown ids/.test(faults[0].message)) throw faults[0];
  const column = await readColumn(bytes, options);
  const doubt = `${options.name}: its values are taken in order, since what they are about has no ids to match`;
  return { ...column, warnings: [...column.warnings ?? [], doubt] };
}
