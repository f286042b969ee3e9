import { isMatrixMarket, readMatrixMarket } from "../arrays/_matrix_market.ts";
import { Source } from "../decoding/_source.ts";
import type { FilePart } from "../decoding/file_content.ts";
import { NPY } from "../arrays/_npy.ts";
import { digitsOf, npyBits, tableBits, withBits } from "../bits/_bit_arrays.ts";
import { isFps } from "../bits/_bit_table.ts";
import { pairwiseTable } from "../matrices/_pairwise_table.ts";
import { cuttingFor } from "../texts/_text_table.ts";
import { fromAnyGrid } from "./_any_grid.ts";
import { fromArray } from "./_array_table.ts";
import { isStoredTable, openBinary, openText } from "./_open_grid.ts";
import { isSvmlight, readSvmlight } from "./_svmlight.ts";
import type { Table, TableOptions } from "./table.ts";

/**
 * Reads a table of numbers from delimited text, .xlsx, JSON, JSON Lines, Parquet, Arrow, .npy, .npz, svmlight or Matrix Market,
 * any of them gzipped. A column of vectors, such as `[0.1, 0.2]`, is the matrix, unless `columns` says otherwise.
 *
 * @example
 * ```ts
 * import { readTable } from "@submax/formats";
 * import assert from "node:assert/strict";
 *
 * const { matrix, labels } = await readTable(new TextEncoder().encode("town;rain\nOslo;1,5\nRome;0,25\n"));
 * assert.deepEqual([labels, matrix], [["Oslo", "Rome"], { rows: 2, columns: 1, data: Float64Array.of(1.5, 0.25) }]);
 * ```
 *
 * @param bytes The file's content, or the files that make up the table. The matrix of an .npy file may share it.
 * @param options Whatever the file leaves in doubt.
 * @throws {FormatError} If the file is damaged or ambiguous.
 */
export async function readTable(bytes: Uint8Array | readonly FilePart[], options: TableOptions = {}): Promise<Table> {
  const source = joinedLines(await Source.open(bytes, options));
  if (options.text !== undefined && (options.columns || options.bits || options.packed)) {
    throw source.error(`free text is compared alone, and not ${options.columns ? "with other columns" : "as bits"}`);
  }
  if (!(options.bits || options.packed || (options.detect && isFps(source)))) return await readAny(source, options);
  const { columns, ignore, keep, label, index } = options;
  const whole = !columns && !ignore?.length && !keep?.length && label === undefined && !index;
  const direct = whole && source.startsWith(NPY) ? npyBits(source, options) : undefined;
  if (direct) return withBits(source, { kept: [], warnings: source.warnings, cells: digitsOf(direct) }, direct);
  const table = await readAny(source, { ...options, bits: true, mixed: false });
  const bits = table.bits ? undefined : tableBits(source, table, options);
  return bits ? withBits(source, table, bits) : table;
}

/** Shards of a format that is nothing but lines are those lines, one file's after another's. */
function joinedLines(source: Source): Source {
  const { shards = [], options } = source;
  const isText = (shard: Source): boolean => !isStoredTable(shard) && !shard.read(0, 100).includes(0);
  if (!shards.length || !shards.every(isText) || !(shards.every(isFps) || isSvmlight(shards[0]))) return source;
  const bytes = new Uint8Array(source.size + shards.length).fill("\n".charCodeAt(0));
  let at = 0;
  for (const shard of shards) {
    bytes.set(shard.bytes, at);
    at += shard.size + 1;
  }
  return new Source(bytes, options);
}

async function readAny(source: Source, options: TableOptions): Promise<Table> {
  const binary = await openBinary(source, options.columns, (shard) => cuttingFor(shard, options));
  const array = binary ?? (options.text === undefined && isMatrixMarket(source) ? readMatrixMarket(source) : undefined);
  if (array && !("maxRows" in array)) {
    return pairwiseTable(source, undefined, options, () => fromArray(source, array, options));
  }
  if (!array && options.text === undefined && isSvmlight(source)) return readSvmlight(source, options);
  const grid = array ?? await openText(source, isFps(source) ? { delimiter: "\t" } : cuttingFor(source, options));
  return pairwiseTable(source, grid, options, () => fromAnyGrid(source, grid, options));
}
