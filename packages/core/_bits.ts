import type { BitMatrix, SparseMatrix } from "./matrix.ts";

const NO_DIGIT = 16;
const DIGITS = new Uint8Array(128).map((_, code) => {
  const digit = parseInt(String.fromCharCode(code), 16);
  return Number.isNaN(digit) ? NO_DIGIT : digit;
});
const ZERO = "0".charCodeAt(0);

export function isBits(matrix: unknown): matrix is BitMatrix {
  return typeof matrix === "object" && matrix !== null && "bytes" in matrix;
}

export function bytesPerRow(columns: number): number {
  return Math.ceil(columns / 8);
}

export function noBits(rows: number, columns: number): BitMatrix {
  return { rows, columns, bytes: new Uint8Array(rows * bytesPerRow(columns)) };
}

export function setBit({ columns, bytes }: BitMatrix, row: number, column: number): void {
  bytes[row * bytesPerRow(columns) + (column >> 3)] |= 128 >> (column & 7);
}

/** Writes a row from its binary digits. Returns false if there is another character. */
export function writeBinary({ columns, bytes }: BitMatrix, row: number, digits: string): boolean {
  let at = row * bytesPerRow(columns);
  let seen = 0;
  for (let start = 0; start < columns; start += 8) {
    const end = Math.min(start + 8, columns);
    let byte = 0;
    for (let c = start; c < end; c++) {
      const bit = digits.charCodeAt(c) ^ ZERO;
      seen |= bit;
      byte = byte << 1 | bit;
    }
    bytes[at++] = byte << start + 8 - end;
  }
  return seen <= 1;
}

/** Writes a row of zeros over with hexadecimal digits. Returns false if there is another character. */
export function writeHex({ columns, bytes }: BitMatrix, row: number, digits: string): boolean {
  const start = row * bytesPerRow(columns);
  for (let k = 0; k < digits.length; k++) {
    const digit = DIGITS[digits.charCodeAt(k)] ?? NO_DIGIT;
    if (digit === NO_DIGIT) return false;
    bytes[start + (k >> 1)] |= k & 1 ? digit : digit << 4;
  }
  return true;
}

/** The same rows as a sparse matrix of ones. */
export function unpacked({ rows, columns, bytes }: BitMatrix): SparseMatrix {
  const width = bytesPerRow(columns);
  const starts = new Int32Array(rows + 1);
  const indices: number[] = [];
  for (let i = 0; i < rows; i++) {
    for (let k = 0; k < width; k++) {
      const byte = bytes[i * width + k];
      if (!byte) continue;
      for (let c = 8 * k; c < Math.min(8 * k + 8, columns); c++) if (byte & 128 >> (c & 7)) indices.push(c);
    }
    starts[i + 1] = indices.length;
  }
  const values = new Float64Array(indices.length).fill(1);
  return { rows, columns, starts, indices: Int32Array.from(indices), values };
}
