import { isMatrixMarket, readMatrixMarket } from "../arrays/_matrix_market.ts";
import { Source } from "../decoding/_source.ts";
import type { FilePart } from "../decoding/file_content.ts";
import { checkFinite, NPY, readNpy } from "../arrays/_npy.ts";
import { digitsOf, doubtPacked, npyBits, tableBits, withBits } from "../bits/_bit_arrays.ts";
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
 * The content decides the format, and not the name. A pointer of Git LFS, git-annex or DVC, or a web page that was
 * saved in place of the file, is refused as such.
 *
 * **Delimited text** is cut by commas, semicolons, tabs, bars or runs of spaces. It may have any line ends, blank
 * lines, comments, quotes, Excel's `sep=` line and a title. Text that is neither Unicode nor spelled like Windows-1252
 * needs `encoding`. A ragged row is an error. So is an empty cell or NA, unless `mixed` is set. A header of two rows
 * gives the lower names if they all differ, and otherwise names like `Size min`. pandas' header `0,1,2` is dropped
 * where the rest of the file settles it.
 *
 * **Numbers** may have a currency, a unit or marks between thousands, as in `$1,200`, `1.200,00 €`, `CHF 1'200` and `12
 * kg`. `15%` is 0.15, and `(30)` and `30-` are −30. `True` and `False` are 1 and 0. Units are not converted, so a
 * column that mixes them is an error. A file has one decimal mark. `1.200` follows the other numbers in the first 200
 * rows, and where those do not settle it, an error or a warning asks for `decimal`.
 *
 * **Some columns and rows are no data.** Text, dates, times of day and periods are labels. Groups and categories that
 * differ only in case or spaces stay apart, with a warning. These are left out, unless `numbers` names the column or
 * `totals` is false:
 *
 * - Whole numbers under a name like `id`, `PassengerId`, `order_no` or `zip`. One-hot columns are data whatever their
 *   names.
 * - With a warning, other codes: those with leading zeros, unless most columns have them; those with more digits than a
 *   float holds; and quoted digits in JSON whose other numbers are bare.
 * - With a warning, whole seconds in milliseconds since 1970, which is how pandas writes dates in JSON.
 * - An index that has no name, or one like `Unnamed: 0`. With a warning, also a count of 8 or more rows under a name
 *   that is no quantity like `age`.
 * - Last rows with a name like `Total` or `Mean` and numbers that bear it out. A row with only one of the two stays,
 *   with a warning.
 *
 * An empty column is always left out, and so is a row of units below the header.
 *
 * **Vectors** in text may look like `[0.1, 0.2]`, NumPy's `[0.1 0.2]`, PostgreSQL's `{0.1,0.2}` or Spark's
 * `(8,[0,3],[1.0,2.0])` or its JSON, or be float32 in base64. Spark's stay sparse above 1,024 columns. If several
 * columns hold vectors, `columns` chooses. Lists of whole numbers that differ in length, such as tokens, are left out.
 * A vector that is missing, has the wrong length or was shortened with `...` is an error. So is a column that seems to
 * hold vectors in some other form, until `ignore` leaves it out.
 *
 * **Workbooks** give dates and times as text, and durations as numbers of days. A formula that was never calculated is
 * an error.
 *
 * **JSON** is a list of rows or of records, an object that holds such a list, or an object of columns. JSON Lines has a
 * record or a row on each line. A nested field is a column with a name like `metadata.year`. pandas' `to_json` is read
 * in every `orient`, and its index names the rows. An object of objects may have a row or a column under each key;
 * where that is in doubt, an error or a warning asks for `index`. Where a record has its vectors in a list of objects,
 * as in OpenAI's `response.body.data`, each is a row with the record's other fields. Failed requests are an error that
 * lists their lines.
 *
 * **NumPy arrays** may hold floats, integers or booleans, in either byte order and in C or Fortran order. Pickled
 * objects are not read. The named arrays of an .npz file are the columns of a table, with a matrix as a column of
 * vectors. An array named like `ids`, `names` or `labels` names the rows. Each image of a stack is one row, but a
 * matrix of floats beside it goes first, unless that is named like `y` or `labels`.
 *
 * **Sparse matrices** are Matrix Market, svmlight (LIBSVM), or CSR, CSC and COO from SciPy's `save_npz`. As the
 * features of a problem they stay sparse, except for `d-optimal` and the metric `mixed`. svmlight's `label` and `qid`
 * can serve as groups, and a comment on every line names the rows.
 *
 * **Parquet** may be compressed with snappy, gzip, zstd or LZ4, and **Arrow** with LZ4 or zstd. Arrow's files and
 * streams include Feather 2 and Hugging Face's .arrow, and are read whole. Types settle what a column is for:
 *
 * - pandas' index gives the labels, with its levels joined by `/`. Nameless numbers give way to a column of distinct
 *   names.
 * - Floats, integers, decimals and booleans are features. So are lists of numbers, Spark's vectors, and structs of
 *   `indices` and `values`. Any other struct is a column for each field.
 * - Strings of digits beside typed numbers, and whole numbers over 2⁵³, are ids and keep every digit.
 * - Times of day, durations, periods and pandas' intervals are left out. A duration that is named, as a cost for
 *   example, is in seconds.
 * - Bytes, up to 4 kB a row, are text if they spell it. Otherwise they are left out, or are packed bits under `bits`.
 * - Images, sound and other files, lists of lists, and maps are left out. INTERVAL, BSON, geometry and unions are too,
 *   and naming one is an error.
 *
 * `numbers` or `columns` makes a feature of an index, an id or a duration. A table may have images, sound, fingerprints
 * or nested numbers, and beside them no vectors and fewer than 8 columns of numbers. Its real features are then
 * probably those that cannot be compared, which is an error until `columns` or `ignore` settles it. Beside
 * images or bytes, two columns of fractions make it a warning.
 *
 * **Shards** are several files of one table. Columns are matched by name to those of the first, and later shards of
 * text may leave out the header. A folder named `key=value` gives its rows the column `key`, which is no feature unless
 * `numbers` names it.
 *
 * **Bits** are read under `bits`, which a problem file sets for `jaccard`, `tanimoto` and `hamming`. Counts, missing
 * cells and strings of unequal length are then errors. They may be:
 *
 * - A column of strings such as `0110…`. From 16 digits on, `detect` finds these unasked.
 * - A column of hexadecimal strings, if it is the only one that is no id, or of bytes, if it is the only one that is
 *   longer than a digest. Otherwise `columns` names it, which is enough for `detect` too.
 * - chemfp's .fps. Its bits have another order than those of other forms, so `existing` must be .fps too.
 * - Columns of 0 and 1, true and false, or yes and no, also in a vector, an array or a sparse matrix.
 * - Packed numbers in an unsigned .npy file or in 8 or more columns of bytes, if high bits are about as common as low
 *   ones. `packed` settles it.
 *
 * **Free text** is cells of six words or more that seldom repeat. It is compared as text if `text` names it, if
 * `columns` names it alone, or if the table has nothing else to compare. It is a category only if `categories` names
 * it. Named in `columns` beside others, it is an error, and otherwise it is left out.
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
  if (!(options.bits || options.packed || (options.detect && isFps(source)))) {
    if (options.detect && options.packed === undefined && source.startsWith(NPY)) doubtPacked(source);
    return await readAny(source, options);
  }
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
  if (source.startsWith(NPY) && (options.pairwise ?? "none") !== "none") {
    const whole = readNpy(source, true);
    const table = pairwiseTable(source, undefined, options, () => fromArray(source, whole, options));
    if (!table.pairwise && whole.rows === whole.columns) checkFinite(source, whole);
    return table;
  }
  const binary = await openBinary(source, options.columns, (shard) => cuttingFor(shard, options));
  const array = binary ?? (options.text === undefined && isMatrixMarket(source) ? readMatrixMarket(source) : undefined);
  if (array && !("maxRows" in array)) {
    return pairwiseTable(source, undefined, options, () => fromArray(source, array, options));
  }
  if (!array && options.text === undefined && isSvmlight(source)) return readSvmlight(source, options);
  const grid = array ?? await openText(source, isFps(source) ? { delimiter: "\t" } : cuttingFor(source, options));
  return pairwiseTable(source, grid, options, () => fromAnyGrid(source, grid, options));
}
