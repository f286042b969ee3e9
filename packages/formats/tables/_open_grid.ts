import { NPY, readNpy } from "../arrays/_npy.ts";
import type { Grid, GridOptions, Line } from "../decoding/_grid.ts";
import type { Source } from "../decoding/_source.ts";
import { readDelimited } from "./_delimited.ts";

/** The rows of a workbook, an array or delimited text, whichever the file is. */
export async function openGrid(source: Source, options: GridOptions = {}): Promise<Grid> {
  if (source.startsWith("PK\x03\x04")) return (await import("./_xlsx.ts")).readXlsx(source);
  if (!source.startsWith(NPY)) return await readDelimited(source, options);
  const { rows, columns, data } = readNpy(source);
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
