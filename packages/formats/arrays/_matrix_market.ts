import type { DenseMatrix, SparseMatrix } from "@submax/core";
import { describe } from "@submax/core/internal";
import { plainNumber } from "../decoding/_cells.ts";
import type { Line } from "../decoding/_grid.ts";
import type { Source } from "../decoding/_source.ts";

const BANNER =
  /^%%?MatrixMarket\s+matrix\s+(coordinate|array)\s+(real|double|integer|pattern)\s+(general|symmetric|skew-symmetric)/im;

export function isMatrixMarket(source: Source): boolean {
  return !source.startsWith("PK\x03\x04") && !source.startsWith("\x93") && /%MatrixMarket\s/i.test(source.head());
}

function* linesOf(source: Source): Generator<Line> {
  let line = 0;
  for (const lines of source.lines()) {
    for (const text of lines) {
      line++;
      if (!/^\s*(%|$)/.test(text)) yield { line, cells: text.trim().split(/\s+/) };
    }
  }
}

/** Reads Matrix Market, which counts from 1 and lists one triangle of a symmetric matrix. */
export function readMatrixMarket(source: Source): DenseMatrix | SparseMatrix {
  const banner = BANNER.exec(source.head())?.map((word) => word.toLowerCase());
  if (!banner) throw source.error("expected a Matrix Market banner of a real, integer or pattern matrix", 1);
  const sparse = banner[1] === "coordinate", pattern = banner[2] === "pattern";
  const mirror = { "general": 0, "symmetric": 1, "skew-symmetric": -1 }[banner[3]]!, lines = linesOf(source);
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
  const is = new Int32Array(room), js = is.slice(), lineOf = is.slice();
  let seen = 0, size = 0, i = +(mirror < 0), j = 0;
  const put = (row: number, column: number, value: number, line: number): void => {
    is[size] = row, js[size] = column, lineOf[size] = line, values[size++] = value;
  };
  for (const entry of lines) {
    if (++seen > count) throw source.error(`there are more than the ${count} entries declared`, entry.line);
    const read = sparse ? numbers(entry, pattern ? 2 : 3, 2) : [i + 1, j + 1, ...numbers(entry, 1, 0)];
    const [row, column, value = 1] = read;
    if (row < 1 || row > rows || column < 1 || column > columns) {
      throw source.error(`(${row}, ${column}) is outside ${rows} by ${columns}, counted from 1`, entry.line);
    }
    put(row - 1, column - 1, value, entry.line);
    if (mirror && row !== column) put(column - 1, row - 1, mirror * value, entry.line);
    if (++i === rows) j++, i = mirror ? j + +(mirror < 0) : 0;
  }
  if (seen < count) throw source.error(`it declares ${count} entries, but holds ${seen}`, sizes.line);
  source.notes.push(`Matrix Market, ${banner[3]}`);
  if (!sparse) {
    const data = new Float64Array(rows * columns);
    for (let k = 0; k < size; k++) data[is[k] * columns + js[k]] = values[k];
    return { rows, columns, data };
  }

  const starts = new Int32Array(rows + 1), order = new Int32Array(size), seenIn = new Int32Array(columns).fill(-1);
  for (let k = 0; k < size; k++) starts[is[k] + 1]++;
  for (let row = 0; row < rows; row++) starts[row + 1] += starts[row];
  for (let k = 0, ends = starts.slice(); k < size; k++) order[ends[is[k]]++] = k;
  for (const k of order) {
    if (seenIn[js[k]] === is[k]) throw source.error(`(${is[k] + 1}, ${js[k] + 1}) is given twice`, lineOf[k]);
    seenIn[js[k]] = is[k];
  }
  return {
    rows,
    columns,
    starts,
    indices: order.map((k) => js[k]),
    values: Float64Array.from(order, (k) => values[k]),
  };
}
