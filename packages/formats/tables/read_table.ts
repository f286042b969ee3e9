import { isMatrixMarket, readMatrixMarket } from "../arrays/_matrix_market.ts";
import { NPY, readNpy } from "../arrays/_npy.ts";
import { Source } from "../decoding/_source.ts";
import { fromArray } from "./_array_table.ts";
import { fromGrid } from "./_grid_table.ts";
import { openGrid } from "./_open_grid.ts";
import { shapeOf } from "./_table_shape.ts";
import type { Table, TableOptions } from "./table.ts";

/**
 * Reads a table of numbers from delimited text, .xlsx, .npy or Matrix Market, any of them gzipped.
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
 * @param bytes The file's content. The matrix of an .npy file may share it.
 * @param options Whatever the file leaves in doubt.
 * @throws {FormatError} If the file is damaged or ambiguous.
 */
export async function readTable(bytes: Uint8Array, options: TableOptions = {}): Promise<Table> {
  const source = await Source.open(bytes, options);
  if (source.startsWith(NPY)) return fromArray(source, readNpy(source), options);
  if (isMatrixMarket(source)) return fromArray(source, readMatrixMarket(source), options);
  const grid = await openGrid(source);
  return fromGrid(source, grid, shapeOf(source, grid), options);
}
