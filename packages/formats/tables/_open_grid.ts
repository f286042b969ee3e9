import type { DenseMatrix, SparseMatrix } from "@submax/core";
import { isMatrixMarket, readMatrixMarket } from "../arrays/_matrix_market.ts";
import { NPY, readNpy } from "../arrays/_npy.ts";
import type { Grid, GridOptions, Line } from "../decoding/_grid.ts";
import { withoutComments } from "../decoding/_json_text.ts";
import { isParquet, type Source } from "../decoding/_source.ts";
import type { ColumnName } from "../decoding/read_options.ts";
import { readJsonGrid } from "../json/_json_grid.ts";
import { readDelimited } from "./_delimited.ts";

const ZIP = "PK\x03\x04";
/** Where an archive has the length of its first file's name, and that name. */
const FIRST_NAME = { length: 26, start: 30 };

export function isNpz({ bytes }: Source): boolean {
  const end = FIRST_NAME.start + bytes[FIRST_NAME.length] + 256 * bytes[FIRST_NAME.length + 1];
  return String.fromCharCode(...bytes.subarray(end - 4, end)) === ".npy";
}

/** A stream starts with a mark that no text has. */
function isArrow(source: Source): boolean {
  return source.startsWith("ARROW1\0\0") || source.startsWith("\xff\xff\xff\xff");
}

/** Whether it is a table, and not text in one piece. */
export function isStoredTable(source: Source): boolean {
  return !!source.shards || isParquet(source) || isArrow(source);
}

/** A list with a delimiter after it is the first cell of a row, and one without commas is NumPy's. */
function isJson(source: Source): boolean {
  const head = withoutComments(source.head(2 ** 16)).trimStart();
  if (/^(\{\s*"|\[\s*[[{])/.test(head)) return true;
  return source.options.delimiter === undefined && /^\[\s*("|[-\d][^\s,\]]*\s*,)[^\]]*(\] *([\r\n]|$)|$)/.test(head);
}

/** What a binary file or some shards hold, or nothing for text. `wanted` may choose among the arrays of an .npz file. */
export async function openBinary(
  source: Source,
  wanted?: readonly ColumnName[],
  cuttingFor: (shard: Source) => GridOptions = () => ({}),
): Promise<Grid | DenseMatrix | SparseMatrix | undefined> {
  if (source.startsWith(NPY)) return readNpy(source);
  if (isParquet(source)) return await (await import("../columnar/_parquet.ts")).readParquet(source);
  if (isArrow(source)) return (await import("../columnar/_arrow.ts")).readArrow(source);
  if (source.shards) {
    return await (await import("../shards/_join_shards.ts")).joinShards(
      source,
      async (shard) =>
        await openBinary(shard, wanted) ??
          (isMatrixMarket(shard) ? readMatrixMarket(shard) : await openText(shard, cuttingFor(shard))),
    );
  }
  if (!source.startsWith(ZIP)) return undefined;
  if (isNpz(source)) return (await import("../arrays/_npz.ts")).readNpz(source, wanted);
  return (await import("./_xlsx.ts")).readXlsx(source);
}

export async function openText(source: Source, options: GridOptions = {}): Promise<Grid> {
  return isJson(source) ? readJsonGrid(source) : await readDelimited(source, options);
}

/** The rows of a file, whichever format it has. */
export async function openGrid(
  source: Source,
  options: GridOptions = {},
  wanted?: readonly ColumnName[],
): Promise<Grid> {
  const content = await openBinary(source, wanted, () => options) ?? await openText(source, options);
  if ("maxRows" in content) return content;
  if ("starts" in content) throw source.error("a sparse matrix cannot be used here");
  const { rows, columns, data } = content;
  return {
    maxRows: rows,
    doubtful: [],
    *rows(): Generator<Line> {
      for (let i = 0; i < rows; i++) {
        yield { line: i + 1, cells: Array.from(data.subarray(i * columns, (i + 1) * columns), String) };
      }
    },
  };
}
