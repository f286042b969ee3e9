// Takes rows of bits in whichever form they come.
import { type BitMatrix, DimensionError, InputError, type SparseMatrix } from "@submax/core";
import { checkLength, checkList, describe, isBits, noBits, setBit, writeBinary, writeHex } from "@submax/core/internal";
import type { MedoidsOptions } from "../distance_options.ts";
import { checkBits, checkSparse } from "../similarity/_rows.ts";
import { isSparse } from "../similarity/_sparse_features.ts";

export type AnyRows = NonNullable<MedoidsOptions["features"]>;

/** Whether a cell is set. */
function isOne(name: string, i: number, j: number, cell: unknown): boolean {
  if (cell === 0 || cell === false) return false;
  if (cell === 1 || cell === true) return true;
  throw new InputError(
    `${name}[${i}][${j}] is ${describe(cell)}, but jaccard and hamming compare bits. ` +
      "Turn counts into 0 and 1, or compare them by cosine or manhattan",
  );
}

function fromStrings(name: string, rows: readonly unknown[]): BitMatrix {
  const texts = rows.map(String);
  const hex = texts.some((text) => /[a-fx]/i.test(text));
  const digitsOf = (text: string): string => hex ? text.replace(/^0x/i, "") : text;
  const { length } = digitsOf(texts[0]);
  const bits = noBits(texts.length, hex ? 4 * length : length);
  for (const [i, text] of texts.entries()) {
    const digits = digitsOf(text);
    if (digits.length !== length) {
      throw new DimensionError(`${name}[${i}] has ${digits.length} digits, but ${name}[0] has ${length}`);
    }
    if (!(hex ? writeHex : writeBinary)(bits, i, digits)) {
      throw new InputError(
        `${name}[${i}] must be binary digits, or hexadecimal ones after 0x; found ${describe(text)}`,
      );
    }
  }
  return bits;
}

/** Checks that a sparse matrix lists only bits. */
export function checkSparseBits(name: string, matrix: SparseMatrix): SparseMatrix {
  checkSparse(name, matrix, "finite");
  const { rows, starts, indices, values } = matrix;
  for (let i = 0; i < rows; i++) {
    for (let k = starts[i]; k < starts[i + 1]; k++) isOne(name, i, indices[k], values[k]);
  }
  return matrix;
}

/** Checks the rows, and packs them. */
export function toBits(name: string, given: AnyRows): BitMatrix {
  if (isBits(given)) return checkBits(name, given);
  if (isSparse(given)) {
    const { rows, columns, starts, indices, values } = checkSparseBits(name, given);
    const bits = noBits(rows, columns);
    for (let i = 0; i < rows; i++) {
      for (let k = starts[i]; k < starts[i + 1]; k++) if (values[k]) setBit(bits, i, indices[k]);
    }
    return bits;
  }
  if (typeof given === "object" && "data" in given) {
    const { rows, columns, data } = given;
    checkLength(`${name}.data`, data.length, rows * columns);
    return packed(name, rows, columns, (i) => data.subarray(i * columns, (i + 1) * columns));
  }
  if (!checkList(name, given).length) return noBits(0, 0);
  if (typeof given[0] === "string") return fromStrings(name, given);
  const rowAt = (i: number): ArrayLike<unknown> => checkList(`${name}[${i}]`, given[i]);
  return packed(name, given.length, rowAt(0).length, rowAt);
}

function packed(name: string, rows: number, columns: number, rowAt: (i: number) => ArrayLike<unknown>): BitMatrix {
  const bits = noBits(rows, columns);
  for (let i = 0; i < rows; i++) {
    const row = rowAt(i);
    checkLength(`${name}[${i}]`, row.length, columns);
    for (let j = 0; j < columns; j++) if (isOne(name, i, j, row[j])) setBit(bits, i, j);
  }
  return bits;
}
