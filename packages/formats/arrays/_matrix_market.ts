import type { DenseMatrix, SparseMatrix } from "@submax/core";
import { describe } from "@submax/core/internal";
import { plainNumber } from "../decoding/_cells.ts";
import type { Line } from "../decoding/_grid.ts";
import type { Source } from "../decoding/_source.ts";
import { wordsOf } from "../decoding/_words.ts";
import { compress } from "./_compress.ts";

const BANNER =
  /^%%?MatrixMarket\s+matrix\s+(coordinate|array)\s+(real|double|integer|unsigned-integer|pattern)\s+(general|symmetric|skew-symmetric|hermitian)/im;

export function isMatrixMarket(source: Source): boolean {
  return !source.startsWith("PK\x03\x04") && !source.startsWith("\x93") && /%MatrixMarket\s/i.test(source.head());
}

/** Reads Matrix Market, which counts from 1 and lists one triangle of a symmetric matrix. Repeated entries add up. */
export function readMatrixMarket(source: Source): DenseMatrix | SparseMatrix {
  const banner = BANNER.exec(source.head())?.map((word) => word.toLowerCase());
  if (!banner) throw source.error("expected a Matrix Market banner of a real, integer or pattern matrix", 1);
  const sparse = banner[1] === "coordinate", pattern = banner[2] === "pattern";
  const mirror = { "general": 0, "symmetric": 1, "hermitian": 1, "skew-symmetric": -1 }[banner[3]]!;
  const lines = wordsOf(source, /^\s*(%|$)/);
  const numbers = ({ line, cells }: Line, count: number, whole: number): number[] => {
    const values = cells.map(plainNumber);
    const fits = (value: number, k: number): boolean =>
      k < whole ? Number.isInteger(value) && value >= 0 : !isNaN(value);
    if (values.length === count && values.every(fits)) return values;
    throw source.error(`expected ${count} numbers, ${whole} of them whole; found ${describe(cells.join(" "))}`, line);
  };
  const sizes: Line | undefined = lines.next().value;
  if (!sizes) throw source.error("the line of sizes is missing");
  const [rows, columns, listed] = numbers(sizes, sparse ? 3 : 2, sparse ? 3 : 2);
  const count = listed ?? (mirror ? rows * (rows + mirror) / 2 : rows * columns);
  if (!rows || !columns) throw source.error("the matrix has no rows or no columns", sizes.line);
  if (mirror && rows !== columns) throw source.error(`a symmetric matrix cannot be ${rows} by ${columns}`, sizes.line);
  if (count > source.bytes.length / 2) throw source.error(`it declares ${count} entries, but is too short`, sizes.line);
  source.checkDeclared("rows or columns", Math.max(rows, columns), count, sizes.line);

  const room = mirror ? 2 * count : count, values = new Float64Array(room);
  const is = new Int32Array(room), js = is.slice();
  let seen = 0, size = 0, i = +(mirror < 0), j = 0;
  const put = (row: number, column: number, value: number): void => {
    is[size] = row, js[size] = column, values[size++] = value;
  };
  for (const entry of lines) {
    if (++seen > count) throw source.error(`there are more than the ${count} entries declared`, entry.line);
    const read = sparse ? numbers(entry, pattern ? 2 : 3, 2) : [i + 1, j + 1, ...numbers(entry, 1, 0)];
    const [row, column, value = 1] = read;
    if (row < 1 || row > rows || column < 1 || column > columns) {
      throw source.error(`(${row}, ${column}) is outside ${rows} by ${columns}, counted from 1`, entry.line);
    }
    put(row - 1, column - 1, value);
    if (mirror && row !== column) put(column - 1, row - 1, mirror * value);
    if (++i === rows) j++, i = mirror ? j + +(mirror < 0) : 0;
  }
  if (seen < count) throw source.error(`it declares ${count} entries, but holds ${seen}`, sizes.line);
  source.notes.push(`Matrix Market, ${banner[3]}`);
  if (!sparse) {
    const data = new Float64Array(rows * columns);
    for (let k = 0; k < size; k++) data[is[k] * columns + js[k]] = values[k];
    return { rows, columns, data };
  }
  return compress(source, [rows, columns], [is, js, values].map((entries) => entries.subarray(0, size)));
}
