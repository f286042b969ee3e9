import { checkNumber } from "@submax/core/internal";
import { NPY } from "../arrays/_npy.ts";
import { Source } from "../decoding/_source.ts";
import type { TableOptions } from "../tables/table.ts";
import { npyPieces } from "./_npy_pieces.ts";
import { textPieces } from "./_text_pieces.ts";
import type { OpenFile, Piece } from "./piece.ts";

export type { OpenFile, Piece };

/** Enough for the header of an .npy file. */
const FIRST_BYTES = 2 ** 16;
/** Gzip, zip and Parquet. */
const PACKED = ["\x1f\x8b", "PK\x03\x04", "PAR1"];

/**
 * Cuts a file into pieces of about equal size that `readTable` takes one at a time, without holding the file. That works
 * for .npy in row order, delimited text and JSON Lines. Other files give nothing.
 *
 * @example
 * ```ts
 * import { cutTable } from "@submax/formats";
 * import assert from "node:assert/strict";
 *
 * const bytes = new TextEncoder().encode("x,y\n1,5\n7,2\n3,3\n9,1\n");
 * const pieces = await cutTable({ size: bytes.length, read: (from, to) => Promise.resolve(bytes.slice(from, to)) }, 2);
 * assert.deepEqual(pieces?.map(({ from, to }) => [from, to]), [[4, 12], [12, 20]]);
 * ```
 *
 * @param file The means to read the file.
 * @param count How many pieces. A file of few rows gives fewer.
 * @param options How it is read.
 * @throws {FormatError} If an array is damaged.
 */
export async function cutTable(
  file: OpenFile,
  count: number,
  options: TableOptions = {},
): Promise<Piece[] | undefined> {
  checkNumber("count", count, "positive count");
  const source = new Source(await file.read(0, Math.min(file.size, FIRST_BYTES)), options);
  if (source.startsWith(NPY)) return npyPieces(source, file.size, count);
  if (PACKED.some((start) => source.startsWith(start))) return undefined;
  return await textPieces(file, count, /^\s*[[{]/.test(new TextDecoder().decode(source.bytes)), options);
}
