import { checkChoice } from "@submax/core/internal";
import { isMatrixMarket } from "../arrays/_matrix_market.ts";
import { checkFinite, NPY, readNpy } from "../arrays/_npy.ts";
import { Source } from "../decoding/_source.ts";
import type { FilePart } from "../decoding/file_content.ts";
import { openBinary, openGrid, openText } from "../tables/_open_grid.ts";
import { isSvmlight } from "../tables/_svmlight.ts";
import { fromAnyGrid } from "../tables/_any_grid.ts";
import { fromArray } from "../tables/_array_table.ts";
import { readTable } from "../tables/read_table.ts";
import { fromPairs } from "./_long_table.ts";
import { fromHalf, wholeSquare } from "./_halves.ts";
import { wideMatrix } from "./_wide_matrix.ts";
import type { MatrixFile, MatrixOptions } from "./matrix_file.ts";

/** An array with more columns is not looked at for pairs, unless the options ask for them. */
const TRIPLE = 3;

/**
 * Reads covers, probabilities, a kernel or distances, with the ids of the rows and columns. The table may be wide, in
 * any format of {@linkcode readTable}, or long, with one row for each pair. With `square`, rows and columns are the
 * same things in the same order. Distances and a square kernel may be a triangle, and distances a condensed list.
 *
 * In a long table, the first column names the rows and the second the columns, unless headers like `from` and `to` say
 * otherwise. Both are numbered by ascending id. A pair that is not listed is 0, but among distances it is an error
 * unless `missing` is given; a place is at 0 from itself. Pairs within one set that are each listed once hold both
 * ways. A pair that is listed again counts once, and is an error if its values differ, except in a cover. A table that
 * could be long or wide, such as one of whole numbers alone, is refused until `pairs` says which.
 *
 * A triangle may stand beside blanks, `NA` or `-`, or be ragged as from PHYLIP and R. A diagonal that is left out is 0,
 * or 1 for similarities. A triangle beside zeros gets a warning, and for distances needs a diagonal of zeros.
 *
 * SciPy's condensed distances are n(n − 1)/2 numbers without labels. They are read as n things, with a warning: from 4
 * things in a flat .npy file, and from 5 in a row or column that obeys the triangle inequality. Any other column is the
 * sites of a single customer. Distances whose diagonal is the greatest get a warning that they look like similarities.
 * `pairwise` settles all of these.
 *
 * @example
 * ```ts
 * import { readMatrix } from "@submax/formats";
 * import assert from "node:assert/strict";
 *
 * const bytes = new TextEncoder().encode("site,tract\nQuay,104\nMill,101\nMill,104\n");
 * const { labels, columnLabels } = await readMatrix(bytes, { holds: "covers" });
 * assert.deepEqual([labels, columnLabels], [["Mill", "Quay"], ["101", "104"]]);
 * ```
 *
 * @param bytes The file's content.
 * @param options What the entries are, and whatever the file leaves in doubt.
 * @throws {FormatError} If the file is damaged or ambiguous, or lacks a distance.
 */
export async function readMatrix(bytes: Uint8Array | readonly FilePart[], options: MatrixOptions): Promise<MatrixFile> {
  checkChoice("holds", options.holds, ["covers", "probabilities", "similarities", "distances"]);
  if (options.repeated !== undefined) checkChoice("repeated", options.repeated, ["sum", "min", "max"]);
  const source = await Source.open(bytes, options);
  const binary = source.startsWith(NPY) ? readNpy(source, true) : await openBinary(source, options.columns);
  if (binary && !("maxRows" in binary)) {
    const narrow = "data" in binary && (binary.columns <= TRIPLE || options.pairs);
    const long = narrow ? fromPairs(source, await openGrid(source), options) : undefined;
    const file = long ?? wholeSquare(source, wideMatrix(source, fromArray(source, binary, options), options), options);
    if ("data" in binary && "data" in file.matrix && file.matrix.data.includes(NaN)) checkFinite(source, binary);
    return file;
  }
  if (!binary && (isMatrixMarket(source) || isSvmlight(source))) {
    return wideMatrix(source, await readTable(source.bytes, options), options);
  }
  const grid = binary ?? await openText(source);
  return fromHalf(source, grid, options) ?? fromPairs(source, grid, options) ??
    wholeSquare(source, wideMatrix(source, fromAnyGrid(source, grid, options), options), options);
}
