// Numbers that are bits, one to an entry or packed.
import type { BitMatrix } from "@submax/core";
import { bytesPerRow, describe, noBits, setBit } from "@submax/core/internal";
import { npyHeader } from "../arrays/_npy.ts";
import type { Source } from "../decoding/_source.ts";
import type { Table, TableOptions } from "../tables/table.ts";

export const NOT_BITS = "turn counts into 0 and 1, or compare them by cosine or manhattan";
/** Packed bits fill the upper half of a number about as they do the lower. Counts leave it under this share of that. */
const LEAST_IN_UPPER_HALF = 0.25;
/** So many bytes show how the bits are spread. */
const SAMPLED = 2 ** 20;
const MOST_IN_BYTE = 255;
/** Fewer columns of small whole numbers are more likely to be measurements. */
const LEAST_BYTES = 8;

/** Whether unsigned numbers of `size` bytes, the lowest first, are bits that were packed rather than counts. */
function looksPacked(bytes: Uint8Array, size: number): boolean {
  const ones = { lower: 0, upper: 0 };
  for (let bit = 0; bit < 8 * Math.min(bytes.length, SAMPLED); bit++) {
    if (bytes[bit >> 3] >> (bit & 7) & 1) ones[bit % (8 * size) < 4 * size ? "lower" : "upper"]++;
  }
  return ones.upper > 0 && ones.upper >= LEAST_IN_UPPER_HALF * ones.lower;
}

/** Whether most bytes that are not 0 have a single bit, as in sparse fingerprints and in no pixels. */
function looksSparse(bytes: Uint8Array): boolean {
  const filled = bytes.subarray(0, SAMPLED).filter((byte) => byte > 0);
  return 2 * filled.filter((byte) => !(byte & (byte - 1))).length > filled.length;
}

function asPacked(source: Source, rows: number, bytes: Uint8Array, sure: boolean): BitMatrix {
  const columns = 8 * bytes.length / rows;
  if (!sure) source.warn(`its numbers are read as ${columns} packed bits a row; if they are, set packed to true`);
  return { rows, columns, bytes };
}

/** Nothing if an entry is neither 0 nor 1. */
function oneEach(rows: number, columns: number, entries: ArrayLike<number>): BitMatrix | undefined {
  const bits = noBits(rows, columns);
  for (let i = 0, k = 0; i < rows; i++) {
    for (let c = 0; c < columns; c++, k++) {
      if (entries[k] === 1) setBit(bits, i, c);
      else if (entries[k] !== 0) return undefined;
    }
  }
  return bits;
}

/** The bits of an .npy file of whole numbers, where they can be had without making floats. */
export function npyBits(source: Source, { packed }: TableOptions): BitMatrix | undefined {
  const { descr, sides, fortran, start } = npyHeader(source);
  const [, kind, digit] = /^[<|]([bui])([1248])$/.exec(descr) ?? [];
  const size = Number(digit);
  const [rows, columns = 1] = sides;
  const stored = source.bytes.subarray(start);
  if (!kind || sides.length > 2 || !stored.length || stored.length !== rows * columns * size) return undefined;
  const bytes = fortran
    ? stored.map((_, k) => {
      const entry = Math.floor(k / size);
      return stored[(entry % columns * rows + Math.floor(entry / columns)) * size + k % size];
    })
    : stored;
  const plain = size === 1 && !packed ? oneEach(rows, columns, bytes) : undefined;
  if (!plain && !(packed ?? (kind === "u" && looksPacked(bytes, size)))) return undefined;
  source.notes.push(`.npy of ${descr}${plain ? "" : ", read as packed bits"}`);
  return plain ?? asPacked(source, rows, bytes, true);
}

/** Warns of an .npy file that is read as numbers, though it seems to hold fingerprints. */
export function doubtPacked(source: Source): void {
  const { descr, sides, start } = npyHeader(source);
  const size = Number(/^[<|]u([1248])$/.exec(descr)?.[1]);
  const bytes = source.bytes.subarray(start);
  if (!(sides.length === 2 && size * sides[1] >= LEAST_BYTES && looksSparse(bytes) && looksPacked(bytes, size))) return;
  source.warn("its numbers look like packed bits, but are compared as numbers; if they are bits, set packed to true");
}

/** The bits of a table that was read as numbers. A sparse one stays as it is. */
export function tableBits(source: Source, { matrix, names }: Table, { packed }: TableOptions): BitMatrix | undefined {
  const { rows, columns } = matrix;
  const entries = "data" in matrix ? matrix.data : matrix.values;
  function refusal(k: number, what: string): Error {
    const row = "data" in matrix ? Math.floor(k / columns) : matrix.starts.findIndex((start) => start > k) - 1;
    const column = "data" in matrix ? k % columns : matrix.indices[k];
    const name = names ? describe(names[column]) : `column ${column + 1}`;
    return source.error(`${name} holds ${entries[k]} in row ${row + 1}, which is not ${what}`);
  }
  const stray = entries.findIndex((entry) => entry !== 0 && entry !== 1);
  if (!("data" in matrix)) {
    if (stray >= 0) throw refusal(stray, `a bit; ${NOT_BITS}`);
    return undefined;
  }
  if (stray < 0 && !packed) return oneEach(rows, columns, entries);
  const noByte = entries.findIndex((entry) => !Number.isInteger(entry) || entry < 0 || entry > MOST_IN_BYTE);
  if (noByte >= 0) throw refusal(noByte, packed ? `a byte, from 0 to ${MOST_IN_BYTE}` : `a bit; ${NOT_BITS}`);
  const bytes = Uint8Array.from(entries);
  if (packed ?? (columns >= LEAST_BYTES && looksPacked(bytes, 1))) return asPacked(source, rows, bytes, !!packed);
  throw refusal(stray, `a bit; ${NOT_BITS}. If each number is eight bits, set packed to true`);
}

/** Rows as cells: one string of binary digits each, which is read as the same bits again. */
export function digitsOf({ columns, bytes }: BitMatrix): Table["cells"] {
  const width = bytesPerRow(columns);
  const digits = (byte: number): string => byte.toString(2).padStart(8, "0");
  return (rows) =>
    rows.map((i) => [Array.from(bytes.subarray(i * width, (i + 1) * width), digits).join("").slice(0, columns)]);
}

/** The table with these bits in place of its numbers. */
export function withBits(
  source: Source,
  table: Omit<Table, "matrix" | "summary"> & Partial<Table>,
  bits: BitMatrix,
): Table {
  const { rows, columns } = bits;
  const summary = table.summary
    ? `${table.summary}; ${columns} bits each`
    : source.summary([`${rows} rows, ${columns} bits each`]);
  return { ...table, matrix: { rows, columns: 0, data: new Float64Array(0) }, bits, summary };
}
